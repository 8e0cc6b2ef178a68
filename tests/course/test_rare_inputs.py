"""A fault that shows only on a rare kind of input costs points, and fails a public check."""

import pytest

from tests.course.public_checks import first_public_failure
from tests.course.wrapping import with_body

# (assignment, task, body). `right` is the reference's function.
FAULTS = {
    "<unk> as a symbol": (
        "ngrams",
        "pad",
        "return right([w for w in sentence if w != UNK], args[1])",
    ),
    "a word as a format": ("unigram", "write_model", "return right(model) % ()"),
    "a zero as no entry": (
        "unigram",
        "read_model",
        "return {w: p for w, p in right(text).items() if p}",
    ),
    "a tiny lead as a tie": (
        "generation",
        "guess_ranks",
        "rows = {h: {w: p and max(p, 1e-9) for w, p in r.items()} for h, r in table.items()}\n"
        "return right(rows, *args[1:])",
    ),
    "a mark as the end": (
        "generation",
        "generate",
        "words = right(*args)\nreturn words[: words.index('?') + 1] if '?' in words else words",
    ),
    "a part of a tag": (
        "viterbi",
        "accuracy",
        "return np.mean([p in g for pair in zip(*args) for g, p in zip(*pair)])",
    ),
    "the neighbour as the best": (
        "perplexity",
        "identify_language",
        "names = list(models)\nwins = [b for a, b in zip(names, names[1:]) "
        "if right({a: models[a], b: models[b]}, *args[1:]) == b]\nreturn [names[0], *wins][-1]",
    ),
    "an impossible end": (
        "perplexity",
        "sentence_log_probability",
        "return right(lambda w, h: model(w, h) or 0.5 * (w == EOS), *args[1:])",
    ),
    "a stop at a zero": (
        "smoothing",
        "interpolate",
        "model = right(*args)\nreturn lambda w, h: models[0](w, ()) and model(w, h)",
    ),
    "an empty first sentence": (
        "tagging",
        "tag_scores",
        "return right(*args) if gold and gold[0] else {}",
    ),
    "scores that are all 0": (
        "discriminative",
        "greedy_decode",
        "return right(*args) if emission.any() else []",
    ),
    "a floor on a probability": (
        "neural",
        "elman_probabilities",
        "return np.maximum(right(*args), 1e-12)",
    ),
    "six digits of a weight": (
        "backoff",
        "write_arpa",
        "return right({g: (p, float(f'{w:g}')) for g, (p, w) in table.items()})",
    ),
    "a last count as all counts": (
        "backoff",
        "katz",
        "model, k = right(*args), [*args, 5][2]\n"
        "rows = {h: [*row.values()] for h, row in by_context(counts).items()}\n"
        "odd = {h for h, row in rows.items() if min(row[0], row[-1]) > k >= min(row)}\n"
        "return lambda word, context: model(word, context) * (1 - 0.1 * (context in odd))",
    ),
    "the latest pruned model": (
        "context",
        "pruned_model",
        "global latest\nlatest, kept = right(*args)\nreturn lambda *asked: latest(*asked), kept",
    ),
}
# A model that the function makes for its own use, as `katz` does, is left alone.
LATEST_MODEL = """global latest, depth
depth = globals().get("depth", 0) + 1
model = latest = right(*args)
depth -= 1
return model if depth else lambda *asked: latest(*asked)"""
MAKERS = {
    "smoothing": ["interpolate"],
    "backoff": ["katz", "absolute_discounting", "kneser_ney"],
    "context": ["skip_model", "class_bigram", "cache_model", "topic_mixture"],
    "tagging": ["train_lexicon"],
}
FAULTS |= {f"the latest {task}": (id, task, LATEST_MODEL) for id in MAKERS for task in MAKERS[id]}


@pytest.mark.long
@pytest.mark.parametrize("name", FAULTS)
def test_it_costs_points_and_fails_a_public_check(grade_source, name):
    id, task, body = FAULTS[name]
    source = with_body(id, task, body)
    [graded] = grade_source(id, source, [task]).tasks
    assert 0 < graded.score < graded.max_score
    assert first_public_failure(id, source, task)
