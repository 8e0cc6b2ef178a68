"""Plain loops and lists, None as the first back pointer, the last winner of a tie, debug prints."""

import math
from typing import Any


def lg(p: float) -> float:
    return math.log(p, 2) if p > 0 else -math.inf


def most_frequent_tags(train: Any, words: list[str]) -> list[str]:
    seen: dict[str, list[str]] = {}
    everything = []
    for sentence in train:
        for word, tag in sentence:
            seen.setdefault(word, []).append(tag)
            everything.append(tag)
    result = []
    for word in words:
        tags = seen.get(word, everything)
        result.append(max(sorted(set(tags), reverse=True), key=tags.count))
    return result


def accuracy(gold: Any, predicted: Any) -> float:
    right = total = 0
    for i in range(len(gold)):
        for j in range(len(gold[i])):
            total += 1
            if gold[i][j] == predicted[i][j]:
                right += 1
    print(right, "of", total)
    return right / total


def estimate_hmm(train: Any, tags: list[str], words: list[str]) -> Any:
    counts: dict[tuple[str, ...], int] = {}
    for sentence in train:
        previous = "<s>"
        for word, tag in [*sentence, ("", "</s>")]:
            for key in [("T", previous, tag), ("E", tag, word), ("C", previous)]:
                counts[key] = counts.get(key, 0) + 1
            previous = tag

    def p(kind: str, given: str, event: str) -> float:
        return counts.get((kind, given, event), 0) / counts["C", given]

    return [
        [p("T", "<s>", tag) for tag in tags],
        [[p("T", previous, tag) for tag in tags] for previous in tags],
        [[p("E", tag, word) for word in words] for tag in tags],
        [p("T", tag, "</s>") for tag in tags],
    ]


def path_score(start: Any, moves: Any, emit: Any, observations: list[int], path: list[int]) -> Any:
    score: float = 0
    for t, state in enumerate(path):
        score += lg(moves[path[t - 1]][state] if t else start[state])
        score += lg(emit[state][observations[t]])
    return score


def fill_trellis(start: Any, moves: Any, emit: Any, observations: list[int]) -> Any:
    states = range(len(start))
    scores = [[lg(start[s]) + lg(emit[s][observations[0]]) for s in states]]
    back: list[list[int | None]] = [[None for _ in states]]
    for word in observations[1:]:
        scores.append([-math.inf for _ in states])
        back.append([-1 for _ in states])
        for s in states:
            for r in states:
                score = scores[-2][r] + lg(moves[r][s]) + lg(emit[s][word])
                if score >= scores[-1][s]:
                    scores[-1][s], back[-1][s] = score, r
    return [scores, back]


def viterbi(start: Any, moves: Any, emit: Any, observations: list[int]) -> Any:
    print("decoding", len(observations), "words")
    return finish(start, moves, emit, [1.0] * len(start), observations)


def finish(start: Any, moves: Any, emit: Any, final: Any, observations: list[int]) -> Any:
    if len(observations) == 0:
        return [[], 0]
    scores, back = fill_trellis(start, moves, emit, observations)
    best, state = max((score + lg(final[s]), s) for s, score in enumerate(scores[-1]))
    if math.isinf(best):
        raise ValueError("impossible")
    path: list[int] = []
    for t in reversed(range(len(observations))):
        path.insert(0, state)
        state = back[t][state]
    return [path, best]


def viterbi_with_end(start: Any, moves: Any, emit: Any, final: Any, observations: list[int]) -> Any:
    return finish(start, moves, emit, final, observations)


def tag_sentences(train: Any, sentences: Any, lambda_1: float = 0.95, size: int = 10**6) -> Any:
    import numpy as np

    tags = list(dict.fromkeys(tag for sentence in train for _, tag in sentence))
    words = list(dict.fromkeys(word for sentence in train for word, _ in sentence))
    number = {word: i for i, word in enumerate(words)}
    start, moves, emit, final = map(np.array, estimate_hmm(train, tags, words))
    result = []
    for sentence in sentences:
        own = np.full((len(tags), len(sentence)), (1 - lambda_1) / size)
        for t, word in enumerate(sentence):
            if word in number:
                own[:, t] += lambda_1 * emit[:, number[word]]
        path = finish(start, moves, own, final, list(range(len(sentence))))[0]
        result.append([tags[state] for state in path])
    return result
