"""English in a voice: the speaker's habits, stress, and the language's own settings."""

import numpy as np
import pytest

from jogak.tasks.indexing.context import describe
from jogak.tasks.indexing.keys import half_phone_keys
from jogak.tasks.indexing.target_inputs import encode
from jogak.tasks.joining.treatment import DEFAULT_TREATMENT
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.segmentation.habits import Change
from jogak.tasks.selection.weights import DEFAULT_WEIGHTS
from jogak.tasks.speaking.accent import Accent
from jogak.tasks.text.language import LANGUAGE_NAMES, load_language

ENGLISH = load_language("en")
IDS = ENGLISH.phones.ids


def said(text, log_odds, *changes):
    habits = np.full((len(IDS), len(IDS), 6, 2), -2.0)
    for old, new, tone in changes:
        habits[Change(IDS[old], IDS[new], tone, 0)] = log_odds
    reading = Accent({"habits": habits}, ENGLISH).apply(ENGLISH.reader.read(text))
    return " ".join("-".join(p for s in w.syllables for p in s.phones) for w in reading.words)


@pytest.mark.parametrize(
    ("log_odds", "expected"),
    [(3.0, "R-EH-D K-AA F-AA-R AO-F"), (1.0, "R-EH-D K-AA-R F-AA-R AO-F")],
)
def test_only_a_settled_habit_is_followed_and_r_still_links(log_odds, expected):
    assert said("red car, far off", log_odds, ("R", "_", 1)) == expected


def test_a_habit_does_not_turn_a_word_into_its_homograph():
    plain = said("They convert it.", -2.0)
    assert "K-AX-N-V-ER-T" in plain
    assert said("They convert it.", 3.0, ("AX", "AA", 3)) == plain


def test_a_habit_of_short_words_leaves_the_past_tense_alone():
    assert said("Men and women opened.", 3.0, ("D", "_", 3)).split()[1::2] == [
        "AX-N",
        "OW-P-AX-N-D",
    ]


def test_a_voice_without_habits_reads_as_the_dictionary_does():
    reading = ENGLISH.reader.read("A red car.")
    assert Accent(None, ENGLISH).apply(reading) is reading


def test_stress_alone_changes_the_index_key_and_the_networks_inputs():
    contexts = []
    for sounds in ("IH1-N-S-AY2-T", "IH0-N-S-AY1-T"):
        reading = ENGLISH.reader.read("insight", pronunciation=sounds)
        prosody = ProsodyModel(None, ENGLISH).predict(reading)
        contexts.append(describe(reading, prosody, ENGLISH.phones).columns)
    noun, verb = contexts
    assert noun["phone"].tolist() == verb["phone"].tolist()
    assert (noun["tone"].tolist(), verb["tone"].tolist()) == (
        [0, 1, 1, 2, 2, 2, 0],
        [0, 3, 3, 1, 1, 1, 0],
    )
    verb = noun | {"tone": verb["tone"]}
    assert (half_phone_keys(noun, 0) != half_phone_keys(verb, 0))[1:-1].all()
    inputs = [encode(context, ENGLISH.phones.articulations) for context in (noun, verb)]
    assert (inputs[0] != inputs[1]).any(axis=1)[1:-1].all()


@pytest.mark.parametrize("code", LANGUAGE_NAMES)
def test_a_languages_settings_have_the_names_and_types_of_the_defaults(code):
    """Another type would compile every kernel again."""
    defaults = DEFAULT_WEIGHTS._asdict() | DEFAULT_TREATMENT._asdict()
    settings = load_language(code).settings
    assert all(type(value) is type(defaults[name]) for name, value in settings.items())
