"""Accuracy of the reference taggers on en_ewt: universal tags, from the train to the test file."""

from collections.abc import Iterator

from nlpkit import corpus_path, read_conllu
from solutions import tagging, viterbi

from . import Figure


def measure() -> Iterator[Figure]:
    """(label, percent of tokens tagged right, the least acceptable percent)."""
    train = read_conllu(corpus_path("en_ewt-ud-train.conllu"))
    test = read_conllu(corpus_path("en_ewt-ud-test.conllu"))
    sentences = [[word for word, _ in sentence] for sentence in test]
    gold = [[tag for _, tag in sentence] for sentence in test]

    def percent(predicted: list[list[str]]) -> float:
        return 100 * viterbi.accuracy(gold, predicted)

    tags = iter(viterbi.most_frequent_tags(train, [word for words in sentences for word in words]))
    baseline = [[next(tags) for _ in words] for words in sentences]
    yield "Most frequent tag, accuracy (%)", percent(baseline), None
    yield "Bigram HMM, accuracy (%)", percent(viterbi.tag_sentences(train, sentences)), 87.6
    yield "Trigram HMM, accuracy (%)", percent(tagging.trigram_tagger(train, sentences)), 92.4
