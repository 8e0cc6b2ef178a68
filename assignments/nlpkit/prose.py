"""Turns running text, such as a Project Gutenberg novel, into sentences of tokens."""

import re
from pathlib import Path

from .files import read_text

TOKEN = re.compile(r"(?:Mrs?|Ms|Dr|St|Messrs|Col|Capt)\.|[^\W_]+(?:['-][^\W_]+)*|--|[^\w\s]")
PLAIN_MARKS = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "—": "--"})
# A sentence ends at . ! or ? with any closing marks, where the next word has a capital.
SENTENCE_END = re.compile(r"""(\w*)[.!?]+["')\]_]*(?=(?:\s+|--)["'(\[_]*[A-Z])""")
TITLES = {"Mr", "Mrs", "Ms", "Dr", "St", "Messrs", "Col", "Capt"}
GUTENBERG_START = re.compile(r"^\*\*\* ?START OF .*\n(?:\s*Produced by (?:.+\n)+)?", re.MULTILINE)
GUTENBERG_END = re.compile(r"^(?:\*\*\* ?END OF|End of (?:the )?Project Gutenberg)", re.MULTILINE)


def tokenize(text: str) -> list[str]:
    """Words and punctuation marks, in their own letter case, with curly quotes made plain.

    >>> tokenize("Mr. Darcy's _not_ here!")
    ['Mr.', "Darcy's", 'not', 'here', '!']
    """
    return TOKEN.findall(text.translate(PLAIN_MARKS))


def split_sentences(text: str) -> list[list[str]]:
    """The tokens of each sentence. A blank line always ends one."""
    pieces = []
    for paragraph in re.split(r"\n\s*\n", text.translate(PLAIN_MARKS)):
        start = 0
        for end in SENTENCE_END.finditer(paragraph):
            if end[1] not in TITLES:
                pieces.append(paragraph[start : end.end()])
                start = end.end()
        pieces.append(paragraph[start:])
    return [tokens for tokens in map(tokenize, pieces) if tokens]


def strip_gutenberg(text: str) -> str:
    """The book without Project Gutenberg's header and footer. Other text is left as it is."""
    if start := GUTENBERG_START.search(text):
        text = text[start.end() :]
    if end := GUTENBERG_END.search(text):
        text = text[: end.start()]
    return text


def read_novel(path: str | Path, encoding: str | None = None) -> list[list[str]]:
    """The sentences of a plain-text book."""
    return split_sentences(strip_gutenberg(read_text(path, encoding)))
