"""Findings for faults that no small edit mends."""

import pytest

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


@pytest.mark.parametrize(
    ("id", "code", "said"),
    [
        ("unigram", CUT_AT_A_BLANK, "right ones for `text` up to its first empty or blank item"),
        ("viterbi", EACH_SENTENCE_APART, "once each item of `gold` is passed in alone"),
        ("ngrams", INSIDE_WORDS, "no part of each other"),
        ("ngrams", LATE_AND_WITHOUT_EMPTY_ONES, "as soon as it has occurred once. This accounts"),
    ],
    ids=["misread", "one by one", "spelling", "a mistake in part"],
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
