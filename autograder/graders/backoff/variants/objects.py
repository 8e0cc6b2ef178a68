"""Models as callable objects, exact fractions, regular expressions and NumPy results."""

import re
from collections import Counter, defaultdict
from fractions import Fraction
from typing import Any

import numpy as np


def katz_discounts(counts: Any, k: int = 5) -> Any:
    n = np.bincount(list(counts.values()), minlength=k + 2).tolist()

    def discount(r: int) -> Fraction:
        if n[1] * n[r]:
            a = Fraction((k + 1) * n[k + 1], n[1])
            if a < 1 and 0 < (d := (Fraction((r + 1) * n[r + 1], r * n[r]) - a) / (1 - a)) < 1:
                return d
        return Fraction(2 * r - 1, 2 * r)

    return {r: discount(r) for r in range(1, k + 1)}


class Katz:
    def __init__(self, counts: Any, size: int, k: int) -> None:
        self.size, self.k = size, k
        self.rows: Any = defaultdict(Counter)
        self.discounts = {}
        for n in range(1, len(max(counts)) + 1):
            level = Counter(ngram[-n:] for ngram in Counter(counts).elements())
            self.discounts[n - 1] = katz_discounts(level, k)
            for ngram, count in level.items():
                self.rows[ngram[:-1]][ngram[-1]] = count

    def lower(self, word: str, context: Any) -> Any:
        return self(word, context[1:]) if context else 1 / self.size

    def __call__(self, word: str, context: Any) -> Any:
        row = self.rows[context]
        if len(row) == self.size:
            return row[word] / row.total()
        if word in row:
            kept = row[word] * float(self.discounts[len(context)].get(row[word], 1))
            return kept / (row.total() + (min(row.values()) > self.k))
        left = 1 - sum(self(seen, context) for seen in row)
        left_below = 1 - sum(self.lower(seen, context) for seen in row)
        return left / left_below * self.lower(word, context)


def katz(counts: Any, vocabulary: Any, k: int = 5) -> Any:
    return Katz(counts, len(vocabulary), k)


class Discounted:
    def __init__(self, counts: Any, lower: Any, d: float) -> None:
        self.counts, self.lower, self.d = Counter(counts), lower, d
        self.tokens = Counter(ngram[:-1] for ngram in self.counts.elements())
        self.types = Counter(ngram[:-1] for ngram in counts)

    def __call__(self, word: str, context: Any) -> Any:
        probability = np.float64(self.lower(word, context[1:]))
        if self.tokens[context]:
            probability *= self.d * self.types[context] / self.tokens[context]
        if count := self.counts[(*context, word)]:
            probability += (count - self.d) / self.tokens[context]
        return probability


def absolute_discounting(counts: Any, lower: Any, d: float = 0.75) -> Any:
    return Discounted(counts, lower, d)


def continuation_counts(counts: Any) -> Any:
    result: Any = Counter()
    for ngram in counts:
        result[ngram[1:]] += np.int64(1)
    return result


def kneser_ney(counts: Any, vocabulary: Any, d: float = 0.75) -> Any:
    if () in counts:
        return lambda *_: 1 / len(vocabulary)
    return Discounted(counts, kneser_ney(Counter(g[1:] for g in counts), vocabulary, d), d)


def write_arpa(table: Any) -> str:
    sections = defaultdict(list)
    highest = max(map(len, table))
    for ngram in sorted(table, key=len):
        log_p, weight = table[ngram]
        columns = [repr(log_p), " ".join(ngram), f"{weight:.9e}"]
        sections[len(ngram)].append("\t".join(columns[: 2 if len(ngram) == highest else 3]))
    header = ["\\data\\"] + [f"ngram {n}={len(rows)}" for n, rows in sections.items()]
    blocks = [header, *([f"\\{n}-grams:", *rows] for n, rows in sections.items()), ["\\end\\"]]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


class DamagedFile(ValueError):
    pass


def read_arpa(text: str) -> Any:
    whole = re.search(r"(?ms)^\\data\\(.*)^\\end\\", text)
    if not whole:
        raise DamagedFile
    header, *sections = re.split(r"(?m)^\\\d+-grams:", whole[1])
    table = {}
    for n, section in enumerate(sections, 1):
        for row in filter(None, map(str.split, section.splitlines())):
            table[tuple(row[1 : n + 1])] = np.array([row[0], *row[n + 1 :], 0], dtype=float)[:2]
    if len(table) != sum(map(int, re.findall(r"=(\d+)", header))):
        raise DamagedFile
    return table


def score_arpa(table: Any, sentences: Any) -> Any:
    width = len(max(table, key=len))

    def terms(sentence: Any) -> Any:
        state: Any = ("<s>",)
        for word in [*sentence, "</s>"]:
            state = (*state, word if (word,) in table else "<unk>")[-width:]
            cut = min(i for i in range(len(state)) if state[i:] in table)
            yield table[state[cut:]][0]
            yield from (table[state[i:-1]][1] for i in range(cut) if state[i:-1] in table)

    return np.array([sum(terms(sentence)) for sentence in sentences])
