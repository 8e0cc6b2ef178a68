"""Findings as the grader gives them, and where they may and may not go."""

import json
from types import SimpleNamespace

import pytest

from autograder.intake import from_source
from autograder.reports.code import excerpts
from autograder.reports.junit import to_junit
from autograder.reports.markdown import to_markdown
from autograder.reports.pages import render_from
from autograder.reports.terminal import to_text
from tests.support import run_cli, solution

REFERENCE = solution("unigram")
BRACKETS = f"""{REFERENCE}
def word_probability(model, word, lambda_1=0.95, vocab_size=1_000_000):
    known = model.get(word, 0)  # <script>
    return lambda_1 * known + 1 - lambda_1 / vocab_size
"""
MENDED = "(1 - lambda_1)"
LAST_LINE = len(BRACKETS.splitlines())


@pytest.fixture(scope="module")
def brackets(grade_source):
    return grade_source("unigram", BRACKETS, ["word_probability"])


@pytest.fixture
def graded(grade_source):
    def grade(task, code, id="unigram"):
        [result] = grade_source(id, f"{solution(id)}\n{code}", [task]).tasks
        return result

    return grade


def test_the_line_is_found_and_no_report_shows_the_edit(brackets):
    [finding] = brackets.tasks[0].findings
    assert (finding.kind, finding.lines, finding.source) == ("line", [LAST_LINE], "unigram.py")
    assert MENDED in finding.edit
    for report in (
        brackets.tasks[0].feedback,
        *(f(brackets) for f in (to_text, to_markdown, to_junit)),
    ):
        assert f"line {LAST_LINE}" in report
        assert MENDED not in report
    assert MENDED in to_text(brackets, show_edits=True)


def test_the_page_marks_the_line_and_escapes_the_code(brackets, tmp_path):
    code = [SimpleNamespace(name="unigram.py", text=BRACKETS)]
    [(_, lines)] = excerpts(brackets.tasks[0].findings, code)
    assert [is_marked for *_, is_marked in lines] == [False, False, True]
    (tmp_path / "page.html").write_text(
        '{% import "parts.html" as parts %}{{ parts.findings(task, code) }}'
    )
    page = "".join(render_from(tmp_path, "page.html", task=brackets.tasks[0], code=code))
    assert f'<mark data-line="{LAST_LINE}">    return lambda_1' in page
    assert "<script>" not in page
    assert MENDED not in page


def test_explaining_repeats_and_changes_no_score(brackets, grader_for):
    grader, submission = grader_for("unigram"), from_source("unigram", BRACKETS)
    assert grader.grade(submission, ["word_probability"]) == brackets
    [plain] = grader.grade(submission, ["word_probability"], explain=False).tasks
    assert (plain.checks, plain.findings) == (brackets.tasks[0].checks, [])


def test_two_catalogued_mistakes_in_one_expression_are_both_named(graded):
    task = graded(
        "count_words",
        "def count_words(lines):\n"
        "    return Counter(w for line in lines for w in line.lower().split() + [r'<\\s>'])",
    )
    assert task.mistake is None
    assert [finding.kind for finding in task.findings] == ["mistake", "mistake"]
    assert "letter case" in task.feedback
    assert "end symbol" in task.feedback


def test_a_mistake_that_raises_is_known_when_it_gives_nan(grade_source):
    source = (
        f"{solution('perplexity')}\nimport numpy as np\ndef entropy(distribution):\n"
        "    return float(-sum(p * np.log2(p) for p in distribution.values()))"
    )
    [task] = grade_source("perplexity", source, ["entropy"]).tasks
    assert [finding.kind for finding in task.findings] == ["mistake", "line"]
    assert "A probability of 0 breaks" in task.feedback


def test_a_crash_that_no_edit_mends_points_to_its_line(graded):
    task = graded("read_model", "def read_model(text):\n    return json.loads(text)")
    [finding] = task.findings
    assert finding.lines == [len(REFERENCE.splitlines()) + 3]
    assert "NameError" in finding.text


@pytest.mark.long
def test_an_endless_loop_has_its_line_found(graded):
    task = graded(
        "count_words",
        "def count_words(lines):\n    words, i = [], 0\n    while i < len(lines):\n"
        "        words = words * (i > 0) + lines[i].split() + [EOS]\n"
        "    i += 1\n    return Counter(words)",
    )
    assert "too slow" in task.failure.message
    assert "`i += 1` is in the wrong block" in task.findings[0].text


def test_an_unread_argument_is_named(graded):
    task = graded(
        "word_probability",
        "def word_probability(model, word, lambda_1=0.95, vocab_size=1_000_000):\n"
        "    return lambda_1 * model.get(word, 0) + math.sin(len(word))",
    )
    assert "`vocab_size` has no effect" in task.feedback


@pytest.mark.parametrize("value", ["{10**5000: 1}", "{(10**5000,): [10**5000]}"])
def test_a_hostile_value_is_explained_to_the_end(graded, value):
    task = graded("count_words", f"def count_words(lines):\n    return {value}")
    assert (task.score, task.remarks) == (0, [])
    assert "bits" in task.failure.actual


def test_a_listed_input_is_shrunk(graded):
    task = graded(
        "count_words",
        "def count_words(lines):\n"
        "    return Counter(w for line in lines[:30] for w in [*line.split(), EOS])",
    )
    assert len(task.failure.input) < 600
    assert "270 more" not in task.failure.input


@pytest.mark.long
def test_json_holds_the_edit_only_on_request(tmp_path):
    (tmp_path / "unigram.py").write_text(BRACKETS)

    def tasks(*flags):
        run = run_cli("grade", "unigram", tmp_path, "--json", "--allow-unconfined", *flags)
        return {task["name"]: task for task in json.loads(run.stdout)["tasks"]}

    usual, shown, plain = tasks(), tasks("--show-edits"), tasks("--no-explain")
    assert [name for name, task in usual.items() if task["findings"]] == ["word_probability"]
    assert MENDED not in json.dumps(usual)
    assert MENDED in shown["word_probability"]["findings"][0]["edit"]
    assert [task["score"] for task in plain.values()] == [task["score"] for task in usual.values()]
    assert not any(task["findings"] for task in plain.values())


def test_an_invalid_answer_is_not_taken_for_another_invalid_one(corpus, grade_source):
    corpus("en_ewt-ud-train.conllu")
    numbers = solution("viterbi").replace("[tags[state] for state in path]", "list(path)")
    [task] = grade_source("viterbi", numbers, ["tag_sentences"]).tasks
    assert task.status == "failed"
    assert task.mistake is None
    assert "</s>" not in " ".join(finding.text for finding in task.findings)


def test_a_second_edit_never_quotes_what_the_first_one_wrote(grade_source):
    source = solution("smoothing") + (
        "\ndef add_k(counts, vocabulary, k=1.0):\n    V, ch = len(vocabulary), Counter()\n"
        "    for gram, c in counts.items():\n        ch[gram[:-1]] += c\n"
        "    def model(word, context):\n"
        "        return (counts.get(context + (word,), 0) + k) / (ch[context] + k + V)\n"
        "    return model\n"
    )
    [task] = grade_source("smoothing", source, ["add_k"]).tasks
    assert task.findings
    assert not any("* V" in finding.text for finding in task.findings)


def test_drawing_only_what_is_impossible_names_no_mistake(grade_source):
    joined = "\n_right = walk_chain\ndef walk_chain(*args):\n    return ' '.join(_right(*args))\n"
    [task] = grade_source("generation", solution("generation") + joined, ["walk_chain"]).tasks
    assert task.status == "failed"
    assert "mistake" not in [finding.kind for finding in task.findings]


def test_a_scrap_of_text_that_two_tasks_share_names_no_mistake(corpus, grade_source):
    corpus("pride-and-prejudice.txt")
    source = solution("perplexity")
    start = source.index("def perplexity_by_order")
    short = source[:start] + source[start:].replace("len(sentence) + 1", "len(sentence)")
    [task] = grade_source("perplexity", short, ["perplexity_by_order"]).tasks
    assert task.findings
    assert "Your N" not in task.feedback


def test_a_symbol_that_only_works_round_a_fault_is_not_blamed(corpus, grade_source):
    corpus("pride-and-prejudice.txt")
    code = """
def perplexity_by_order(train, test, orders, k=0.01):
    vocab = {EOS, UNK}
    vocab.update(*train)
    curve = {}
    for n in orders:
        padded = [[BOS] * (n - 1) + s + [EOS] for s in train]
        grams = Counter(tuple(p[i : i + n]) for p in padded for i in range(len(p) - n + 1))
        totals = Counter(gram[:-1] for gram in grams.elements())

        def model(word, context):
            gram = tuple(w if w in vocab else UNK for w in (*context, word))
            return (grams[gram] + k) / (totals[gram[:-1]] + k * len(vocab))

        curve[n] = perplexity(model, test, n)
    return curve
"""
    source = solution("perplexity") + code
    [task] = grade_source("perplexity", source, ["perplexity_by_order"]).tasks
    assert task.status == "failed"
    assert "not the right text or symbol" not in task.feedback


def test_a_factor_that_only_keeps_powers_in_range_is_not_called_a_base(graded):
    code = """
def reshape(distribution, temperature=1.0, k=None):
    top = sorted(distribution, key=distribution.get, reverse=True)[:k]
    share = sum(distribution[word] for word in top)
    weights = {word: (distribution[word] / share) ** (1 / temperature) for word in top}
    return {word: weight / sum(weights.values()) for word, weight in weights.items()}
"""
    task = graded("reshape", code, "generation")
    assert task.findings
    assert not any("base" in finding.text for finding in task.findings)


@pytest.mark.long
def test_a_part_that_some_cases_need_is_not_said_not_to_belong(graded):
    code = """
def log_softmax(scores):
    top = scores.max(axis=-1, keepdims=True)
    total = (2.0 ** (scores - top)).sum(axis=-1, keepdims=True)
    return scores - np.log2(total)
"""
    task = graded("log_softmax", code, "discriminative")
    assert "`top` spoils some results" in task.findings[0].text


@pytest.mark.long
def test_an_edit_that_fills_the_judges_memory_ends_only_the_search_for_edits(graded):
    code = """
def sentence_log_probability(model, sentence, n):
    history, bits = [BOS] * (n - 1), 0.0
    for word in sentence:
        if not (p := model(word, tuple(history))):
            return -math.inf
        bits += math.log2(p)
        history.insert(0, word)
        history.pop()
    return bits
"""
    task = graded("sentence_log_probability", code, "perplexity")
    assert "You do not score </s>" in task.findings[0].text
    assert not task.remarks


@pytest.mark.long
def test_an_edit_that_only_happens_to_copy_an_argument_is_not_blamed(graded):
    code = """
def crf_forward(emission, transition):
    alpha = emission
    alpha[0] = emission[0] + transition[START]
    for i in range(1, len(emission)):
        alpha[i] = emission[i] + np.logaddexp2.reduce(alpha[i - 1, :, None] + transition[:START])
    return alpha, float(np.log2(sum(2 ** alpha[-1])))
"""
    task = graded("crf_forward", code, "discriminative")
    assert "`emission` is not copied" in task.findings[0].text


@pytest.mark.long
def test_a_move_that_mends_only_one_word_sentences_is_not_reported(graded):
    code = """
def elman_states(params, inputs):
    h, states = np.zeros(len(params["R"])), []
    for word in inputs:
        incoming = params["E"][word] @ params["W"]
        for j in range(len(h)):
            total = incoming[j] + params["b"][j]
            for i in range(len(h)):
                total += h[i] * params["R"][i][j]
            h[j] = np.tanh(total)
        states.append(h.copy())
    return np.array(states)
"""
    task = graded("elman_states", code, "neural")
    assert task.status == "failed"
    assert not any(finding.edit for finding in task.findings)


@pytest.mark.long
def test_a_mistake_that_fits_only_the_first_wrong_answer_is_not_named(graded):
    code = """
def cache_model(lower, size, weight):
    def model(word, history):
        tokens = list(history)
        for token in tokens:
            if token == BOS:
                tokens.remove(token)
        if not (cache := tokens[-size:]):
            return lower(word, history)
        return weight * cache.count(word) / len(cache) + (1 - weight) * lower(word, history)

    return model
"""
    task = graded("cache_model", code, "context")
    assert "`tokens` loses items while this loop" in task.findings[0].text


@pytest.mark.long
def test_the_wrong_item_of_a_pair_is_not_said_to_need_a_slice(graded):
    code = """
def joint_and_conditional_entropy(joint):
    marginal = {}
    for pair, p in joint.items():
        marginal[pair[1]] = marginal.get(pair[1], 0) + p
    both = -sum(p * math.log(p) for p in joint.values() if p)
    return both, both + sum(p * math.log(p) for p in marginal.values() if p)
"""
    task = graded("joint_and_conditional_entropy", code, "perplexity")
    assert "`pair[1]` (and its like elsewhere) takes the wrong position" in task.findings[0].text
