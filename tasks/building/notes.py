"""What the last build found, in one cache entry, so that a rebuild sends only news to workers."""

from typing import Any

from jogak.storage.cache import Entry, content_key
from jogak.tasks.building.records import Build
from jogak.tasks.building.versions import STAGES


class Notes:
    """JSON values under keys that name all they depend on. Those not asked for are dropped."""

    def __init__(self, build: Build) -> None:
        self._entry = build.entry("notes", content_key(build.output, build.corpus_folder, STAGES))
        self._old = (self._entry.read_json() or {}) if build.trusts_stamps else {}
        self._new: dict[str, Any] = {}

    def recall(self, key: str | None) -> Any:
        """None where nothing is known, or there is no key."""
        self.keep(key, value := self._old.get(key))
        return value

    def keep(self, key: str | None, value: Any) -> None:
        if key and value is not None:
            self._new[key] = value

    def save(self) -> Entry:
        self._entry.write_json(self._new)
        return self._entry
