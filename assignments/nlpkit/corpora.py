"""Where the real corpora are kept."""

import os
from pathlib import Path


def corpora_folder() -> Path:
    """The folder that AUTOGRADER_CORPORA names, or else the user's cache."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser()
    return Path(os.environ.get("AUTOGRADER_CORPORA") or cache / "nlp-autograder" / "corpora")


def corpus_path(name: str) -> Path:
    """The path of a downloaded corpus, such as "pride-and-prejudice.txt"."""
    path = corpora_folder() / name
    if not path.is_file():
        raise FileNotFoundError(
            f"The corpus {name} is not in {path.parent}. Download it with "
            "`python check.py --fetch` in a student folder, or with `autograder data fetch`."
        )
    return path
