"""The stage cache: results filed under a hash of everything that they depend on.

Every entry carries a checksum. One that is damaged counts as absent, and is made again.
"""

import hashlib
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from jogak.storage import files
from jogak.storage.arrays import Array, Arrays
from jogak.storage.files import Location

FOLDER = "cache"  # in the voice, unless the user names another place
ENTRY_PATH = re.compile(r"[a-z]+/[0-9a-f]{2}/[0-9a-f]{30}")

_SEAL_BYTES = 8  # keeps what follows aligned


def content_key(*parts: Any) -> str:
    """A name for these values, which JSON must be able to hold."""
    text = json.dumps(parts, sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Entry:
    cache: Location
    stage: str
    key: str

    @property
    def path(self) -> str:
        return f"{self.stage}/{self.key[:2]}/{self.key[2:]}"

    def read(self) -> memoryview | None:
        try:
            stored = memoryview(files.read_bytes(files.join(self.cache, self.path)))
        except FileNotFoundError:
            return None
        data = stored[_SEAL_BYTES:]
        return data if stored[:_SEAL_BYTES] == self._seal(data) else None

    def write(self, data: bytes | memoryview) -> None:
        files.write_checked(files.join(self.cache, self.path), self._seal(data) + data)

    def read_json(self) -> Any:
        data = self.read()
        return None if data is None else json.loads(bytes(data))

    def write_json(self, value: Any) -> None:
        self.write(json.dumps(value).encode())

    def read_table(self) -> pa.Table | None:
        data = self.read()
        return None if data is None else pa.ipc.open_file(pa.py_buffer(data)).read_all()

    def write_table(self, table: pa.Table) -> None:
        self.write(files.table_bytes(table))

    def read_arrays(self) -> Arrays | None:
        """Read-only views of the entry's bytes."""
        data = self.read()
        if data is None:
            return None
        start = 8 + int.from_bytes(data[:8], "little")
        arrays = {}
        for name, kind, shape in json.loads(bytes(data[8:start])):
            arrays[name] = np.ndarray(shape, np.dtype(kind), data, start)
            start += arrays[name].nbytes + -arrays[name].nbytes % 8
        return arrays

    def write_arrays(self, arrays: Mapping[str, Array]) -> None:
        """A header, then each array's bytes. Arrow takes ten times as long over small arrays."""
        plain = {name: np.asarray(values) for name, values in arrays.items()}
        if any(values.dtype.hasobject for values in plain.values()):
            raise TypeError("The cache holds arrays of numbers and text, not of objects.")
        header = json.dumps([(name, a.dtype.str, a.shape) for name, a in plain.items()]).encode()
        parts = [header, *(values.tobytes() for values in plain.values())]
        header, *bodies = (part.ljust(len(part) + -len(part) % 8) for part in parts)
        self.write(b"".join([len(header).to_bytes(8, "little"), header, *bodies]))

    def _seal(self, data: bytes | memoryview) -> bytes:
        """The key is part of the sum, so that a sound entry in the wrong place is noticed too."""
        checksum = zlib.crc32(data, zlib.crc32(self.path.encode()))
        return b"JGK2" + checksum.to_bytes(4, "little")


def ledger(cache: Location) -> Entry:
    """The list of the entries that the last build needed. Pruning keeps those."""
    return Entry(cache, "ledger", "0" * 32)
