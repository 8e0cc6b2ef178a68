import functools
import hashlib
import http.server
import threading

import pytest

import nlpkit.corpora
from autograder.course.corpora import corpora_folder, read_manifest
from tests.support import run_cli

TEXT = b"a small corpus\n"


@pytest.fixture
def fetch(tmp_path):
    """Runs `data fetch` on a manifest of the given names, against a server on loopback."""
    for folder in ("served", "solutions", "autograder/graders", "data"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "served/good.txt").write_bytes(TEXT)
    (tmp_path / "served/tampered.txt").write_bytes(b"something else")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()

        def run(*names):
            digest, base = (
                hashlib.sha256(TEXT).hexdigest(),
                f"http://127.0.0.1:{server.server_port}",
            )
            rows = ["file\tsha256\turl", *(f"{name}\t{digest}\t{base}/{name}" for name in names)]
            (tmp_path / "data/corpora.tsv").write_text("\n".join(rows))
            env = {"AUTOGRADER_CORPORA": str(tmp_path / "corpora"), "no_proxy": "127.0.0.1"}
            return run_cli("data", "fetch", "--course", tmp_path, env=env)

        yield run
        server.shutdown()


def test_a_corpus_is_fetched_once_and_mended_when_damaged(fetch, tmp_path):
    assert "fetched  good.txt" in fetch("good.txt").stdout
    assert "have     good.txt" in fetch("good.txt").stdout
    (tmp_path / "corpora/good.txt").write_text("damaged")
    assert fetch("good.txt").returncode == 0
    assert (tmp_path / "corpora/good.txt").read_bytes() == TEXT


@pytest.mark.parametrize(("name", "said"), [("tampered.txt", "checksum"), ("absent.txt", "404")])
def test_a_bad_download_is_not_kept_and_does_not_stop_the_rest(fetch, tmp_path, name, said):
    run = fetch(name, "good.txt")
    assert run.returncode == 3
    assert said in run.stderr
    assert [path.name for path in (tmp_path / "corpora").iterdir()] == ["good.txt"]


def test_a_manifest_cannot_name_a_path(fetch):
    assert "plain file name" in fetch("../good.txt").stderr


def test_every_corpus_is_pinned_and_credited(course):
    corpora = read_manifest(course).values()
    assert len(corpora) > 20
    assert all(len(c.sha256) == 64 and c.credit and c.licence for c in corpora)


def test_students_and_the_grader_look_in_one_folder(monkeypatch):
    monkeypatch.delenv("AUTOGRADER_CORPORA", raising=False)
    assert nlpkit.corpora.corpora_folder() == corpora_folder()
