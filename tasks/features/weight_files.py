"""A network's arrays, read one at a time from the files that Transformers saves."""

import json
import math
import pickle
import zipfile
from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided

from jogak.storage.arrays import Array, Floats

SAFETENSORS = ["model.safetensors", "model-*-of-*.safetensors"]
PICKLES = ["pytorch_model.bin", "pytorch_model-*-of-*.bin"]

# NumPy has no bfloat16, which is the upper half of a float32.
_TYPES = {"F32": "<f4", "F16": "<f2", "BF16": "<u2"}
_STORAGES = {"FloatStorage": "<f4", "HalfStorage": "<f2", "BFloat16Storage": "<u2"}

_Reader = Callable[[], Array]


def find_weights(folder: Path) -> list[Path]:
    found = (
        sorted(p for name in kind for p in folder.glob(name)) for kind in (SAFETENSORS, PICKLES)
    )
    return next(filter(None, found), [])


class Tensors:
    def __init__(self, paths: list[Path]) -> None:
        self._readers = {
            name.removeprefix("model."): reader
            for path in paths
            for name, reader in (_pickled if path.suffix == ".bin" else _safetensors)(path)
        }

    def __getitem__(self, name: str) -> Floats:
        """Matrices come in half precision, as Whisper was published, to halve the memory."""
        values = self._readers[name]()
        if values.dtype == np.uint16:
            values = (values.astype(np.uint32) << 16).view(np.float32)
        return values.astype(np.float16 if values.ndim > 1 else np.float32, order="C")


def _damaged(path: Path) -> ValueError:
    return ValueError(f"{path.name} is damaged, or is a Git LFS pointer")


def _safetensors(path: Path) -> Iterator[tuple[str, _Reader]]:
    """The file is the size of a JSON header, the header, and then the arrays."""

    def read(entry: dict[str, Any]) -> Array:
        shape, start = entry["shape"], 8 + size + entry["data_offsets"][0]
        values = np.fromfile(path, _TYPES[entry["dtype"]], math.prod(shape), offset=start)
        return values.reshape(shape)

    with path.open("rb") as file:
        if (size := int.from_bytes(file.read(8), "little")) > path.stat().st_size:
            raise _damaged(path)
        for name, entry in json.loads(file.read(size)).items():
            yield name, partial(read, entry)


def _pickled(path: Path) -> Iterator[tuple[str, _Reader]]:
    """The file is a zip of raw arrays, with a pickle that lays each tensor over one of them."""

    def read(storage: tuple[Any, ...], first: int, shape: Any, strides: Any, *_: Any) -> Array:
        try:
            with zipfile.ZipFile(path) as archive:
                values = np.frombuffer(archive.read(f"{root}/data/{storage[2]}"), storage[1])[
                    first:
                ]
        except zipfile.BadZipFile as error:
            raise _damaged(path) from error
        last = sum((size - 1) * step for size, step in zip(shape, strides, strict=True))
        if min(strides, default=0) < 0 or last >= len(values):
            raise _damaged(path)
        return as_strided(values, shape, [step * values.itemsize for step in strides])

    class TensorsOnly(pickle.Unpickler):
        """A pickle can name any code, so only these names are answered."""

        def find_class(self, module: str, name: str) -> Any:
            known = {"OrderedDict": OrderedDict, "_rebuild_tensor_v2": partial(partial, read)}
            if name not in known | _STORAGES:
                raise ValueError(f"{path.name} holds more than weights: {module}.{name}")
            return (known | _STORAGES)[name]

        def persistent_load(self, storage: Any) -> Any:
            return storage

    try:
        with zipfile.ZipFile(path) as archive:
            root = archive.namelist()[0].partition("/")[0]
            with archive.open(f"{root}/data.pkl") as file:
                yield from TensorsOnly(file).load().items()
    except (zipfile.BadZipFile, pickle.UnpicklingError, EOFError, IndexError) as error:
        raise _damaged(path) from error
