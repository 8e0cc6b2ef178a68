import functools
import hashlib
import http.server
import json
import threading

import pytest

from autograder.selfcheck.folder import MANIFEST
from tests.release.student import check


@pytest.fixture
def fetch(released, tmp_path):
    """Runs `--fetch` for one corpus, which a loopback server has in `served/`."""
    (tmp_path / "served").mkdir()
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "served")
    server = http.server.HTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    folder = released()
    manifest = json.loads((folder / MANIFEST).read_text())
    corpus = manifest["corpora"][0] | {
        "file": "a.txt",
        "url": f"http://127.0.0.1:{server.server_port}/a.txt",
        "sha256": hashlib.sha256(b"right").hexdigest(),
    }
    (folder / MANIFEST).write_text(json.dumps(manifest | {"corpora": [corpus]}))
    yield lambda: check(folder, "--fetch", AUTOGRADER_CORPORA=str(tmp_path / "kept"), no_proxy="*")
    server.shutdown()
    server.server_close()


def test_a_corpus_is_fetched_once_and_again_when_damaged(fetch, tmp_path):
    (tmp_path / "served" / "a.txt").write_bytes(b"right")
    assert "fetched  a.txt" in fetch().stdout
    assert "have     a.txt" in fetch().stdout
    (tmp_path / "kept" / "a.txt").write_bytes(b"rig")
    assert fetch().returncode == 0
    assert [path.read_bytes() for path in (tmp_path / "kept").iterdir()] == [b"right"]


def test_a_failed_download_is_explained_and_not_kept(fetch, tmp_path):
    assert "404" in fetch().stderr
    (tmp_path / "served" / "a.txt").write_bytes(b"wrong")
    done = fetch()
    assert done.returncode == 2
    assert "checksum" in done.stderr
    assert not (tmp_path / "kept").exists()
