"""A near miss keeps a share of its task, and a fault that is easy to overlook still costs one."""

import re

import pytest

from tests.course.public_checks import first_public_failure
from tests.course.wrapping import with_body

JOINED_ENDING = """
texts = [" ".join(ngram) for ngram in counts]
return {g[1:]: sum(text.endswith(" ".join(g[1:])) for text in texts) for g in counts}
"""
COUNTED_IN_THE_TEXT = """
min_count = args[1] if args[1:] else 2
text = " ".join(word for sentence in sentences for word in sentence)
return {word for word in text.split() if text.count(word) >= min_count} | {EOS, UNK}
"""
JOINED_CONTEXT = """
def model(word, context):
    total = sum(c for g, c in counts.items() if "".join(g[:-1]).endswith("".join(context)))
    return counts.get((*context, word), 0) / total if total else 0.0
return model
"""
TYPE_AT_THE_END = """
spans = []
for i, tag in enumerate(tags):
    if tag[0] == "I" and i and tags[i - 1].endswith(tag[2:]):
        spans[-1] = (*spans[-1][:2], i + 1)
    elif tag != "O":
        spans.append((tag[2:], i, i + 1))
return spans
"""
LISTED = "lambda w, h: {}(w, list(h))"
FLOAT_PATH = "path, score = right(*args)\nreturn np.array(path, float), score"
SEEN_CONTEXTS_ONLY = """
model, seen = right(*args), by_context(args[0])
return lambda word, context: model(word, context) * (1 if context in seen else 0.5)
"""
FLOORED = """
models, text, n = args
floored = {name: lambda w, h, m=m: max(m(w, h), 1e-12) for name, m in models.items()}
return right(floored, text, n)
"""
SEEN_ON_EARLIER_CALLS = """
seen = globals().setdefault("SEEN", set())
return [[w if w in seen else seen.add(w) or UNK for w in sentence] for sentence in sentences]
"""
FLOAT_POINTERS = "scores, back = right(*args)\nreturn scores, back.astype(float)"
FLOAT_TAGS = "return np.array(right(*args), float)"
ONE_LIST_CONTEXT = f"return right({LISTED.format('args[0]')}, *args[1:])"
LIST_CONTEXTS = f"return right([(lambda m: {LISTED.format('m')})(m) for m in args[0]], args[1])"
LOWER_LIST_CONTEXT = f"return right(args[0], {LISTED.format('args[1]')}, *args[2:])"

# (assignment, task, body, the least share that it keeps). `right` is the reference's function.
NEAR_MISSES = {
    "a joined ending": ("backoff", "continuation_counts", JOINED_ENDING, 0.6),
    "a count in the joined text": ("ngrams", "build_vocabulary", COUNTED_IN_THE_TEXT, 0.5),
    "a joined context": ("smoothing", "mle", JOINED_CONTEXT, 0.3),
    "a type that ends another": ("tagging", "bio_spans", TYPE_AT_THE_END, 0.6),
    "a list context": ("perplexity", "sentence_log_probability", ONE_LIST_CONTEXT, 0.8),
    "a list context in a text": ("perplexity", "perplexity", ONE_LIST_CONTEXT, 0.7),
    "a list context in a mixture": ("smoothing", "interpolate", LIST_CONTEXTS, 0.8),
    "a list context below": ("backoff", "absolute_discounting", LOWER_LIST_CONTEXT, 0.8),
    "float pointers": ("viterbi", "fill_trellis", FLOAT_POINTERS, 0.9),
    "float states": ("viterbi", "viterbi", FLOAT_PATH, 0.8),
    "float states with an end": ("viterbi", "viterbi_with_end", FLOAT_PATH, 0.7),
    "float trigram states": ("tagging", "trigram_viterbi", FLOAT_PATH, 0.8),
    "float tags": ("discriminative", "viterbi_decode", FLOAT_PATH, 0.8),
    "float greedy tags": ("discriminative", "greedy_decode", FLOAT_TAGS, 0.6),
    "seen contexts only": ("backoff", "absolute_discounting", SEEN_CONTEXTS_ONLY, 0.8),
    "seen contexts of Katz": ("backoff", "katz", SEEN_CONTEXTS_ONLY, 0.5),
    "seen contexts of Kneser-Ney": ("backoff", "kneser_ney", SEEN_CONTEXTS_ONLY, 0.5),
    "a floor": ("perplexity", "identify_language", FLOORED, 0.7),
    "four decimals": ("perplexity", "entropy", "return round(right(*args), 4)", 0.5),
    "a set that is kept": ("ngrams", "replace_first_occurrences", SEEN_ON_EARLIER_CALLS, 0.2),
}
INTERNAL_NAME = re.compile(r"_graders_|<lambda>| object>|Input: +\w+$|other items", re.MULTILINE)


@pytest.mark.long
@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_keeps_a_share_and_fails_a_public_check(grade_source, name):
    id, task, body, share = NEAR_MISSES[name]
    source = with_body(id, task, body)
    [graded] = grade_source(id, source, [task]).tasks
    assert share * graded.max_score <= graded.score < graded.max_score
    assert not INTERNAL_NAME.search(graded.feedback)
    assert first_public_failure(id, source, task)


def test_a_floor_is_not_named_as_an_underflow(grade_source):
    source = with_body("perplexity", "identify_language", FLOORED)
    [graded] = grade_source("perplexity", source, ["identify_language"]).tasks
    assert (graded.status, graded.mistake) == ("failed", None)


def test_a_sampler_that_ignores_its_generator_is_shown_its_call(grade_source):
    body = "return right(distribution, globals().setdefault('OWN', np.random.default_rng(0)))"
    [graded] = grade_source("generation", with_body("generation", "sample", body), ["sample"]).tasks
    assert graded.failure.input == "sample({'heads': 0.5, 'tails': 0.5}, rng)"
    assert graded.failure.actual in ("['heads', 'tails']", "['tails', 'heads']")


def test_a_wrong_baseline_is_told_the_word(grade_source):
    source = with_body("viterbi", "most_frequent_tags", "return ['X'] * len(args[1])")
    [graded] = grade_source("viterbi", source, ["most_frequent_tags"]).tasks
    assert "the word 'a' gets 'X', but should get 'Y'" in graded.feedback
