"""The choice among a word's pronunciations, on synthetic speech."""

from dataclasses import replace

import numpy as np
import pytest

from jogak.storage.arrays import add_up
from jogak.storage.formats.textgrids import write_textgrid
from jogak.tasks.segmentation import aligner
from jogak.tasks.segmentation.export import tiers_of
from jogak.tasks.segmentation.habits import Change
from jogak.tasks.text.ko.phones import PHONES
from jogak.tasks.text.language import load_language
from jogak.tasks.text.reading import Reading, Syllable, Word


def form(word):
    return tuple(Syllable(s, s, tuple(s.split("-"))) for s in word.split("."))


def offering(spoken, text):
    """The recording with another text, in which `|` parts a word's forms."""
    forms = [[form(one) for one in word.split("|")] for word in text.split()]
    reading = Reading(tuple(Word(str(n), own) for n, (own, *_) in enumerate(forms)))
    alternatives = tuple(tuple(others) for _, *others in forms)
    return replace(spoken.utterance, reading=reading, alternatives=alternatives)


SAID = "ss-a.m-i k-o.m-e _ m-a.ss-i k-e"
OFFERS = [
    "ss-a.m-i|ss-o.m-i k-o.m-e|k-o m-a.ss-i|m-i.ss-a k-e|k-e.ss-a",  # the reader is right
    "ss-o.m-i|ss-e.m-i|ss-a.m-i k-o.m-e m-a.ss-i k-a|k-e",  # the first word and the last
    "ss-a.m-i k-o|k-o.m-e|k-o.m-e.k-a m-a.k-o.ss-i|m-a.ss-i k-e",  # on each side of a pause
    "ss-a|ss-a.m-i k-i.m-e|k-o.m-e m-a.ss-i k-e.ss-i.m-o|k-e|k-o",  # side by side
]


@pytest.mark.parametrize("method", ["hmm", "combined"])
@pytest.mark.parametrize("text", OFFERS)
def test_words_are_labelled_as_they_were_said(speak, models, method, text):
    spoken = speak(SAID, 31)
    chosen = aligner.align(offering(spoken, text), PHONES, models[method], method)
    known = aligner.align(spoken.utterance, PHONES, models[method], method)
    assert chosen.reading.syllables == spoken.utterance.reading.syllables
    assert np.array_equal(chosen.starts, known.starts)
    assert np.array_equal(chosen.ends, known.ends)


def test_a_habit_is_learned_and_only_where_the_speaker_has_it(speak, sentences, train):
    text = "ss-e.k-a|ss-i.k-a m-o.k-a|m-a.k-a"
    habitual = [offering(speak("ss-i.k-a m-o.k-a", seed), text) for seed in range(12)]
    model = train([*(one.utterance for one in sentences), *habitual], "combined")
    ids = PHONES.ids
    assert model["habits"][Change(ids["e"], ids["i"], 0, 0)] > 0
    assert model["habits"][Change(ids["o"], ids["a"], 0, 0)] < -2


def test_a_batch_with_no_choices_adds_no_habits(speak, models):
    spoken, model = speak(SAID, 31), models["combined"]
    plain, offered = (
        aligner.accumulate([one], PHONES, model, "combined")
        for one in (spoken.utterance, offering(spoken, OFFERS[1]))
    )
    assert "habits" not in aligner.update(plain, PHONES)
    for parts in ([plain, offered], [offered, plain]):
        assert add_up(parts)["changes"].sum(axis=(0, 1, 2, 3)).tolist() == [3, 2]


@pytest.mark.parametrize("text", OFFERS)
def test_a_textgrid_gives_back_the_forms_that_it_was_written_with(speak, models, tmp_path, text):
    utterance = offering(speak(SAID, 31), text)
    chosen = aligner.align(utterance, PHONES, models["combined"], "combined")
    phones, path = tiers_of(chosen)["phones"], str(tmp_path / "a.TextGrid")
    write_textgrid(path, {"phones": phones}, utterance.features.seconds)
    assert aligner.from_textgrid(utterance, path, load_language("ko")).reading == chosen.reading

    phones[8] = phones[8]._replace(label="n")
    write_textgrid(path, {"phones": phones}, utterance.features.seconds)
    corrected = aligner.from_textgrid(utterance, path, load_language("ko")).reading
    assert " ".join("".join(s.phones) for s in corrected.syllables) == "ssa mi ko me na ssi ke"
