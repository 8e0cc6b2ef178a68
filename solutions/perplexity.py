"""Entropy and perplexity: how surprised a model is by a text, in bits and in choices."""

import math
from collections import Counter
from collections.abc import Callable

from nlpkit import BOS, EOS, UNK

# P(word | context), where the context is a tuple of n - 1 words.
Model = Callable[[str, tuple[str, ...]], float]


def entropy(distribution: dict[str, float]) -> float:
    """H(p) = -sum of p(x) * log2 p(x), in bits. An outcome with p(x) = 0 adds nothing."""
    ### BEGIN SOLUTION
    return sum(-p * math.log2(p) for p in distribution.values() if p > 0)
    ### END SOLUTION


def joint_and_conditional_entropy(joint: dict[tuple[str, str], float]) -> tuple[float, float]:
    """(H(X, Y), H(Y | X)) for joint[x, y] = p(x, y), where H(Y | X) = H(X, Y) - H(X)."""
    ### BEGIN SOLUTION
    marginal: dict[str, float] = {}
    for (x, _), p in joint.items():
        marginal[x] = marginal.get(x, 0.0) + p
    together = sum(-p * math.log2(p) for p in joint.values() if p > 0)
    return together, together - entropy(marginal)
    ### END SOLUTION


def cross_entropy(p: dict[str, float], q: dict[str, float]) -> float:
    """H(p, q) = -sum of p(x) * log2 q(x); infinite if q gives 0 to an outcome that p allows."""
    ### BEGIN SOLUTION
    possible = [x for x in p if p[x] > 0]
    if any(q.get(x, 0.0) == 0 for x in possible):
        return math.inf
    return sum(-p[x] * math.log2(q[x]) for x in possible)
    ### END SOLUTION


def kl_divergence(p: dict[str, float], q: dict[str, float]) -> float:
    """D(p || q) = sum of p(x) * log2(p(x) / q(x)); infinite where the cross-entropy is."""
    ### BEGIN SOLUTION
    return cross_entropy(p, q) - entropy(p)
    ### END SOLUTION


def sentence_log_probability(model: Model, sentence: list[str], n: int) -> float:
    """The sum of log2 P(word | context) over the words and </s>; -inf if one has P = 0.

    The sentence is padded with n - 1 <s>, which are context only.
    """
    ### BEGIN SOLUTION
    total = 0.0
    context = (BOS,) * (n - 1)
    for word in [*sentence, EOS]:
        probability = model(word, context)
        total += math.log2(probability) if probability > 0 else -math.inf
        context = (*context, word)[1:]
    return total
    ### END SOLUTION


def perplexity(model: Model, sentences: list[list[str]], n: int) -> float:
    """2 ** -(the text's log2 probability / N), where N counts all words and each </s>.

    It is infinite if any token has probability 0.
    """
    ### BEGIN SOLUTION
    total = sum(sentence_log_probability(model, sentence, n) for sentence in sentences)
    tokens = sum(len(sentence) + 1 for sentence in sentences)
    return 2 ** (-total / tokens)
    ### END SOLUTION


def identify_language(models: dict[str, Model], text: str, n: int) -> str:
    """The name of the character model under which `text` is likeliest. Any may win a tie.

    The text is one sentence whose tokens are its characters, spaces included.
    """
    ### BEGIN SOLUTION
    scores = {name: sentence_log_probability(models[name], list(text), n) for name in models}
    return max(scores, key=lambda name: scores[name])
    ### END SOLUTION


def perplexity_by_order(
    train: list[list[str]], test: list[list[str]], orders: list[int], k: float = 0.01
) -> dict[int, float]:
    """For each order, the perplexity on `test` of an add-k model of `train`.

    P(w | context) = (c(context, w) + k) / (c(context) + k * V). The vocabulary is the words of
    `train`, </s> and <unk>; any other word of `test` becomes <unk>.
    """
    ### BEGIN SOLUTION
    vocabulary = {word for sentence in train for word in sentence} | {EOS, UNK}
    known = [[word if word in vocabulary else UNK for word in sentence] for sentence in test]

    def trained(n: int) -> Model:
        ngrams: Counter[tuple[str, ...]] = Counter()
        contexts: Counter[tuple[str, ...]] = Counter()
        for sentence in train:
            padded = (BOS,) * (n - 1) + (*sentence, EOS)
            found = [padded[i : i + n] for i in range(len(sentence) + 1)]
            ngrams.update(found)
            contexts.update(ngram[:-1] for ngram in found)

        def model(word: str, context: tuple[str, ...]) -> float:
            return (ngrams[(*context, word)] + k) / (contexts[context] + k * len(vocabulary))

        return model

    return {n: perplexity(trained(n), known, n) for n in orders}
    ### END SOLUTION
