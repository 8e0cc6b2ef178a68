"""Neural language models beside Kneser-Ney, and neural taggers beside the baseline."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from nlpkit import corpus_path, networks, read_conllu
from solutions import neural
from solutions.backoff import kneser_ney
from solutions.ngrams import count_ngrams

from . import Figure, austen

Ids = list[list[int]]
HISTORY = [-3, -2, -1]
NEIGHBOURS = [-1, 0, 1]
TENTHS = [i / 10 for i in range(11)]
LEAST_GAIN = 0.1


def measure() -> Iterator[Figure]:
    yield from language_models()
    yield from taggers()


def language_models() -> Iterator[Figure]:
    """Pride and Prejudice in order: 80% to train, 10% for all choices, and 10% to test."""
    novel = austen.read(austen.PRIDE)
    cut, end = len(novel) * 8 // 10, len(novel) * 9 // 10
    parts = novel[:cut], novel[cut:end], novel[end:]
    vocabulary, (train, dev, test) = austen.close_vocabulary(*parts, min_count=3)
    yield "Vocabulary of the language models", len(vocabulary), None

    counts = {n: count_ngrams(train, n) for n in (3, 4)}

    def tuned(n: int, d: float) -> tuple[float, int, float, list[np.ndarray]]:
        model = kneser_ney(counts[n], vocabulary, d)
        scores = [np.array(austen.probabilities(model, text, n)) for text in (dev, test)]
        return austen.perplexity(scores[0]), n, d, scores

    _, n, d, (ngram_dev, ngram_test) = min(tuned(n, d) for n in counts for d in (0.75, 0.85, 0.95))
    alone = austen.perplexity(ngram_test)
    yield f"Kneser-Ney (order {n}, d = {d}): test perplexity", alone, None

    ids = networks.WordIds(train, min_count=1)
    train_ids, dev_ids, test_ids = ([ids.encode(s) for s in text] for text in (train, dev, test))
    for name, fit in ("Bengio", fit_bengio), ("Elman", fit_elman):
        predict = fit(train_ids, len(ids))
        on_dev, on_test = (np.concatenate([predict(s) for s in t]) for t in (dev_ids, test_ids))
        weight, _ = neural.best_mixture(on_dev, ngram_dev, TENTHS)
        _, mixed = neural.best_mixture(on_test, ngram_test, [weight])
        yield f"{name}: test perplexity", austen.perplexity(on_test), None
        yield f"{name} at weight {weight} with Kneser-Ney: test perplexity", mixed, None
        yield f"{name} mixture: perplexity below Kneser-Ney alone", alone - mixed, LEAST_GAIN


def fit_bengio(sentences: Ids, size: int) -> Callable[[list[int]], np.ndarray]:
    ended = [[*sentence, neural.BOUNDARY] for sentence in sentences]
    windows = np.concatenate([neural.make_windows(words, HISTORY) for words in ended])
    examples = [(*b, 1e-5) for b in networks.batches(windows, [w for s in ended for w in s])]
    start = networks.window_parameters(size, size, len(HISTORY))
    params, _ = networks.train(neural.window_loss, start, examples, epochs=3)

    def predict(sentence: list[int]) -> np.ndarray:
        words = [*sentence, neural.BOUNDARY]
        scores = neural.window_scores(params, neural.make_windows(words, HISTORY))
        return np.exp(scores[np.arange(len(words)), words] - np.logaddexp.reduce(scores, axis=1))

    return predict


def fit_elman(sentences: Ids, size: int) -> Callable[[list[int]], np.ndarray]:
    examples = [([neural.BOUNDARY, *s], [*s, neural.BOUNDARY]) for s in sentences]
    start = networks.elman_parameters(size, size)
    # At the default rate, another processor's rounding alone moves the perplexity by a tenth.
    params, _ = networks.train(neural.elman_loss, start, examples, epochs=2, rate=0.07)
    return lambda sentence: neural.elman_probabilities(params, sentence)


def taggers(part: str = "test") -> Iterator[Figure]:
    """UPOS on en_ewt. Words seen once in training are replaced by their spelling class."""
    train, test = (read_conllu(corpus_path(f"en_ewt-ud-{p}.conllu")) for p in ("train", part))
    words, test_words = ([[word for word, _ in s] for s in text] for text in (train, test))
    ids = networks.WordIds(words, 2, networks.spelling_class)
    tags = sorted({tag for sentence in train for _, tag in sentence})
    inputs, test_inputs = ([ids.encode(s) for s in text] for text in (words, test_words))
    targets = [[tags.index(tag) for _, tag in sentence] for sentence in train]
    all_targets = [tag for sentence in targets for tag in sentence]
    gold = [tags.index(tag) for sentence in test for _, tag in sentence]

    def accuracy(guesses: list[int] | np.ndarray) -> float:
        return 100 * float(np.mean(np.equal(guesses, gold)))

    plain = accuracy(most_frequent_tags(words, all_targets, test_words))
    # The networks see spelling classes, so the baseline to beat sees them too.
    baseline = accuracy(most_frequent_tags(inputs, all_targets, test_inputs))
    yield "Most frequent tag: accuracy (%)", plain, None
    yield "Most frequent tag with spelling classes: accuracy (%)", baseline, None

    windows, test_windows = (
        np.concatenate([neural.make_windows(s, NEIGHBOURS) for s in text])
        for text in (inputs, test_inputs)
    )
    start = networks.window_parameters(len(ids), len(tags), len(NEIGHBOURS))
    params, _ = networks.train(neural.window_loss, start, networks.batches(windows, all_targets), 2)
    guesses = neural.window_scores(params, test_windows).argmax(axis=1)
    yield "Feed-forward tagger: accuracy (%)", accuracy(guesses), None

    start = networks.elman_parameters(len(ids), len(tags), embedding=16, hidden=32)
    examples = list(zip(inputs, targets, strict=True))
    params, _ = networks.train(neural.elman_loss, start, examples, epochs=2)
    states = np.concatenate([neural.elman_states(params, s) for s in test_inputs])
    recurrent = accuracy((states @ params["U"] + params["c"]).argmax(axis=1))
    yield "Elman tagger: accuracy (%)", recurrent, None
    yield (
        "Elman tagger: points above the better baseline",
        recurrent - max(plain, baseline),
        LEAST_GAIN,
    )


def most_frequent_tags(
    train: austen.Sentences | Ids, tags: list[int], test: austen.Sentences | Ids
) -> list[int]:
    seen: dict[object, Counter[int]] = defaultdict(Counter)
    for word, tag in zip((word for sentence in train for word in sentence), tags, strict=True):
        seen[word][tag] += 1
    overall = Counter(tags)
    return [seen.get(word, overall).most_common(1)[0][0] for sentence in test for word in sentence]
