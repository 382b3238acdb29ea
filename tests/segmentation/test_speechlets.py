from dataclasses import replace

import numpy as np
import pytest

from jogak.tasks.segmentation.cues import Cues, spectral_variation
from jogak.tasks.segmentation.phone_string import PhoneString
from jogak.tasks.segmentation.speechlets import cases
from jogak.tasks.segmentation.speechlets.peaks import CONFIRMED, find_candidates, find_silences
from jogak.tasks.segmentation.speechlets.segmenter import SpeechletFailure, divide
from jogak.tasks.text.ko.phones import PHONES


def test_spectral_variation_is_the_papers_equation():
    bands = 100 * np.random.default_rng(0).standard_normal((60, 8))
    tens = bands[::2]  # the paper's 10 ms frames

    def direction(n):
        remainder = tens[n] - tens[n - 3 : n + 4].mean(axis=0)
        return remainder / np.linalg.norm(remainder)

    for n in range(5, 25):
        cosines = [direction(n - i) @ direction(n + j) for i in (1, 2) for j in (1, 2)]
        assert spectral_variation(bands)[2 * n] == pytest.approx((1 - np.mean(cosines)) / 2, 1e-4)


def test_confirmed_peaks_are_the_vowels_and_not_the_hiss(speak):
    spoken = speak("ss-a.ss-i.k-o")
    cues = Cues(spoken.utterance)
    candidates = find_candidates(cues, find_silences(cues))
    times = candidates.times[candidates.ranks == CONFIRMED] * 0.005
    assert np.searchsorted(spoken.ends, times).tolist() == [1, 3, 5]


@pytest.mark.parametrize(
    ("pattern", "consonants", "expected"),
    [
        ("V-V", "", cases.hiatus),
        ("S-V", "", cases.initial_vowel),
        ("V-S", "", cases.final_vowel),
        ("V-C-V", "n", cases.medial_nasal),
        ("V-C-V", "NG", cases.medial_coda),
        ("V-C-V", "k", cases.medial_obstruent),
        ("V-C-V", "h", cases.medial_brief),
        ("V-C-S", "K", cases.final_stop),
        ("V-C-S", "L", cases.final_sonorant),
        ("S-C-V", "m", cases.initial_sonorant),
        ("S-C-V", "ch", cases.initial_obstruent),
        ("V-C-C-V", "M ch", cases.sonorant_then_obstruent),
        ("V-C-C-V", "N h", cases.sonorant_then_brief),
        ("V-C-C-V", "K n", cases.stop_then_sonorant),
        ("V-C-C-V", "K kk", cases.two_obstruents),
        ("V-C-C-V", "K h", cases.stop_then_brief),
        ("V-C-C-V", "M n", cases.two_sonorants),
        ("V-C-C-C-V", "N K kk", cases.by_usual_lengths),
    ],
)
def test_each_speechlet_has_its_case(sentences, pattern, consonants, expected):
    phones = tuple(PHONES[symbol] for symbol in consonants.split())
    cues = Cues(sentences[0].utterance)
    speechlet = cases.Speechlet(cues, 80, 130, phones, pattern[0] == "S", pattern[-1] == "S")
    assert cases.find_case(speechlet) is expected
    assert len(expected(speechlet)) == len(phones) + 1


@pytest.mark.parametrize("text", ["a.k-i", "k-a-N.ss-o", "ss-a-N", "m-a.ss-i _ a.m-o"])
def test_words_are_divided(speak, text):
    spoken = speak(text)
    spans = divide(PhoneString.of(spoken.utterance.reading, PHONES), Cues(spoken.utterance)).spans
    assert spans.ends * 0.005 == pytest.approx(spoken.ends, abs=0.04)


def test_speech_without_vowels_is_marked_as_failed(speak):
    hiss = replace(
        speak("ss-ss-ss-ss-ss").utterance, reading=speak("m-a.m-i.m-o").utterance.reading
    )
    with pytest.raises(SpeechletFailure, match="3 vowels"):
        divide(PhoneString.of(hiss.reading, PHONES), Cues(hiss))


@pytest.mark.parametrize(
    "text", ["ss-k-a.m-i", "m-a-ss-k", "m-i-k-ss m-a", "k-a-m.ss-k-o", "ss-m-a-m i", "m-o-ss.m-e"]
)
def test_clusters_are_divided_by_their_manners(speak, text):
    spoken = speak(text)
    string = PhoneString.of(spoken.utterance.reading, PHONES)
    assert (string.loose_codas | string.inner_onsets).any()
    spans = divide(string, Cues(spoken.utterance)).spans
    assert spans.starts[1:] * 0.005 == pytest.approx(spoken.starts[1:], abs=0.025)
