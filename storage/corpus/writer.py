"""Writing utterances as an ordinary corpus, ID.wav beside ID.txt, for a person to correct."""

import contextlib
import json
import posixpath
from collections.abc import Collection, Iterator, Sequence
from dataclasses import astuple, dataclass

from jogak.storage import files
from jogak.storage.cache import content_key
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import read_input

_HIDDEN = ".jogak"


@dataclass(frozen=True)
class CorpusFolder:
    """It remembers what was written, so that writing again undoes no correction and no deletion."""

    location: Location

    @property
    def cache(self) -> Location:
        return files.join(self.location, _HIDDEN, "cache")

    @property
    def _record(self) -> Location:
        return files.join(self.location, _HIDDEN, "written.json")

    def check(self) -> None:
        if files.exists(self._record):
            return
        if any(not name.startswith(".") for name in files.list_files(self.location)):
            raise InputError(
                f"{self.location} has other files in it. Give a new or empty folder for the output."
            )

    def claim(self) -> None:
        self.check()
        if not files.exists(self._record):
            files.write_bytes(self._record, b"{}")

    @contextlib.contextmanager
    def updating(self, recordings: Sequence[Recording]) -> Iterator[list[Recording]]:
        """Bring the folder up to date. The block writes ID.wav for each span that it is given."""
        before = self._written()
        now = {one.id: [_sound_name(one), _sound_key(one), one.text + "\n"] for one in recordings}
        corrected = {name for name, row in before.items() if self._is_corrected(name, row)}
        now |= {name: before[name] for name in corrected}
        new = [one for one in recordings if now[one.id] != before.get(one.id)]
        yield [one for one in new if one.span]
        for one in new:
            sound, _, text = now[one.id]
            if not one.span:
                files.write_bytes(files.join(self.location, sound), read_input(one.audio))
            files.write_bytes(self._text(one.id), text.encode())
        for name in before.keys() - now.keys():
            files.remove(files.join(self.location, before[name][0]))
            files.remove(self._text(name))
        files.write_bytes(self._record, json.dumps(now).encode(), durable=True)

    def keep_in_cache(self, paths: Collection[str]) -> None:
        for path in files.list_files(self.cache):
            if path not in paths:
                files.remove(files.join(self.cache, path))

    def _text(self, name: str) -> Location:
        return files.join(self.location, f"{name}.txt")

    def _written(self) -> dict[str, list[str]]:
        """By id: the sound's file, a hash of the sound, and the text."""
        with contextlib.suppress(ValueError, TypeError, AttributeError):
            rows = json.loads(files.read_bytes(self._record))
            if all(len(row) == 3 and "/" not in name + row[0] for name, row in rows.items()):
                return dict(rows)
        raise InputError(f"{self._record} is damaged. Give a new folder for the output.")

    def _is_corrected(self, name: str, row: list[str]) -> bool:
        try:
            is_edited = files.read_bytes(self._text(name)) != row[2].encode()
        except FileNotFoundError:
            return True
        return is_edited or not files.exists(files.join(self.location, row[0]))


def _sound_name(recording: Recording) -> str:
    return recording.id + (".wav" if recording.span else posixpath.splitext(recording.audio)[1])


def _sound_key(recording: Recording) -> str:
    span = recording.span
    return content_key(astuple(span) if span else files.checksum(recording.audio))
