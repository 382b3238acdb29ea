from dataclasses import replace

import numpy as np
import pytest

from jogak.storage.errors import JogakWarning
from jogak.tasks.segmentation import aligner
from jogak.tasks.text.ko.phones import PHONES
from jogak.tasks.text.reading import Reading


def align(utterance, model):
    return aligner.align(utterance, PHONES, model, "combined")


def screened(utterances, model):
    return aligner.screen({one.id: align(one, model).measures for one in utterances})


def test_good_recordings_are_kept_and_trusted(sentences, models):
    utterances = [sentence.utterance for sentence in sentences]
    assert screened(utterances, models["combined"]) == {}
    assert min(align(one, models["combined"]).confidence.mean() for one in utterances) > 0.9


def test_swapped_texts_are_caught_among_ten_sentences(sentences, train):
    first, second, *rest = (sentence.utterance for sentence in sentences[:10])
    corpus = [replace(first, reading=second.reading), replace(second, reading=first.reading), *rest]
    reasons = screened(corpus, train(corpus, "combined"))
    assert list(reasons) == ["u0", "u1"]
    assert "does not match" in reasons["u0"]


@pytest.mark.parametrize("kept", [(0, 2, 3), (0, 1, 3, 2, 3)], ids=["missing", "extra"])
def test_one_word_too_few_or_too_many_is_caught(sentences, models, kept):
    first, *rest = (sentence.utterance for sentence in sentences)
    wrong = replace(first, reading=Reading(tuple(first.reading.words[n] for n in kept)))
    assert list(screened([wrong, *rest], models["combined"])) == ["u0"]


def test_a_wrong_phone_is_doubted_and_distant_ones_are_not(speak, models):
    said, written = speak("m-a.ss-i k-o.m-e"), speak("m-a.m-i k-o.m-e")
    utterance = replace(said.utterance, reading=written.utterance.reading)
    confidence = align(utterance, models["combined"]).confidence
    assert confidence[1:4].min() < 0.3
    assert confidence[5:].min() > 0.8


def test_clipping_is_doubted(speak, models):
    clean, clipped = (
        align(speak("m-a.ss-i k-o.m-e", gain=gain).utterance, models["combined"]).confidence[1::2]
        for gain in (1, 9)
    )
    assert np.all(clean > 0.9)
    assert np.all(clipped < 0.3)


def test_one_wrong_word_does_not_cost_a_long_recording():
    good = {str(n): {"worst_stretch": 4.0, "seconds": 5.0} for n in range(9)}
    wrong = {"worst_stretch": 60.0, "worst_stretch_at": 2.5}
    reasons = aligner.screen(
        good | {"short": wrong | {"seconds": 5.0}, "long": wrong | {"seconds": 600.0}}
    )
    assert list(reasons) == ["short"]
    assert "2.5 s" in reasons["short"]


def test_a_corpus_that_fits_badly_throughout_is_warned_of():
    with pytest.warns(JogakWarning, match="Most recordings"):
        assert aligner.screen({str(n): {"misfit": 3.0} for n in range(9)}) == {}


@pytest.mark.parametrize("measures", [{}, {"corrected": {}}, {"alone": {"misfit": 9.0}}])
def test_nothing_to_compare_with_loses_nothing(measures):
    assert aligner.screen(measures) == {}
