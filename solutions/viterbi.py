"""Part-of-speech tagging with a hidden Markov model and the Viterbi algorithm."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from nlpkit import Tagged


def log2(probabilities: np.ndarray | float) -> np.ndarray:
    """Given: the base-2 logarithm of a number or an array. 0 gives -inf, without a warning."""
    with np.errstate(divide="ignore"):
        return np.log2(probabilities)


def most_frequent_tags(train: list[Tagged], words: list[str]) -> list[str]:
    """For each of `words`, the tag that it has most often in `train`.

    An unknown word gets the tag that has the most tokens of all. Any best one may win a tie.
    """
    ### BEGIN SOLUTION
    overall: Counter[str] = Counter()
    by_word: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in train:
        for word, tag in sentence:
            overall[tag] += 1
            by_word[word][tag] += 1
    return [by_word.get(word, overall).most_common(1)[0][0] for word in words]
    ### END SOLUTION


def accuracy(gold: list[list[str]], predicted: list[list[str]]) -> float:
    """The share of all tokens, from 0 to 1, whose predicted tag is the gold one."""
    ### BEGIN SOLUTION
    hits = [
        gold_tag == predicted_tag
        for sentence in zip(gold, predicted, strict=True)
        for gold_tag, predicted_tag in zip(*sentence, strict=True)
    ]
    return sum(hits) / len(hits)
    ### END SOLUTION


def estimate_hmm(
    train: list[Tagged], tags: list[str], words: list[str]
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """(initial, transition, emission, final), in the order of `tags` and `words`.

    initial[s]       = c(<s>, s) / number of sentences      shape (S,)
    transition[r, s] = c(r, s) / c(r)                       shape (S, S)
    emission[s, w]   = c(w tagged s) / c(s)                 shape (S, V)
    final[s]         = c(s, </s>) / c(s)                    shape (S,)
    """
    ### BEGIN SOLUTION
    state_of = {tag: s for s, tag in enumerate(tags)}
    column_of = {word: w for w, word in enumerate(words)}
    starts, ends = np.zeros(len(tags)), np.zeros(len(tags))
    moves, emitted = np.zeros((len(tags), len(tags))), np.zeros((len(tags), len(words)))
    for sentence in train:
        states = [state_of[tag] for _, tag in sentence]
        starts[states[0]] += 1
        ends[states[-1]] += 1
        for previous, state in pairwise(states):
            moves[previous, state] += 1
        for word, tag in sentence:
            emitted[state_of[tag], column_of[word]] += 1
    totals = emitted.sum(axis=1)
    return starts / len(train), moves / totals[:, None], emitted / totals[:, None], ends / totals
    ### END SOLUTION


def path_score(
    initial: np.ndarray,
    transition: np.ndarray,
    emission: np.ndarray,
    observations: list[int],
    path: list[int],
) -> float:
    """log2 P(path, observations): -inf if that is impossible, and 0.0 if both are empty.

    P = initial[path[0]] * product of transition[path[t - 1], path[t]]
                         * product of emission[path[t], observations[t]]
    """
    ### BEGIN SOLUTION
    if not observations:
        return 0.0
    start = log2(initial[path[0]])
    moves = log2(transition[path[:-1], path[1:]]).sum()
    emitted = log2(emission[path, observations]).sum()
    return float(start + moves + emitted)
    ### END SOLUTION


def fill_trellis(
    initial: np.ndarray, transition: np.ndarray, emission: np.ndarray, observations: list[int]
) -> tuple[np.ndarray, np.ndarray]:
    """(scores, back), both shaped (T, S), for T >= 1 observations o.

    scores[0, s] = log2 initial[s] + log2 emission[s, o[0]]
    scores[t, s] = max over r of (scores[t - 1, r] + log2 transition[r, s]) + log2 emission[s, o[t]]
    back[t, s]   = an r that reaches this maximum; any integer if t = 0 or scores[t, s] = -inf
    """
    ### BEGIN SOLUTION
    moves = log2(transition)
    emitted = log2(emission[:, observations].T)
    scores = np.zeros(emitted.shape)
    back = np.zeros(emitted.shape, dtype=int)
    scores[0] = log2(initial) + emitted[0]
    for t in range(1, len(observations)):
        arrivals = scores[t - 1][:, None] + moves  # from the row's state to the column's
        back[t] = arrivals.argmax(axis=0)
        scores[t] = arrivals.max(axis=0) + emitted[t]
    return scores, back
    ### END SOLUTION


def viterbi(
    initial: np.ndarray, transition: np.ndarray, emission: np.ndarray, observations: list[int]
) -> tuple[list[int], float]:
    """A best path and its log2 probability; ([], 0.0) for no observations.

    The arrays hold probabilities, shaped (S,), (S, S) from row to column, and (S, V).
    Raises ValueError if no path is possible.
    """
    ### BEGIN SOLUTION
    if not observations:
        return [], 0.0
    scores, back = fill_trellis(initial, transition, emission, observations)
    best = float(scores[-1].max())
    if best == -np.inf:
        raise ValueError("No path can produce these observations.")
    path = [int(scores[-1].argmax())]
    for pointers in back[:0:-1]:
        path.append(int(pointers[path[-1]]))
    return path[::-1], best
    ### END SOLUTION


def viterbi_with_end(
    initial: np.ndarray,
    transition: np.ndarray,
    emission: np.ndarray,
    final: np.ndarray,
    observations: list[int],
) -> tuple[list[int], float]:
    """Like `viterbi`, but each path's probability is also multiplied by final[its last state]."""
    ### BEGIN SOLUTION
    if not observations:
        return [], 0.0
    # Give each position a column of its own. Stopping is then part of the last emission.
    columns = emission[:, observations]
    columns[:, -1] *= final
    return viterbi(initial, transition, columns, list(range(len(observations))))
    ### END SOLUTION


def tag_sentences(
    train: list[Tagged],
    sentences: list[list[str]],
    lambda_1: float = 0.95,
    vocab_size: int = 1_000_000,
) -> list[list[str]]:
    """The best tags for each sentence, under the HMM of `train` with its end state.

    Only emissions are smoothed: P(w | s) = lambda_1 * P_ML(w | s) + (1 - lambda_1) / vocab_size.
    """
    ### BEGIN SOLUTION
    tags = sorted({tag for sentence in train for _, tag in sentence})
    known = {word for sentence in train for word, _ in sentence}
    words = sorted(known.union(*sentences))
    column_of = {word: w for w, word in enumerate(words)}
    initial, transition, emission, final = estimate_hmm(train, tags, words)
    smoothed = lambda_1 * emission + (1 - lambda_1) / vocab_size
    tagged = []
    for sentence in sentences:
        columns = smoothed[:, [column_of[word] for word in sentence]]
        path, _ = viterbi_with_end(initial, transition, columns, final, list(range(len(sentence))))
        tagged.append([tags[state] for state in path])
    return tagged
    ### END SOLUTION
