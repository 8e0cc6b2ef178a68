"""Lists a back-off model's probabilities and weights as an ARPA file holds them."""

import math
from collections.abc import Callable, Iterable

from . import BOS, EOS

Ngram = tuple[str, ...]
# ARPA files write this for the logarithm of 0.
NEVER = -99.0


def tabulate(
    model: Callable[[str, Ngram], float], ngrams: Iterable[Ngram], vocabulary: set[str]
) -> dict[Ngram, tuple[float, float]]:
    """{n-gram: (log10 probability, log10 back-off weight)} for a Katz or Kneser-Ney model.

    `ngrams` are the padded n-grams that it was trained on; its counts will do. The table has
    one <s> where they have several.
    """
    followers: dict[Ngram, set[str]] = {(): set(vocabulary)}
    width = 0
    for *history, word in ngrams:
        if word not in vocabulary:
            raise ValueError(f"{word!r} was counted, so it must be in the vocabulary.")
        width = len(history)
        for start in range(max(history.count(BOS) - 1, 0), width):
            followers.setdefault(tuple(history[start:]), set()).add(word)

    def log_p(word: str, context: Ngram) -> float:
        # Nothing ever follows </s>, so filling up with it makes the model back off to `context`.
        filler = BOS if context[:1] == (BOS,) else EOS
        probability = model(word, (filler,) * (width - len(context)) + context)
        return math.log10(probability) if probability > 0 else NEVER

    words = sorted(vocabulary)

    def weight(context: Ngram) -> float:
        if context in followers:
            # All unseen words are scaled alike, so any one of them shows the weight.
            for word in words:
                if word not in followers[context]:
                    return log_p(word, context) - log_p(word, context[1:])
        return 0.0

    table: dict[Ngram, tuple[float, float]] = {(BOS,): (NEVER, weight((BOS,)))}
    for context, seen in followers.items():
        for word in sorted(seen):
            table[(*context, word)] = (log_p(word, context), weight((*context, word)))
    return table
