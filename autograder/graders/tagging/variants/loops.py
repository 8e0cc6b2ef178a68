"""Dicts and plain loops, lists for arrays, the last winner of a tie, and debug prints."""

import math
from collections import Counter
from typing import Any

import numpy as np


def shape_of(word: str) -> tuple[bool, ...]:
    has = [any(map(test, word)) for test in (str.islower, str.isdigit)]
    return (word[0].isupper(), *has, word.isalnum())


def trigram_transitions(paths: Any, n_tags: int, lambdas: Any) -> Any:
    events: Counter[Any] = Counter()
    contexts: Counter[Any] = Counter()
    for path in paths:
        u = v = n_tags
        for w in [*path, n_tags]:
            for context in [(), (v,), (u, v)]:
                events[context, w] += 1
                contexts[context] += 1
            u, v = v, w

    def p(context: Any, w: int) -> float:
        return events[context, w] / contexts[context] if contexts[context] else p(context[1:], w)

    one, two, three = lambdas
    tags = range(n_tags + 1)
    return [
        [[three * p((u, v), w) + two * p((v,), w) + one * p((), w) for w in tags] for v in tags]
        for u in tags
    ]


def trigram_viterbi(transition: Any, emission: Any, observations: list[int]) -> Any:
    with np.errstate(divide="ignore"):
        moves, emitted = np.log2(transition).tolist(), np.log2(emission).tolist()
    edge = len(emission)
    best = {(edge, edge): 0.0}
    back = []
    for word in observations:
        following: dict[tuple[int, int], float] = {}
        pointers = {}
        for (u, v), score in best.items():
            for w in range(edge):
                total = score + moves[u][v][w] + emitted[w][word]
                if total >= following.get((v, w), -math.inf):
                    following[v, w], pointers[v, w] = total, u
        best = following
        back.append(pointers)
    top, u, v = max((score + moves[u][v][edge], u, v) for (u, v), score in best.items())
    if math.isinf(top):
        raise ValueError("no path")
    path = [u, v]
    while back:
        path.insert(0, back.pop()[path[0], path[1]])
    return [path[2:], top]


def train_lexicon(
    train: Any, tags: Any, rare: int = 10, longest: int = 4, alpha: float = 5, beta: float = 1
) -> Any:
    tokens = [pair for sentence in train for pair in sentence]
    seen = Counter(word for word, _ in tokens)
    tables: dict[Any, Counter[str]] = {}

    def keys(word: str) -> list[Any]:
        endings = [""] + [word[-n:] for n in range(1, longest + 1) if n <= len(word)]
        return [(shape_of(word), ending) for ending in endings] + [(word.lower(),), word]

    for word, tag in tokens:
        for key in [None, *keys(word)[-2 if seen[word] > rare else 0 :]]:
            tables.setdefault(key, Counter())[tag] += 1
    print(len(tables), "classes")

    def probability(word: str, tag: str) -> float:
        p, chain = tables[None][tag] / len(tokens), keys(word)
        for i, key in enumerate(chain):
            k = alpha if i < len(chain) - 2 else beta
            table = tables.get(key, Counter())
            p = (table[tag] + k * p) / (table.total() + k)
        return p

    return lambda word: [probability(word, tag) for tag in tags]


def viterbi_training(q: Any, e: Any, sentences: Any, rounds: int, lambdas: Any, k: float) -> Any:
    if rounds == 0:
        return [q, e]
    tags, size = range(len(e)), len(e[0])
    paths = [trigram_viterbi(q, e, sentence)[0] for sentence in sentences]
    pairs: Counter[Any] = Counter()
    for path, sentence in zip(paths, sentences, strict=True):
        pairs.update(zip(path, sentence, strict=True))
    totals = Counter(tag for path in paths for tag in path)
    e = [[(pairs[s, w] + k) / (totals[s] + k * size) for w in range(size)] for s in tags]
    q = trigram_transitions(paths, len(tags), lambdas)
    return viterbi_training(q, e, sentences, rounds - 1, lambdas, k)


def measures(hits: int, false_alarms: int, misses: int) -> list[float]:
    if hits == 0:
        return [0, 0, 0]
    f1 = 2 * hits / (2 * hits + false_alarms + misses)
    return [hits / (hits + false_alarms), hits / (hits + misses), f1]


def tag_scores(gold: Any, predicted: Any) -> Any:
    table: dict[str, list[int]] = {}
    for i in range(len(gold)):
        for tag, guess in zip(gold[i], predicted[i], strict=True):
            table.setdefault(tag, [0, 0, 0])[0 if tag == guess else 2] += 1
            table.setdefault(guess, [0, 0, 0])[1] += tag != guess
    return {tag: measures(*row) for tag, row in table.items()}


def bio_spans(tags: list[str]) -> Any:
    spans, start = [], 0
    while start < len(tags):
        end = start + 1
        if tags[start] != "O":
            while end < len(tags) and tags[end] == "I" + tags[start][1:]:
                end += 1
            spans.append([tags[start][2:], start, end])
        start = end
    return spans


def span_scores(gold: Any, predicted: Any) -> Any:
    hits = false_alarms = misses = 0
    for i in range(len(gold)):
        wanted, found = bio_spans(gold[i]), bio_spans(predicted[i])
        both = len([span for span in found if span in wanted])
        hits += both
        false_alarms += len(found) - both
        misses += len(wanted) - both
    return measures(hits, false_alarms, misses)


def trigram_tagger(train: Any, sentences: Any, lambdas: Any = (0.1, 0.4, 0.5)) -> Any:
    counts = Counter(tag for sentence in train for _, tag in sentence)
    tags = list(counts)
    paths = [[tags.index(tag) for _, tag in sentence] for sentence in train]
    q = np.array(trigram_transitions(paths, len(tags), lambdas))
    lexicon = train_lexicon(train, tags)
    result = []
    for sentence in sentences:
        rows = [lexicon(word) for word in sentence]
        # Dividing by the count, not the share, scales every path alike.
        e = np.array([[row[s] / counts[tag] for row in rows] for s, tag in enumerate(tags)])
        result.append([tags[s] for s in trigram_viterbi(q, e, list(range(len(sentence))))[0]])
    return result
