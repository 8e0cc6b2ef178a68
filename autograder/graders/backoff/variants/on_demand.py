"""Works everything out when it is asked for, by scanning the counts. Lists stand for tuples."""

import functools
from collections import defaultdict
from typing import Any


def katz_discounts(counts: Any, k: int = 5) -> Any:
    n = list(counts.values()).count
    discounts = {}
    for r in range(k, 0, -1):
        try:
            adjusted = (r + 1) * (n(r + 1) / n(r))
            a = (k + 1) * (n(k + 1) / n(1))
            usable = a < adjusted / r < 1
        except ZeroDivisionError:
            usable = False
        discounts[r] = (adjusted / r - a) / (1 - a) if usable else 1 - 0.5 / r
    return discounts


def katz(counts: Any, vocabulary: Any, k: int = 5) -> Any:
    @functools.cache
    def distribution(context: Any) -> Any:
        level: Any = defaultdict(int)
        for ngram, count in counts.items():
            level[ngram[-len(context) - 1 :]] += count
        row = {ngram[-1]: count for ngram, count in level.items() if ngram[:-1] == context}
        below = distribution(context[1:]) if context else dict.fromkeys(vocabulary, 1)
        unseen = vocabulary - set(row)
        discounts = katz_discounts(dict(level), k) if unseen else {}
        total = sum(row.values()) + (bool(unseen) and all(r > k for r in row.values()))
        result = {word: r * discounts.get(r, 1) / total for word, r in row.items()}
        left, share = 1 - sum(result.values()), sum(below[word] for word in unseen)
        return result | {word: left * below[word] / share for word in unseen}

    return lambda word, context: distribution(context)[word]


def absolute_discounting(counts: Any, lower: Any, d: float = 0.75) -> Any:
    def probability(word: str, context: Any) -> Any:
        row = [count for ngram, count in counts.items() if ngram[:-1] == context]
        own = max(counts.get((*context, word), 0) - d, 0) / sum(row) if row else 0
        weight = d * len(row) / sum(row) if row else 1
        return own + weight * lower(word, context[1:])

    return probability


def continuation_counts(counts: Any) -> Any:
    before = defaultdict(set)
    for first, *rest in counts:
        before[tuple(rest)].add(first)
    return {ngram: len(words) for ngram, words in before.items()}


def kneser_ney(counts: Any, vocabulary: Any, d: float = 0.75) -> Any:
    levels = [counts]
    while len(min(levels[-1])) > 1:
        levels.append(continuation_counts(levels[-1]))

    def flat(word: str, context: Any) -> float:
        return 1 / len(vocabulary)

    return functools.reduce(lambda low, c: absolute_discounting(c, low, d), levels[::-1], flat)


def write_arpa(table: Any) -> str:
    orders = range(1, max(len(ngram) for ngram in table) + 1)
    text = "\n\\data\\\n"
    for n in orders:
        text += f"ngram {n}={sum(len(ngram) == n for ngram in table)}\n"
    for n in orders:
        text += f"\n\\{n}-grams:\n"
        for ngram in sorted(ngram for ngram in table if len(ngram) == n):
            text += f"{table[ngram][0]:.6f}\t" + " ".join(ngram)
            text += f"\t{table[ngram][1]:.6f}\n" if table[ngram][1] else "\n"
    return text + "\\end\\"


def read_arpa(text: str) -> Any:
    table: Any = {}
    sizes: list[int] = []
    section = None
    for line in map(str.strip, text.split("\n")):
        if line == "\\data\\":
            section = 0
        elif section is None or not line:
            continue
        elif line == "\\end\\" and len(table) == sum(sizes):
            return table
        elif line.startswith("\\"):
            section += 1
        elif section == 0:
            sizes.append(int(line.split("=")[1]))
        else:
            fields = [*line.split(), "0"]
            table[tuple(fields[1 : section + 1])] = [float(fields[0]), float(fields[section + 1])]
    raise ValueError("damaged file")


def score_arpa(table: Any, sentences: Any) -> Any:
    longest = max(len(ngram) for ngram in table)
    scores = []
    for sentence in sentences:
        history, score = ["<s>"], 0
        for word in [*sentence, "</s>"]:
            history.append(word if (word,) in table else "<unk>")
            ngram = tuple(history[-longest:])
            while ngram not in table:
                score += table.get(ngram[:-1], (0, 0))[1]
                ngram = ngram[1:]
            score += table[ngram][0]
        print("scored", sentence[:3], score)
        scores.append(score)
    return scores
