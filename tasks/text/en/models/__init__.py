"""The dictionary and the models that ship with the English reader; see NOTICE.txt."""

from functools import cache
from pathlib import Path

from jogak.storage.arrays import Arrays, unpack
from jogak.storage.files import read_table


def model_path(name: str) -> str:
    return str(Path(__file__).with_name(f"{name}.arrow"))


@cache
def load_model(name: str) -> Arrays:
    return unpack(read_table(model_path(name)))
