"""An alignment as a TextGrid for Praat, and as a picture."""

from collections.abc import Mapping, Sequence

from jogak.storage import files
from jogak.storage.files import Location
from jogak.storage.formats import textgrids
from jogak.storage.formats.textgrids import Interval
from jogak.tasks.segmentation.alignment import Alignment, AnalysedUtterance


def tiers_of(alignment: Alignment) -> dict[str, list[Interval]]:
    """Words as written, syllables as pronounced, and phones. A pause cuts a word in two."""
    starts, ends = alignment.starts.tolist(), alignment.ends.tolist()
    words, syllables = [], []
    number = 0
    for word in alignment.reading.words:
        pieces: list[Interval] = []
        for syllable in word.syllables:
            if not syllable.phones:
                continue
            start, end = starts[number], ends[number + len(syllable.phones) - 1]
            number += len(syllable.phones)
            syllables.append(Interval(start, end, syllable.pronounced or syllable.text))
            if pieces and pieces[-1].end >= start:
                pieces[-1] = Interval(pieces[-1].start, end, pieces[-1].label + syllable.text)
            else:
                pieces.append(Interval(start, end, syllable.text))
        whole = len(pieces) == 1
        words += [p._replace(label=word.text) if whole or not p.label else p for p in pieces]
    phones = list(map(Interval, starts, ends, alignment.reading.phones))
    return {"words": words, "syllables": syllables, "phones": phones}


def export_alignment(
    utterance: AnalysedUtterance,
    alignment: Alignment,
    audio_location: Location,
    folder: Location,
    *,
    plot: bool = False,
    extra_tiers: Mapping[str, Sequence[tuple[float, float, str]]] | None = None,
) -> None:
    """Write `ID.TextGrid` into the folder and, with `plot`, `ID.png`."""
    textgrids.write_textgrid(
        files.join(folder, utterance.id + textgrids.SUFFIX),
        {**tiers_of(alignment), **(extra_tiers or {})},
        utterance.features.seconds,
    )
    if plot:
        from jogak.tasks.segmentation.plots import write_plots

        write_plots(utterance, alignment, audio_location, folder)
