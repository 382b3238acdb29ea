from dataclasses import replace

import numpy as np
import pytest

from jogak.storage.arrays import pack, unpack
from jogak.storage.errors import InputError, JogakError
from jogak.tasks.segmentation import aligner
from jogak.tasks.segmentation.speechlets.segmenter import SpeechletFailure
from jogak.tasks.text.ja.phones import PHONES as JAPANESE
from jogak.tasks.text.ko.phones import PHONES
from jogak.tasks.text.reading import Reading, Syllable, Word
from jogak.tasks.text.zh.phones import PHONES as MANDARIN

every_method = pytest.mark.parametrize("method", aligner.METHODS)


def align(utterance, models, method="combined"):
    return aligner.align(utterance, PHONES, models[method], method)


def pauses(timed):
    return np.flatnonzero(timed.starts[1:] > timed.ends[:-1]).tolist()


@every_method
def test_boundaries_and_pauses_are_found(sentences, models, method):
    errors = []
    for sentence in sentences:
        alignment = align(sentence.utterance, models, method)
        assert pauses(alignment) == pauses(sentence)
        errors += [*(alignment.starts - sentence.starts), *(alignment.ends - sentence.ends)]
    assert np.mean(np.abs(errors) <= 0.02) > (0.95 if method == "combined" else 0.8)


def test_a_long_closure_is_not_a_pause(speak, models):
    spoken = speak("m-a.ss-i k-o.k-a", closure=0.1)
    alignment = align(spoken.utterance, models)
    assert pauses(alignment) == []
    assert alignment.starts == pytest.approx(spoken.starts, abs=0.02)


def test_a_phone_unheard_in_training_is_aligned(speak, models):
    spoken = speak("ss-u.m-a k-u.ss-i")
    assert align(spoken.utterance, models).ends == pytest.approx(spoken.ends, abs=0.03)


def test_batches_sum_to_the_whole(sentences, models):
    utterances = [sentence.utterance for sentence in sentences[:4]]
    whole, first, second = (
        aligner.accumulate(batch, PHONES, unpack(pack(models["hmm"])), "hmm")
        for batch in (utterances, utterances[:1], utterances[1:])
    )
    assert whole["frames"].sum() == sum(len(utterance.features) for utterance in utterances)
    for name, values in whole.items():
        np.testing.assert_allclose(first[name] + second[name], values, atol=1e-6)


def test_a_model_from_no_speech_still_aligns(sentences, train):
    alignment = aligner.align(sentences[0].utterance, PHONES, train([], "hmm"), "hmm")
    assert np.isfinite(alignment.confidence).all()


@every_method
@pytest.mark.parametrize("phones", [PHONES, MANDARIN, JAPANESE], ids=["ko", "zh", "ja"])
def test_any_phones_give_ordered_times_or_a_reason(sentences, method, phones):
    generator = np.random.default_rng(1)
    symbols = [phone.symbol for phone in phones][1:]
    aligned = 0
    for sentence in sentences:
        words = []
        for _ in range(generator.integers(1, 9)):
            drawn = generator.choice(symbols, generator.integers(1, 4)).tolist()
            cuts = [0, *(n for n in range(1, len(drawn)) if phones[drawn[n - 1]].is_vowel), None]
            parts = [tuple(drawn[cuts[n] : cuts[n + 1]]) for n in range(len(cuts) - 1)]
            words.append(Word("", tuple(Syllable("", "", part) for part in parts)))
        utterance = replace(sentence.utterance, reading=Reading(tuple(words)))
        try:
            alignment = aligner.align(utterance, phones, None, method)
        except JogakError:
            continue
        aligned += 1
        edges = np.column_stack([alignment.starts, alignment.ends]).ravel()
        assert (np.diff([0, *edges, utterance.features.seconds]) >= 0).all()
        assert (alignment.ends - alignment.starts >= 0.01 - 1e-9).all()
        assert ((alignment.confidence >= 0) & (alignment.confidence <= 1)).all()
    assert aligned >= 5


@every_method
def test_too_much_text_is_refused(sentences, models, method):
    utterance = sentences[0].utterance
    wordy = replace(utterance, reading=Reading(utterance.reading.words * 30))
    with pytest.raises(SpeechletFailure if method == "dac" else JogakError, match="its text"):
        align(wordy, models, method)


def test_a_recording_past_the_limit_is_refused(sentences, models):
    utterance = sentences[0].utterance
    endless = replace(utterance, features=replace(utterance.features, seconds=16 * 60))
    with pytest.raises(InputError, match=r"16\.0 minutes, and the limit is 15"):
        align(endless, models)


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="dac, hmm, combined"):
        aligner.training_rounds("best")
