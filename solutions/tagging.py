"""A trigram HMM tagger that guesses unknown words, and the measures that judge a tagger."""

from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from nlpkit import Tagged

Weights = tuple[float, float, float]
"""Of the unigram, the bigram and the trigram estimate."""
Scores = tuple[float, float, float]
"""(precision, recall, F1)"""
Span = tuple[str, int, int]
"""(type, start, end), with `end` one past the last token."""


def log2(probabilities: np.ndarray | float) -> np.ndarray:
    """Given: the base-2 logarithm of a number or an array. 0 gives -inf, without a warning."""
    with np.errstate(divide="ignore"):
        return np.log2(probabilities)


def word_shape(word: str) -> str:
    """Given: the kinds of character in a word, in a fixed order. "Covid-19" is "Aa0-"."""
    kinds = {
        "A": word[:1].isupper(),
        "a": any(c.islower() for c in word),
        "0": any(c.isdigit() for c in word),
        "-": not word.isalnum(),
    }
    return "".join(kind for kind, is_there in kinds.items() if is_there)


def trigram_transitions(paths: list[list[int]], n_tags: int, lambdas: Weights) -> np.ndarray:
    """q[u, v, w] = lambdas[0] * P(w) + lambdas[1] * P(w | v) + lambdas[2] * P(w | u, v).

    Shaped (S + 1, S + 1, S + 1) for S = n_tags. Index S is <s> as u or v, and </s> as w.
    A context that was never seen takes the estimate of the next shorter one.
    """
    ### BEGIN SOLUTION
    counts = np.zeros((n_tags + 1,) * 3)
    for path in paths:
        padded = [n_tags, n_tags, *path, n_tags]
        for trigram in zip(padded, padded[1:], padded[2:], strict=False):
            counts[trigram] += 1

    def estimate(table: np.ndarray, shorter: np.ndarray) -> np.ndarray:
        totals = table.sum(axis=-1, keepdims=True)
        return np.where(totals > 0, table / np.maximum(totals, 1), shorter)

    unigram = counts.sum(axis=(0, 1)) / counts.sum()
    bigram = estimate(counts.sum(axis=0), unigram)
    trigram_estimate = estimate(counts, bigram)
    return lambdas[0] * unigram + lambdas[1] * bigram + lambdas[2] * trigram_estimate
    ### END SOLUTION


def trigram_viterbi(
    transition: np.ndarray, emission: np.ndarray, observations: list[int]
) -> tuple[list[int], float]:
    """A best path and its log2 probability, the step to </s> included, in O(n S^3).

    `transition` is a table like q above, and `emission` is shaped (S, V).
    Raises ValueError if no path is possible.
    """
    ### BEGIN SOLUTION
    edge = len(emission)
    moves = log2(transition)
    scores = np.full((edge + 1, edge + 1), -np.inf)  # of the best path that ends in tags u, v
    scores[edge, edge] = 0.0
    back = []
    for word in observations:
        arrivals = scores[:, :, None] + moves
        back.append(arrivals.argmax(axis=0))
        scores = arrivals.max(axis=0) + log2(np.append(emission[:, word], 0))
    scores = scores + moves[:, :, edge]
    best = float(scores.max())
    if best == -np.inf:
        raise ValueError("No path can produce these observations.")
    u, v = np.unravel_index(scores.argmax(), scores.shape)
    path = []
    for pointers in reversed(back):
        path.append(int(v))
        u, v = pointers[u, v], u
    return path[::-1], best
    ### END SOLUTION


def train_lexicon(
    train: list[Tagged],
    tags: list[str],
    rare: int = 10,
    longest: int = 4,
    alpha: float = 5.0,
    beta: float = 1.0,
) -> Callable[[str], np.ndarray]:
    """A function from any word to P(tag | word), shaped (S,) in the order of `tags`.

    Start from p = P(tag). For each class of the word: p = (c(class, tag) + k * p) / (c(class) + k).
    First, with k = alpha: its shape with its last 0, 1, ..., `longest` characters, counted over
    the words seen at most `rare` times. Then, with k = beta: the word in any case, the word itself.
    """

    ### BEGIN SOLUTION
    def suffix_classes(word: str) -> list[tuple[str, ...]]:
        shape, size = word_shape(word), len(word)
        return [("suffix", shape, word[size - n :]) for n in range(min(longest, size) + 1)]

    def word_classes(word: str) -> list[tuple[str, ...]]:
        return [("any case", word.lower()), ("exact", word)]

    pairs = Counter(pair for sentence in train for pair in sentence)
    frequency = Counter(word for sentence in train for word, _ in sentence)
    state_of = {tag: s for s, tag in enumerate(tags)}
    totals = np.zeros(len(tags))
    counts: dict[tuple[str, ...], np.ndarray] = defaultdict(lambda: np.zeros(len(tags)))
    for (word, tag), count in pairs.items():
        totals[state_of[tag]] += count
        for key in word_classes(word) + (suffix_classes(word) if frequency[word] <= rare else []):
            counts[key][state_of[tag]] += count

    def lexicon(word: str) -> np.ndarray:
        p = totals / totals.sum()
        for keys, k in [(suffix_classes(word), alpha), (word_classes(word), beta)]:
            for key in keys:
                if key in counts:
                    p = (counts[key] + k * p) / (counts[key].sum() + k)
        return p

    return lexicon
    ### END SOLUTION


def viterbi_training(
    transition: np.ndarray,
    emission: np.ndarray,
    sentences: list[list[int]],
    rounds: int,
    lambdas: Weights,
    k: float,
) -> tuple[np.ndarray, np.ndarray]:
    """(transition, emission) after `rounds` rounds of hard EM on untagged `sentences`.

    A round decodes every sentence, then estimates both tables from those paths alone:
    transitions as in `trigram_transitions`, and emission[s, w] = (c(s, w) + k) / (c(s) + k * V).
    """
    ### BEGIN SOLUTION
    for _ in range(rounds):
        paths = [trigram_viterbi(transition, emission, words)[0] for words in sentences]
        counts = np.full(emission.shape, float(k))
        for path, words in zip(paths, sentences, strict=True):
            for state, word in zip(path, words, strict=True):
                counts[state, word] += 1
        transition = trigram_transitions(paths, len(emission), lambdas)
        emission = counts / counts.sum(axis=1, keepdims=True)
    return transition, emission
    ### END SOLUTION


def tag_scores(gold: list[list[str]], predicted: list[list[str]]) -> dict[str, Scores]:
    """(precision, recall, F1) for each tag that occurs in `gold` or in `predicted`.

    P = right / predicted, R = right / gold, F1 = 2 P R / (P + R). Each is 0.0 where it is 0 / 0.
    """
    ### BEGIN SOLUTION
    pairs = [pair for tags in zip(gold, predicted, strict=True) for pair in zip(*tags, strict=True)]
    wanted = Counter(tag for tag, _ in pairs)
    found = Counter(guess for _, guess in pairs)
    right = Counter(tag for tag, guess in pairs if tag == guess)
    scores = {}
    for tag in wanted | found:
        precision = right[tag] / found[tag] if found[tag] else 0.0
        recall = right[tag] / wanted[tag] if wanted[tag] else 0.0
        f1 = 2 * precision * recall / (precision + recall) if right[tag] else 0.0
        scores[tag] = (precision, recall, f1)
    return scores
    ### END SOLUTION


def bio_spans(tags: list[str]) -> list[Span]:
    """The spans of one sentence, from left to right.

    B-X starts a span of type X. I-X continues a span of type X, or else starts one.
    """
    ### BEGIN SOLUTION
    spans: list[Span] = []
    previous = ""
    for position, tag in enumerate(tags):
        prefix, _, kind = tag.partition("-")
        if prefix == "I" and kind == previous:
            spans[-1] = (kind, spans[-1][1], position + 1)
        elif prefix != "O":
            spans.append((kind, position, position + 1))
        previous = kind
    return spans
    ### END SOLUTION


def span_scores(gold: list[list[str]], predicted: list[list[str]]) -> Scores:
    """(precision, recall, F1) over the spans of all sentences; 0.0 where one is 0 / 0.

    A predicted span is right if the same gold sentence has its type, its start and its end.
    """
    ### BEGIN SOLUTION
    wanted = {(i, *span) for i, tags in enumerate(gold) for span in bio_spans(tags)}
    found = {(i, *span) for i, tags in enumerate(predicted) for span in bio_spans(tags)}
    right = len(wanted & found)
    if not right:
        return 0.0, 0.0, 0.0
    precision, recall = right / len(found), right / len(wanted)
    return precision, recall, 2 * precision * recall / (precision + recall)
    ### END SOLUTION


def trigram_tagger(
    train: list[Tagged], sentences: list[list[str]], lambdas: Weights = (0.1, 0.4, 0.5)
) -> list[list[str]]:
    """The best tags for each sentence, under the trigram HMM of `train`.

    In place of P(word | tag) it uses P(tag | word) / P(tag), from the lexicon with its defaults.
    """
    ### BEGIN SOLUTION
    tags = sorted({tag for sentence in train for _, tag in sentence})
    state_of = {tag: s for s, tag in enumerate(tags)}
    paths = [[state_of[tag] for _, tag in sentence] for sentence in train]
    transition = trigram_transitions(paths, len(tags), lambdas)
    lexicon = train_lexicon(train, tags)
    totals = np.bincount(np.concatenate(paths))
    prior = totals / totals.sum()
    tagged = []
    for sentence in sentences:
        emission = np.zeros((len(tags), len(sentence)))
        for t, word in enumerate(sentence):
            emission[:, t] = lexicon(word) / prior
        path, _ = trigram_viterbi(transition, emission, list(range(len(sentence))))
        tagged.append([tags[state] for state in path])
    return tagged
    ### END SOLUTION
