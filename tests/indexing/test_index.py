import numpy as np
import pytest

from jogak.storage.arrays import from_column
from jogak.storage.voice.snapshots import open_snapshot
from jogak.tasks.indexing.index import sort_suffixes
from jogak.tasks.indexing.keys import LONGEST_MATCH
from jogak.tasks.selection.boundaries import BoundaryModel
from jogak.tasks.selection.matches import Level, find_matches
from jogak.tasks.text.phones import PhoneTable


def suffix_array(string):
    return sort_suffixes(string, np.arange(len(string), dtype=np.int32))


def phones(text):
    return np.frombuffer(text.encode(), np.uint8).copy()


def split(wanted, corpus, levels, differences=None, banned=()):
    usable = np.ones(2 * len(corpus), np.bool_)
    usable[[2 * unit for unit in banned]] = False
    differences = np.zeros(len(wanted), "f") if differences is None else np.array(differences, "f")
    found = find_matches(
        phones(wanted), np.array(levels), differences, phones(corpus),
        suffix_array(phones(corpus)), usable,
    )  # fmt: skip
    return [(wanted[first:stop], high - low) for first, stop, low, high in found.tolist()]


@pytest.mark.parametrize("seed", range(5))
def test_suffixes_are_sorted(seed):
    string = np.random.default_rng(seed).integers(0, 1 + seed, 300).astype(np.uint8)
    order = suffix_array(string)
    suffixes = [string[start : start + LONGEST_MATCH].tolist() for start in order]
    assert sorted(order) == list(range(300))
    assert suffixes == sorted(suffixes)


def test_a_string_in_the_corpus_is_not_split():
    assert split("abcd", "xabcdyabcd", [Level.WORD] * 4) == [("abcd", 2)]


def test_only_what_is_missing_is_split_and_at_its_weakest_level():
    levels = [Level.VOICED, Level.WORD, Level.ACCENTUAL_PHRASE, Level.VOICED, Level.WORD, 7]
    assert split("abcdef", "abc.de.f.bcde", levels) == [("abc", 1), ("de", 2), ("f", 1)]


def test_voiced_phones_part_where_the_formants_differ_most():
    found = split("abcd", "abc.d.a.bcd", [Level.VOICED] * 4, [100, 200, 900, 0])
    assert found == [("abc", 1), ("d", 2)]


def test_a_banned_match_does_not_count_and_a_missing_phone_has_none():
    found = split("abz", "ab.a.b", [Level.WORD] * 3, banned=[0])
    assert [text for text, _ in found] == ["a", "b", "z"]
    assert found[-1][1] == 0


def test_units_tile_their_recordings_and_carry_measurements(built_voice):
    snapshot = open_snapshot(str(built_voice))
    units = {name: from_column(snapshot.table("units")[name]) for name in (
        "utterance", "start", "end", "phone", "mean_f0", "voicing", "start_formants",
        "end_bandwidths",
    )}  # fmt: skip
    same = np.diff(units["utterance"]) == 0
    assert np.array_equal(units["start"][1:][same], units["end"][:-1][same])
    ids = PhoneTable.from_arrow(snapshot.table("phones")).ids
    a, i, hiss = (units["phone"] == ids[symbol] for symbol in ("a", "i", "ss"))
    assert units["voicing"][a].mean() > 0.85 > 0.5 > units["voicing"][hiss].mean()
    assert np.median(units["mean_f0"][a]) == pytest.approx(snapshot.manifest.pitch["median"], 0.1)
    first_formants = units["start_formants"][:, 0]
    assert np.median(first_formants[a]) > 1.3 * np.median(first_formants[i])
    assert (units["end_bandwidths"] > 0).all()


def test_boundary_trees_learn_from_the_corpus(built_voice):
    snapshot = open_snapshot(str(built_voice))
    table = PhoneTable.from_arrow(snapshot.table("phones"))
    string = np.array([table.ids[symbol] for symbol in ("_", "a", "m", "a", "ss", "a", "_")])
    found = BoundaryModel(snapshot.model("boundaries"), table).predict(string)
    assert found.voicing[2] > 0.5 > found.voicing[4]
    assert found.strength[1] > found.strength[3]
    (right, _), (_, also_right) = snapshot.manifest.scores["boundaries"]["consonant_voicing"][
        "confusion"
    ]
    assert right + also_right > 1.4
