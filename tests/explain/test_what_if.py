"""Findings for faults that no small edit mends."""

import pytest

from autograder.common.explain.wording import FAILS_ALIKE
from tests.support import solution

CUT_AT_A_BLANK = """
def read_model(text):
    rows = text.split("\\n")
    end = next((i for i, row in enumerate(rows) if not row.strip()), None)
    return {word: float(p) for word, p in map(str.split, rows[:end])}
"""
EACH_SENTENCE_APART = """
def accuracy(gold, predicted):
    import statistics
    shares = [np.mean(np.array(g) == np.array(p)) for g, p in zip(gold, predicted) if g]
    return statistics.median(shares)
"""
INSIDE_WORDS = """
def replace_unknown(sentences, vocabulary):
    result = []
    for sentence in sentences:
        line = " ".join(sentence)
        for word in sorted(set(sentence) - vocabulary):
            line = line.replace(word, UNK)
        result.append(line.split())
    return result
"""
LATE_AND_WITHOUT_EMPTY_ONES = """
def replace_first_occurrences(sentences):
    known, out = set(), []
    for s in sentences:
        if s:
            out.append([w if w in known else UNK for w in s])
            known |= set(s)
    return out
"""
THREE_ORDERS = """
def pad(sentence, n):
    return {1: [], 2: [BOS]}.get(n, [BOS, BOS]) + sentence + [EOS]
"""


@pytest.mark.parametrize(
    ("id", "code", "said"),
    [
        ("unigram", CUT_AT_A_BLANK, "right ones for `text` up to its first empty or blank item"),
        ("viterbi", EACH_SENTENCE_APART, "once each item of `gold` is passed in alone"),
        ("ngrams", INSIDE_WORDS, "no part of each other"),
        ("ngrams", LATE_AND_WITHOUT_EMPTY_ONES, "as soon as it has occurred once. This accounts"),
        ("ngrams", THREE_ORDERS, "right for `n` from 1 to 3, and wrong from 4"),
    ],
    ids=["misread", "one by one", "spelling", "a mistake in part", "a threshold"],
)
def test_the_cause_is_found(grade_source, id, code, said):
    name = code.partition("def ")[2].partition("(")[0]
    [task] = grade_source(id, solution(id) + code, [name]).tasks
    assert said in " ".join(finding.text for finding in task.findings)


def test_a_fault_on_every_input_gets_no_cause(grade_source):
    code = (
        "\ndef train_unigram(ls):\n    return {w: math.sin(len(w)) ** 2 for w in count_words(ls)}"
    )
    [task] = grade_source("unigram", solution("unigram") + code, ["train_unigram"]).tasks
    assert (task.status, task.findings) == ("failed", [])


@pytest.mark.long
@pytest.mark.parametrize(
    "smoothed",
    [
        "np.where(emission.any(axis=0), lambda_1 * emission, (1 - lambda_1) / vocab_size)",
        "lambda_1 * emission + (1 - lambda_1) / len({word for s in train for word, _ in s})",
        "lambda_1 * emission + (1 - lambda_1) / vocab_size",
    ],
)
def test_a_mistake_of_another_function_is_not_named_on_a_few_choices(
    corpus, grade_source, smoothed
):
    corpus("en_ewt-ud-train.conllu")
    code = """
def tag_sentences(train, sentences, lambda_1=0.95, vocab_size=1_000_000):
    tags = sorted({tag for s in train for _, tag in s}, reverse=True)
    words = sorted({word for s in train for word, _ in s}.union(*sentences))
    column = {word: j for j, word in enumerate(words)}
    initial, transition, emission, _ = estimate_hmm(train, tags, words)
    table = SMOOTHED
    parts = (table[:, [column[word] for word in s]] for s in sentences)
    paths = (viterbi(initial, transition, part, list(range(part.shape[1])))[0] for part in parts)
    return [[tags[state] for state in path] for path in paths]
""".replace("SMOOTHED", smoothed)
    [task] = grade_source("viterbi", solution("viterbi") + code, ["tag_sentences"]).tasks
    assert task.status == "failed"
    assert "`final` itself" not in task.feedback


def test_an_argument_that_works_in_passing_cases_is_not_said_to_have_no_effect(grade_source):
    code = """
def build_vocabulary(sentences, min_count=2):
    counts = Counter(word for sentence in sentences for word in sentence)
    repeated = [word for word, count in counts.items() for _ in range(count // 2)]
    return {word for word in repeated if counts[word] >= min_count} | {EOS, UNK}
"""
    [task] = grade_source("ngrams", solution("ngrams") + code, ["build_vocabulary"]).tasks
    assert task.status == "failed"
    assert not any("has no effect" in finding.text for finding in task.findings)


def test_a_mistake_that_few_plain_values_fit_is_offered_as_one_of_several(grade_source):
    code = """
def most_frequent_tags(train, words):
    pairs = [pair for sentence in train for pair in sentence]
    best = {w: Counter(t for v, t in pairs if v == w).most_common(1)[0][0] for w, _ in pairs}
    return [best.get(word, Counter(best.values()).most_common(1)[0][0]) for word in words]
"""
    [task] = grade_source("viterbi", solution("viterbi") + code, ["most_frequent_tags"]).tasks
    assert task.findings[0].text == FAILS_ALIKE + task.hint
