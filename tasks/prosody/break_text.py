"""Break-marked text that has no audio, in Baker's format."""

import re
import warnings

from jogak.storage.corpus.baker import split_pinyin
from jogak.storage.errors import InputError, JogakWarning
from jogak.storage.files import Location
from jogak.storage.formats.text_files import read_text, source_name
from jogak.tasks.prosody.break_marks import MARK, read_marked
from jogak.tasks.text.detection import check_language
from jogak.tasks.text.language import Language
from jogak.tasks.text.reading import Reading

_FORMAT = "Write one ID<TAB>TEXT a line, with #1 to #4 after the words that end in a break."
_WRONG_MARK = re.compile("[#＃][05-9０５-９]")
_LEADING_ID = re.compile(r'^\W*[A-Za-z_.-]*\d{3,}(?:\.wav)?"?[ ,;]+')
_LINES_NAMED = 5


def read_break_text(location: Location, language: Language) -> list[Reading]:
    """One reading a line, with its marks as given breaks.

    Pinyin lines are passed over: the model has to learn from text as it will later be read.
    """
    name = source_name(location)
    text, _ = split_pinyin(read_text(location))
    marked, unmarked = {}, []
    for number, line in enumerate(text.split("\n"), 1):
        if MARK.search(line):
            marked[number] = _sentence(line, f"{name}, line {number}")
        elif any(character.isalpha() and not character.isascii() for character in line):
            unmarked.append(number)
    if not marked:
        raise InputError(f"{name} has no break marks. {_FORMAT}")
    try:
        check_language(MARK.sub("", " ".join(marked.values())), language.code)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error

    readings = []
    for number, sentence in marked.items():
        try:
            reading = read_marked(sentence, language)
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from error
        if reading.syllables:
            readings.append(reading)
        else:
            unmarked.append(number)
    if unmarked:
        listed = ", ".join(map(str, sorted(unmarked)[:_LINES_NAMED]))
        more = f" and {len(unmarked) - _LINES_NAMED} more" * (len(unmarked) > _LINES_NAMED)
        message = f"{name}, line {listed}{more}: left out for having no marked text. {_FORMAT}"
        warnings.warn(message, JogakWarning, stacklevel=2)
    return readings


def _sentence(line: str, place: str) -> str:
    """The marked text of a line, without its id or any other column."""
    if wrong := _WRONG_MARK.search(line):
        raise InputError(f"{place}: '{wrong[0]}' is not a break mark. Use #1, #2, #3 or #4.")
    cells = [cell for cell in re.split(r"[\t|]", line) if MARK.search(cell)]
    if len(cells) > 1:
        raise InputError(f"{place}: more than one column has break marks. {_FORMAT}")
    sentence = cells[0] if cells[0] != line else _LEADING_ID.sub("", line)
    return sentence.strip(' ",;')
