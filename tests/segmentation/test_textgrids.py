from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from praatio import textgrid as praatio

from jogak.storage.errors import InputError
from jogak.storage.formats.textgrids import read_textgrid, write_textgrid
from jogak.tasks.segmentation.aligner import from_textgrid
from jogak.tasks.segmentation.alignment import Alignment
from jogak.tasks.segmentation.export import export_alignment, tiers_of
from jogak.tasks.text.ko.phones import PHONES

KOREAN = SimpleNamespace(name="Korean", phones=PHONES)


@pytest.fixture
def grid(speak, tmp_path):
    spoken = speak("m-a.ss-i _ k-o.m-e")
    utterance = spoken.utterance
    alignment = Alignment(utterance.reading, spoken.starts, spoken.ends, np.ones(8), {})
    export_alignment(utterance, alignment, "", str(tmp_path))
    path = tmp_path / "u0.TextGrid"
    tiers = tiers_of(alignment)

    def load(**changed):
        if changed:
            write_textgrid(str(path), tiers | changed, utterance.features.seconds)
        return from_textgrid(utterance, str(path), KOREAN)

    return SimpleNamespace(path=path, load=load, spoken=spoken, phones=tiers["phones"])


def syllables(alignment):
    return ["-".join(syllable.phones) for syllable in alignment.reading.syllables]


def test_tiers_cover_the_recording_with_pauses_blank(grid):
    opened = praatio.openTextgrid(str(grid.path), includeEmptyIntervals=True)
    assert opened.tierNames == ("words", "syllables", "phones")
    labels = [entry.label for entry in opened.getTier("words").entries]
    assert labels == ["", "m-a.ss-i", "", "k-o.m-e", ""]
    assert opened.validate()


def test_labels_keep_quotes_and_hangul(tmp_path):
    location = str(tmp_path / "a.TextGrid")
    write_textgrid(location, {"words": [(0.1, 0.5, '"조각"')], "empty": []}, 1.0)
    assert read_textgrid(location).tiers == {"words": [(0.1, 0.5, '"조각"')], "empty": []}


@pytest.mark.parametrize("time", ["4.5e-05", "4.5E-5", "+.000045", "0,000045", "4.5e-05 ! s"])
@pytest.mark.parametrize("form", ["long_textgrid", "short_textgrid"])
def test_times_and_labels_as_praat_allows_them(tmp_path, form, time):
    path, label = tmp_path / "a.TextGrid", 'item [2]: "IntervalTier" 3'
    opened = praatio.Textgrid()
    opened.addTier(praatio.PointTier("tones", [(0.5, "H*")], 0, 1))
    opened.addTier(praatio.IntervalTier("words", [(0.125, 0.5, label)], 0, 1))
    opened.save(str(path), form, True)
    path.write_text(path.read_text().replace("0.125", time))
    assert read_textgrid(str(path)).tiers == {"words": [(4.5e-05, 0.5, label)]}


@pytest.mark.parametrize("form", ["long_textgrid", "short_textgrid"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_every_form_gives_the_same_times(grid, form, encoding):
    praatio.openTextgrid(str(grid.path), True).save(str(grid.path), form, True)
    text = "\ufeff" * (encoding == "utf-16-be") + grid.path.read_text("utf-8")
    grid.path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    alignment = grid.load()
    assert alignment.reading == grid.spoken.utterance.reading
    assert alignment.starts == pytest.approx(grid.spoken.starts, abs=1e-5)
    assert alignment.ends == pytest.approx(grid.spoken.ends, abs=1e-5)


@pytest.mark.parametrize("with_syllables", [True, False])
@pytest.mark.parametrize(
    ("number", "labels", "expected"),
    [
        (2, ["s"], ["m-a", "s-i", "k-o", "m-e"]),
        (2, [], ["m-a", "i", "k-o", "m-e"]),
        (1, ["a", "N"], ["m-a-N", "ss-i", "k-o", "m-e"]),
        (4, ["s", "k"], ["m-a", "ss-i", "s-k-o", "m-e"]),
        (7, ["e", "y", "o"], ["m-a", "ss-i", "k-o", "m-e", "y-o"]),
        (7, ["sil"], ["m-a", "ss-i", "k-o", "m"]),
    ],
)
def test_changed_phones_go_to_their_syllables(grid, with_syllables, number, labels, expected):
    edges = np.linspace(*grid.phones[number][:2], len(labels) + 1)
    new = [(edges[n], edges[n + 1], label) for n, label in enumerate(labels)]
    phones = [*grid.phones[:number], *new, *grid.phones[number + 1 :]]
    alignment = grid.load(phones=phones, **({} if with_syllables else {"syllables": []}))
    assert syllables(alignment) == expected
    assert len(alignment.starts) == len(alignment.reading.phones)


def test_a_deleted_word_leaves_the_reading(grid):
    assert [word.text for word in grid.load(phones=grid.phones[:4]).reading.words] == ["m-a.ss-i"]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: "hello", "not a TextGrid"),
        (lambda text: "ooBinaryFile" + text, "binary"),
        (lambda text: text[: text.rindex("intervals [5]")], "cut short"),
        (lambda text: text[:-30], "damaged"),
        (lambda text: text.replace('"phones"', '"segments"'), "no interval tier named 'phones'"),
        (lambda text: text.replace('"ss"', '"zz"'), r"not Korean phones: 'zz' at 0\.\d\d s"),
        (lambda text: text.replace("xmin = 0.25 ", "xmin = 0.2 "), "overlaps"),
        (lambda text: text.replace("xmin = 0.25 ", "xmin = -0.25 "), "outside the tier"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(grid, damage, message):
    grid.path.write_text(damage(grid.path.read_text("utf-8")), "utf-8")
    with pytest.raises(InputError, match=message) as caught:
        grid.load()
    assert Path(grid.path).name in str(caught.value)


def test_another_recordings_textgrid_is_refused(grid, speak):
    with pytest.raises(InputError, match="its recording lasts"):
        from_textgrid(speak("m-a").utterance, str(grid.path), KOREAN)
    with pytest.raises(InputError, match="differ from the transcript"):
        grid.load(phones=[phone._replace(label="u") for phone in grid.phones])
