"""A running account of streamed speech, as a printed table of sources or as a TextGrid."""

from typing import TextIO

from jogak.storage.files import Location
from jogak.tasks.speaking.speech import Speech, delayed

_HEADER = "start\tend\trecording\tfrom\tto\tphones"


class Transcript:
    """Rows go to `table` as they come. Only with `keep` does it hold anything, for `save`."""

    def __init__(self, table: TextIO | None, *, keep: bool) -> None:
        self._table, self._keep = table, keep
        self._seconds = 0.0
        self._tiers: dict[str, list[tuple[float, float, str]]] = {
            name: [] for name in ("words", "phones", "sources")
        }

    def add(self, speech: Speech) -> None:
        if self._table and not self._seconds:
            print(_HEADER, file=self._table)
        for source in speech.sources if self._table or self._keep else ():
            start, end, recording, cut_in, cut_out, phones = delayed(source, self._seconds)
            origin = f"{recording}\t{cut_in:.3f}\t{cut_out:.3f}"
            if self._table:
                print(f"{start:.3f}\t{end:.3f}\t{origin}\t{phones}", file=self._table)
            if self._keep:
                self._tiers["sources"].append((start, end, origin.replace("\t", " ")))
        if self._keep:
            self._tiers["words"] += [delayed(word, self._seconds) for word in speech.words]
            self._tiers["phones"] += [delayed(phone, self._seconds) for phone in speech.phones]
        self._seconds += speech.seconds

    def save(self, location: Location) -> None:
        from jogak.storage.formats.textgrids import write_textgrid

        write_textgrid(location, self._tiers, self._seconds)
