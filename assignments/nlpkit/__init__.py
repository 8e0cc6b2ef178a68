"""Given helpers for the course: special tokens, a tokenizer and corpus readers."""

from .corpora import corpus_path
from .files import FormatError, read_lines, read_text
from .prose import read_novel, split_sentences, strip_gutenberg, tokenize
from .tagged import Tagged, read_conllu, read_iob2, read_word_tag

BOS = "<s>"
EOS = "</s>"
UNK = "<unk>"

__all__ = [
    "BOS",
    "EOS",
    "UNK",
    "FormatError",
    "Tagged",
    "corpus_path",
    "read_conllu",
    "read_iob2",
    "read_lines",
    "read_novel",
    "read_text",
    "read_word_tag",
    "split_sentences",
    "strip_gutenberg",
    "tokenize",
]
