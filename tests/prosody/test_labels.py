import numpy as np
import pytest

from jogak.tasks.prosody.cues import clean_pitch
from jogak.tasks.prosody.labels import label
from jogak.tasks.prosody.tiers import prosody_tiers


def accents(prosody, language):
    return [language.prosody.accents[accent] for accent in prosody.accents]


def test_contour_is_read_at_five_points_of_the_rhyme(zh, record):
    prosody = label(*record(zh.reader.read("大", pronunciation="da4"), zh, [[5, -5]]))
    np.testing.assert_allclose(prosody.contour[0], [4, 2, 0, -2, -4], atol=0.6)
    assert prosody.breaks.tolist() == [4]
    assert prosody.pauses.tolist() == [True]


def test_all_six_c_tobi_accents(zh, record):
    reading = zh.reader.read("他的茶好大吧#4", pronunciation="ta1 de5 cha2 hao3 da4 ba5")
    tunes = [[4, 4], [3, 3], [-4, 4], [-4, -4], [5, -5], [-4, -4]]
    assert accents(label(*record(reading, zh, tunes)), zh) == ["H-H", "H", "L-H", "L-L", "H-L", "L"]


def test_half_syllables_are_judged_within_their_own_phrase(zh, record):
    reading = zh.reader.read("他他#2他他#4", pronunciation="ta1 ta1 ta1 ta1")
    prosody = label(*record(reading, zh, [[7, 7], [1, 1], [1, 1], [-5, -5]]))
    assert accents(prosody, zh) == ["H-H", "L-L", "H-H", "L-L"]


@pytest.mark.parametrize(("tune", "expected"), [([-1, 6], "L-H"), ([1, -6], "H-L")])
def test_a_doubtful_half_is_settled_by_the_other(zh, record, tune, expected):
    reading = zh.reader.read("他他他#4", pronunciation="ta1 ta1 ta1")
    prosody = label(*record(reading, zh, [[8, 8], [-8, -8], tune]))
    assert accents(prosody, zh)[2] == expected


def test_given_breaks_stand_whatever_is_heard(zh, record):
    reading = zh.reader.read("我们#1明天#3出发#4。")
    prosody = label(*record(reading, zh, [[0]] * 6, pauses={1: 0.3}))
    assert prosody.breaks.tolist() == [0, 1, 0, 3, 0, 4]
    assert np.flatnonzero(prosody.pauses).tolist() == [1, 5]


def test_unmarked_breaks_come_from_pauses_and_lengthening(zh, record):
    reading = zh.reader.read("我们明天下午一起出发。")
    prosody = label(*record(reading, zh, [[0]] * 10, pauses={1: 0.3}, stretches={7: 2.2}))
    assert prosody.breaks[[1, 3, 7, 9]].tolist() == [3, 1, 2, 4]
    assert not prosody.breaks[::2].any()


def test_a_korean_word_ends_a_phrase_only_where_its_tune_does(ko, record):
    reading = ko.reader.read("나무가 많아요.")
    rise_and_restart = [[-2], [0], [1, 4], [-2], [1], [-4]]
    one_fall = [[-2], [3], [2], [1], [0], [-4]]
    phrased, joined = (label(*record(reading, ko, tunes)) for tunes in (rise_and_restart, one_fall))
    assert phrased.breaks.tolist() == [0, 0, 2, 0, 0, 4]
    assert accents(phrased, ko) == ["", "", "Ha", "", "", "L%"]
    assert joined.breaks.tolist() == [0, 0, 1, 0, 0, 4]
    for evidence in ({"pauses": {2: 0.2}}, {"stretches": {2: 3}}):
        assert label(*record(reading, ko, one_fall, **evidence)).breaks[2] == 3


@pytest.mark.parametrize(
    ("tune", "expected"),
    [([0, -5], "L%"), ([1, 7], "H%"), ([0, 5, -3], "HL%"), ([0, -4, 3], "LH%")],
)
def test_korean_boundary_tones(ko, record, tune, expected):
    prosody = label(*record(ko.reader.read("나가요"), ko, [[-1], [0], tune]))
    assert accents(prosody, ko)[-1] == expected


def test_a_pause_strengthens_a_japanese_phrase_break(ja, record):
    reading = ja.reader.read("雨が降る。")
    plain, paused = (label(*record(reading, ja, [[0]] * 5, pauses=p)) for p in ({}, {2: 0.3}))
    assert plain.breaks.tolist() == [0, 0, 2, 0, 4]
    assert paused.breaks.tolist() == [0, 0, 3, 0, 4]
    assert accents(plain, ja)[:3] == ["H*", "L", "L"]


@pytest.mark.parametrize("factor", [0.5, 2.0])
def test_an_octave_slip_is_undone(factor):
    f0 = np.linspace(220, 180, 100)
    slipped = f0.copy()
    slipped[40:55] *= factor
    np.testing.assert_allclose(clean_pitch(slipped, 200), 12 * np.log2(f0 / 200), atol=0.01)


def test_creak_at_the_end_of_a_low_tone_stays_low(zh, record):
    reading = zh.reader.read("马妈", pronunciation="ma3 ma1")
    alignment, f0, median, _ = record(reading, zh, [[-4, -5], [3, 3]])
    f0[44:52] = 0
    assert label(alignment, f0, median, zh).contour[0].max() < -4


def test_a_whisper_gets_a_level_contour(ko, record):
    alignment, f0, median, _ = record(ko.reader.read("나무가 많아요."), ko, [[3]] * 6)
    assert not label(alignment, 0 * f0, median, ko).contour.any()


def test_tiers_lie_on_the_syllables(ko, record):
    arguments = record(ko.reader.read("네, 가요."), ko, [[0, 5], [0], [-4]], pauses={0: 0.2})
    alignment = arguments[0]
    tiers = prosody_tiers(alignment, label(*arguments), ko)
    assert [text for *_, text in tiers["breaks"]] == ["3", "0", "4"]
    assert [text for *_, text in tiers["accents"]] == ["H%", "L%"]
    assert tiers["accents"][0][:2] == (alignment.starts[0], alignment.ends[1])
