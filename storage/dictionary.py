"""A user's dictionary of written forms and their pronunciations."""

from jogak.storage import files
from jogak.storage.files import Location

FILE_NAME = "dictionary.tsv"


def read_dictionary(location: Location) -> dict[str, str]:
    lines = files.read_bytes(location).decode("utf-8-sig").splitlines()
    return dict(line.split("\t", 1) for line in lines if "\t" in line)


def voice_dictionary(voice: Location) -> dict[str, str]:
    """The dictionary that a voice keeps, which is empty until the user adds to it."""
    location = files.join(voice, FILE_NAME)
    return read_dictionary(location) if files.exists(location) else {}
