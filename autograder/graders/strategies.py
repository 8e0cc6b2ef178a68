"""Hypothesis strategies that several graders share. Small alphabets make words repeat."""

from collections.abc import Sequence

from hypothesis import strategies as st

PLAIN_WORDS = ("a", "b", "c", "d")
# Each of these breaks some shortcut: changing case, dropping marks, a separator that is a token.
AWKWARD_WORDS = ("a", "A", "b", "The", "the", ".", ",", ":", "don't", "é", "1.5", "#", "x_y", '"')
# Words that begin or end other words, and pairs that read alike when joined without a space.
NESTED_TEXT = [["the", "he", "then"], ["he", "hen", "the", "he"], ["t", "hehe", "hen"], ["the"]]
# Contexts and pairs that read alike when their words are joined into one key.
GLUED_TEXT = [["a", "bc", "x"], ["ab", "c", "y"], ["a_b", "c", "x"], ["a", "b_c", "y"]]
# Words that a shortcut takes for a symbol or a part of one, for a format, or for the end.
ODD_WORDS = ["<unk>", "s", "<", "5%", "{}", "a/b", "\\", "nan", "?", "'", "."]
# An array of strings with a fixed width cuts these to the same word.
LONG_WORDS = [f"Donaudampfschifffahrtsgesellschaft{end}" for end in ("", "en")]
ODD_TEXT = [ODD_WORDS, ["the", "The", "the", "s"], *GLUED_TEXT, LONG_WORDS]


def sentences(words: Sequence[str] = PLAIN_WORDS, longest: int = 6) -> st.SearchStrategy[list[str]]:
    return st.lists(st.sampled_from(words), min_size=1, max_size=longest)


def corpora(
    words: Sequence[str] = PLAIN_WORDS, most: int = 4, longest: int = 6
) -> st.SearchStrategy[list[list[str]]]:
    return st.lists(sentences(words, longest), min_size=1, max_size=most)


def distributions(
    words: Sequence[str] = PLAIN_WORDS, least: int = 1, heaviest: int = 9
) -> st.SearchStrategy[dict[str, float]]:
    """Positive probabilities that sum to 1, as ratios of small whole numbers."""
    weights = st.dictionaries(st.sampled_from(words), st.integers(1, heaviest), min_size=least)
    return weights.map(lambda w: {word: weight / sum(w.values()) for word, weight in w.items()})
