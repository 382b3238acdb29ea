"""What the speaker recorded comes back as it was recorded."""

import warnings
from dataclasses import replace

import numpy as np
import pytest

from jogak import JogakWarning, Voice
from jogak.storage.voice.bans import Ban, write_bans
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.text.reading import Reading


@pytest.fixture(scope="module")
def engine(built_voice):
    return Engine.open(str(built_voice))


@pytest.fixture(scope="module")
def statement(engine):
    """A recording's name, and its text of one clause."""
    texts = zip(engine.recordings.ids, engine.recordings.column("text"), strict=True)
    return next((name, t) for name, t in texts if t.endswith(".") and not set(t[:-1]) & set(",.?!"))


def test_a_recorded_sentence_is_its_very_samples(engine):
    for number, text in enumerate(engine.recordings.column("text")):
        speech = engine.speak(text)
        assert not speech.joins
        for source in speech.sources:
            assert source.recording == engine.recordings.ids[number]
            start, recorded, end = (
                round((seconds + 0.04) * speech.sample_rate)
                for seconds in (source.start, source.recording_start, source.end - 0.09)
            )
            own = engine.recordings[number].samples[recorded:][: end - start]
            heard = speech.pcm[start:end]
            assert np.mean(heard == own) > 0.99  # but for the peaks, which are bent


def test_a_recorded_clause_comes_back_inside_a_new_sentence(engine, statement):
    name, text = statement
    speech = engine.speak(f"바다가 보이는 창문을 열고, {text}")
    assert speech.joins
    assert speech.sources[-1].recording == name
    assert speech.sources[-1].start < speech.words[4].start
    assert [word.text for word in speech.words[4:]] == text[:-1].split()


def test_a_statement_is_not_played_for_a_question(engine, statement):
    _, text = statement
    stated, asked = engine.speak(text), engine.speak(text[:-1] + "?")
    assert not np.array_equal(stated.pcm, asked.pcm)


def test_speed_still_applies(built_voice, statement):
    voice = Voice.load(built_voice)
    assert voice.say(statement[1], speed=2).seconds == pytest.approx(
        voice.say(statement[1]).seconds / 2, rel=0.05
    )


def test_a_ban_outranks_the_recording(voice_copy, engine, statement):
    name, text = statement
    (whole,) = engine.speak(text).sources
    middle = (whole.recording_start + whole.recording_end) / 2
    write_bans(str(voice_copy), [Ban(name, middle, middle + 0.05)])
    for source in Engine.open(str(voice_copy)).speak(text).sources:
        overlaps = source.recording_start < middle + 0.05 and source.recording_end > middle
        assert not (source.recording == name and overlaps)


def test_the_users_dictionary_outranks_the_recording(engine, statement):
    text = statement[1]
    own = Engine(engine.snapshot, {text.split()[0]: "나무"}, [])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", JogakWarning)
        assert [phone.text for phone in own.speak(text).phones[:4]] == ["n", "a", "m", "u"]


def test_a_recording_is_found_though_it_pronounces_and_pauses_otherwise(engine):
    """As where a speaker says "the" with another vowel, or a corpus gives its own pinyin."""
    number, text = max(enumerate(engine.recordings.column("text")), key=lambda row: len(row[1]))
    recorded = Reading.from_json(engine.recordings.describe(number, "reading"))
    first, *others = recorded.words
    changed = replace(first.syllables[0], phones=("kk", "o", "o"))
    read = Reading((replace(first, syllables=(changed, *first.syllables[1:])), *others))
    said, (stretch,) = engine._memory.recall(text, read, engine._chooser.inventory.usable)
    assert said == recorded
    assert engine.database.units.utterance_at(stretch.units.start) == (number, stretch.units)
