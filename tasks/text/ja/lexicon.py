"""Open JTalk's dictionary, looked up by sound instead of by spelling."""

import mmap
import os
import struct
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from jogak.storage.errors import JogakError
from jogak.tasks.text.ja.engine import open_jtalk
from jogak.tasks.text.ja.kana import DEVOICED, sound_key

_FORMAT_VERSION = 102
_HEADER_BYTES = 72
_ENTRY = np.dtype(
    [("left", "<u2"), ("right", "<u2"), ("pos", "<u2"), ("cost", "<i2"), ("at", "<u4"), ("", "<u4")]
)
_CELLS, _PRONUNCIATION = 11, 8
_BLOCK_BYTES = 1 << 18


class SoundLexicon:
    """A view of MeCab's `sys.dic` and `matrix.bin`, which stay memory-mapped."""

    def __init__(self, folder: Path) -> None:
        with (folder / "sys.dic").open("rb") as file:
            self._data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        _, version, _, count, lefts, rights, trie_bytes, entry_bytes = struct.unpack_from(
            "<8I", self._data
        )
        self.entries = np.frombuffer(self._data, _ENTRY, count, _HEADER_BYTES + trie_bytes)
        self._rows_start = _HEADER_BYTES + trie_bytes + entry_bytes
        hashes = self._hash_pronunciations()
        if version != _FORMAT_VERSION or len(hashes) != count:
            raise JogakError(f"{folder} is not pyopenjtalk-plus's dictionary. Reinstall it.")
        order = np.argsort(hashes, kind="stable")
        self._hashes = hashes[order]
        self._numbers = np.argsort(self.entries["at"]).astype(np.int32)[order]
        matrix = np.memmap(folder / "matrix.bin", "<i2", "r", offset=4, shape=(rights, lefts))
        self.connections = np.asarray(matrix)  # [a word's left id, the previous word's right id]
        lines = (folder / "left-id.def").read_text("utf-8").splitlines()
        self.classes = [line.partition(" ")[2] for line in lines]  # parts of speech by left id

    def find(self, keys: list[str]) -> list[NDArray[np.int32]]:
        """For each `sound_key`, the numbers of the entries that sound like it."""
        hashes = np.fromiter(map(hash, keys), np.int64, len(keys))
        starts, ends = self._hashes.searchsorted(hashes), self._hashes.searchsorted(hashes, "right")
        return [self._numbers[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]

    def cells(self, number: int) -> list[str]:
        """An entry's MeCab row, without its surface."""
        start = self._rows_start + int(self.entries["at"][number])
        return self._data[start : self._data.find(b"\0", start)].decode().split(",")

    def _hash_pronunciations(self) -> NDArray[np.int64]:
        blocks = []
        start = self._rows_start
        while (end := self._data.rfind(b"\0", start, start + _BLOCK_BYTES)) > 0:
            cells = self._data[start:end].replace(b"\0", b",").split(b",")
            sounds = b"\n".join(cells[_PRONUNCIATION::_CELLS]).decode()
            keys = sound_key(sounds.replace(DEVOICED, "").replace(":", "")).split("\n")
            blocks.append(np.fromiter(map(hash, keys), np.int64, len(keys)))
            start = end + 1
        return np.concatenate(blocks)


@cache
def sound_lexicon() -> SoundLexicon:
    return SoundLexicon(Path(os.fsdecode(open_jtalk().OPEN_JTALK_DICT_DIR)))
