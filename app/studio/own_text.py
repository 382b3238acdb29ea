"""The speaker's own phrases and text, from a file or typed into the page."""

from jogak.storage.errors import InputError
from jogak.storage.formats.text_files import read_text, source_name, tidy
from jogak.tasks.reports.script.texts import read_sentences, unwrapped
from jogak.tasks.text.sentences import split_sentences


def read_own_text(phrases: str | None, text: str | None) -> dict[str, list[str]]:
    """The lines to record from each of the files that is given."""
    own = {}
    if phrases is not None:
        own["phrases"] = split_own_text("phrases", read_text(phrases))
        if not own["phrases"]:
            raise InputError(f"{source_name(phrases)} is empty. Write one phrase on each line.")
    if text is not None:
        foreign: list[str] = []
        own["text"] = [sentence.text for sentence in read_sentences(text, foreign)] + foreign
    return own


def split_own_text(source: str, typed: str, language: str | None = None) -> list[str]:
    """A phrase is a whole line, however many sentences it has."""
    text = tidy(typed)
    lines = (
        text.split("\n") if source == "phrases" else split_sentences([unwrapped(text)], language)
    )
    return [" ".join(line.split()) for line in lines if line.strip()]
