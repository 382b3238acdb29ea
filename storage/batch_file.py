"""Batch files: one text a line, with the id that names its audio file."""

from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.text_files import read_text


def read_batch(location: Location) -> list[tuple[str, str]]:
    """The ids and texts of a batch, in order. The location `-` is standard input."""
    batch = []
    for number, line in enumerate(read_text(location).split("\n"), 1):
        if line.strip():
            name, _, text = line.partition("\t")
            if not text.strip() or "/" in name:
                raise InputError(f"{location}, line {number}: expected ID<TAB>TEXT.")
            batch.append((name.strip(), text.split("\t")[0].strip()))
    return batch
