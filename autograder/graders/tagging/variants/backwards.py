"""Decodes from the last word to the first in natural logs, and finds spans by their borders."""

from collections import Counter
from itertools import chain
from typing import Any, NamedTuple

import numpy as np


class Measures(NamedTuple):
    precision: Any
    recall: Any
    f1: Any


def trigram_transitions(paths: Any, size: int, lambdas: Any) -> Any:
    counts = np.zeros([size + 1] * 3)
    for path in paths:
        padded = np.array([size, size, *path, size])
        np.add.at(counts, (padded[:-2], padded[1:-1], padded[2:]), 1)
    mixed, estimate = np.zeros_like(counts), np.zeros_like(counts)
    for weight, dropped in zip(lambdas, [(0, 1), (0,), ()], strict=True):
        table = counts.sum(axis=dropped, keepdims=True)
        totals = table.sum(axis=2, keepdims=True)
        np.divide(table, totals, out=estimate, where=totals > 0)
        mixed += weight * estimate
    return mixed


def trigram_viterbi(q: Any, e: Any, words: Any) -> Any:
    with np.errstate(divide="ignore"):
        q, e = np.log(q), np.log(e[:, words])
    rest, choices = q[..., -1], []
    for column in e.T[::-1]:
        options = q[..., :-1] + (rest[:, :-1] + column)
        rest = options.max(axis=2)
        choices.append(options.argmax(axis=2))
    if not np.isfinite(rest[-1, -1]):
        raise ValueError
    path = [-1, -1]
    for choice in reversed(choices):
        path.append(choice[path[-2], path[-1]])
    return np.array(path[2:], dtype=int), rest[-1, -1] / np.log(2)


class Lexicon:
    def __init__(self, train: Any, tags: Any, rare: int, longest: int, weights: Any) -> None:
        self.longest, self.weights = longest, weights
        self.rows: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for (word, tag), count in Counter(chain(*train)).items():
            own.setdefault(word, np.zeros(len(tags)))[tags.index(tag)] = count
        self.prior = sum(own.values()) / sum(map(len, train))
        for word, row in own.items():
            for key in self.keys(word):
                if key[0] == "w" or row.sum() <= rare:
                    self.rows[key] = self.rows.get(key, 0) + row

    def keys(self, word: str) -> list[str]:
        lower, digit = (any(map(test, word)) for test in (str.islower, str.isdigit))
        shape = f"s{word[0].isupper()}{lower}{digit}{word.isalnum()} "
        endings = dict.fromkeys(shape + word[::-1][:n] for n in range(self.longest + 1))
        return [*endings, f"w~{word.lower()}", f"w={word}"]

    def __call__(self, word: str) -> Any:
        p = self.prior.copy()
        for key in filter(self.rows.__contains__, self.keys(word)):
            p = p * self.weights[key[0]] + self.rows[key]
            p /= p.sum()
        return p


def train_lexicon(
    train: Any, tags: Any, rare: int = 10, longest: int = 4, alpha: float = 5, beta: float = 1
) -> Lexicon:
    return Lexicon(train, tags, rare, longest, {"s": alpha, "w": beta})


def viterbi_training(q: Any, e: Any, sentences: Any, rounds: int, lambdas: Any, k: float) -> Any:
    tags, size = e.shape
    while rounds > 0:
        paths = [list(trigram_viterbi(q, e, words)[0]) for words in sentences]
        cells = np.concatenate(paths) * size + np.concatenate(sentences)
        e = np.bincount(cells, minlength=e.size).reshape(e.shape) + k
        q, e, rounds = trigram_transitions(paths, tags, lambdas), (e.T / e.sum(1)).T, rounds - 1
    return q, e


def measures(wanted: set[Any], found: set[Any]) -> Measures:
    sizes = np.array([len(found), len(wanted), (len(found) + len(wanted)) / 2])
    return Measures(*(len(wanted & found) / np.maximum(sizes, 0.5)))


def tag_scores(gold: Any, predicted: Any) -> Any:
    sides = [list(chain(*gold)), list(chain(*predicted))]
    return {
        tag: measures(*({i for i, other in enumerate(side) if other == tag} for side in sides))
        for tag in sorted(set(chain(*sides)))
    }


def bio_spans(tags: list[str]) -> Any:
    borders = [i for i, tag in enumerate(tags) if i == 0 or tag != f"I-{tags[i - 1][2:]}"]
    pieces = zip(borders, [*borders[1:], len(tags)], strict=False)
    return tuple((tags[start][2:], start, end) for start, end in pieces if tags[start] != "O")


def span_scores(gold: Any, predicted: Any) -> Any:
    texts = ([tag for tags in side for tag in [*tags, "O"]] for side in (gold, predicted))
    return measures(*({tuple(span) for span in bio_spans(text)} for text in texts))


def trigram_tagger(train: Any, sentences: Any, lambdas: Any = (0.1, 0.4, 0.5)) -> Any:
    names, counts = np.unique([tag for _, tag in chain(*train)], return_counts=True)
    paths = [names.searchsorted([tag for _, tag in sentence]).tolist() for sentence in train]
    q = trigram_transitions(paths, len(names), lambdas)
    column_of = {word: i for i, word in enumerate(dict.fromkeys(chain(*sentences)))}
    lexicon = train_lexicon(train, names.tolist())
    e = (np.array([lexicon(word) for word in column_of]) * counts.sum() / counts).T
    found = (trigram_viterbi(q, e, [column_of[w] for w in words])[0] for words in sentences)
    return [tuple(names[s] for s in path) for path in found]
