"""The manifest: what a snapshot of a voice is made of."""

import json
import re
from dataclasses import asdict, dataclass, field
from itertools import chain
from typing import Any

from jogak.storage.errors import InputError
from jogak.storage.files import Location

FORMAT_VERSION = 2
REQUIRED_TABLES = {
    1: ("phones", "utterances", "units", "index"),
    2: ("phones", "utterances", "units", "index", "phone_string", "diphones"),
}

is_stored_path = re.compile(r"(tables|models|audio|frames)/[a-z0-9_-]+\.arrow").fullmatch


@dataclass(frozen=True)
class StoredFile:
    path: str  # from the voice's folder
    sha256: str
    size: int
    rows: int = 0  # not given in format 1


@dataclass(frozen=True)
class Manifest:
    """Holds no time and no absolute path, so that the same corpus gives the same manifest."""

    language: str
    sample_rate: int
    pitch: dict[str, float]  # the speaker's floor, median and ceiling in Hz
    tables: dict[str, StoredFile]
    models: dict[str, StoredFile]  # each is optional
    shards: tuple[StoredFile, ...]  # of audio and of frames
    coverage: dict[str, Any] = field(default_factory=dict)
    scores: dict[str, Any] = field(default_factory=dict)  # by model name
    build: dict[str, Any] = field(default_factory=dict)  # what the next build needs to know
    sharded_tables: dict[str, tuple[StoredFile, ...]] = field(default_factory=dict)
    format_version: int = FORMAT_VERSION

    @property
    def files(self) -> list[StoredFile]:
        parts = chain.from_iterable(self.sharded_tables.values())
        return [*self.tables.values(), *parts, *self.models.values(), *self.shards]

    def files_of(self, table: str) -> tuple[StoredFile, ...]:
        """In the order of their rows. Format 1 keeps every table in one file."""
        return self.sharded_tables.get(table) or (self.tables[table],)

    def to_json(self) -> bytes:
        return json.dumps(asdict(self), ensure_ascii=False, indent=1, sort_keys=True).encode()

    @classmethod
    def from_json(cls, data: bytes, location: Location) -> "Manifest":
        try:
            stored = json.loads(data)
            version = int(stored["format_version"])
            if version <= FORMAT_VERSION:
                return cls._from_mapping(stored)
        except (
            ValueError,
            KeyError,
            TypeError,
            AttributeError,
            OverflowError,
            RecursionError,
        ) as error:
            raise damaged(location, f"it is not a voice's manifest: {error!r}") from error
        raise NewerFormatError(
            f"{location} is in voice format {version}, and this Jogak reads formats up to "
            f"{FORMAT_VERSION}. A newer Jogak built the voice: upgrade Jogak to use it."
        )

    @classmethod
    def _from_mapping(cls, stored: dict[str, Any]) -> "Manifest":
        manifest = cls(
            str(stored["language"]),
            int(stored["sample_rate"]),
            {name: float(stored["pitch"][name]) for name in ("floor", "median", "ceiling")},
            {name: StoredFile(**file) for name, file in stored["tables"].items()},
            {name: StoredFile(**file) for name, file in stored["models"].items()},
            tuple(StoredFile(**file) for file in stored["shards"]),
            dict(stored["coverage"]),
            dict(stored["scores"]),
            dict(stored["build"]),
            {
                name: tuple(StoredFile(**file) for file in parts)
                for name, parts in stored.get("sharded_tables", {}).items()
            },
            int(stored["format_version"]),
        )
        for file in manifest.files:
            if not is_stored_path(file.path):
                raise ValueError(f"{file.path} is not a path inside the voice")
            if not (isinstance(file.rows, int) and 0 <= file.rows < 2**31):
                raise ValueError(f"{file.path} cannot have {file.rows} rows")
        for name in REQUIRED_TABLES[manifest.format_version]:
            manifest.files_of(name)
        if not 1_000 <= manifest.sample_rate <= 400_000 or manifest.pitch["median"] <= 0:
            raise ValueError("the sample rate or the pitch is impossible")
        return manifest


class NewerFormatError(InputError):
    """Unlike damage, this is never mended by building over the voice."""


def damaged(location: Location, cause: str, remedy: str = "Build the voice again") -> InputError:
    return InputError(
        f"{location} is damaged ({cause}). {remedy}, or go back with `jogak rollback`."
    )
