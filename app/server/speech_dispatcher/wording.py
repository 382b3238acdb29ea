"""What a screen reader sends: text that is never markup, a lone character, or a key's name."""

import re
import unicodedata

from jogak.tasks.text.language import Language
from jogak.tasks.text.notation.wording import wording_of
from jogak.tasks.text.sentences import split_sentences
from jogak.tasks.text.ssml.say_as import say_as

# The names of Speech Dispatcher's protocol, as in control_alt_delete and shift_kp-enter.
_KEY = re.compile(
    r"(?P<held>(?:(?:alt|control|hyper|meta|shift|super)_)*)(?P<keypad>kp-)?"
    r"(?P<key>.|f[0-9]{1,2}|[a-z]+(?:-lock|-quote)?)",
    re.DOTALL,
)
# Speech Dispatcher puts a space before a decimal point, and "3 .5" would be read as two numbers.
_PARTED_DECIMAL = re.compile(r"(?<=[0-9]) (?=\.[0-9])")
_CONTROLS = {"\t": "tab", "\n": "line feed", "\r": "return"}


def sentences_of(text: str, language: Language) -> list[str]:
    """The module is not told which kind a message is, so its form has to show that."""
    if pressed := _KEY.fullmatch(text if len(text) == 1 else text.strip()):
        key = pressed["key"]
        name = _character(key, language) if len(key) == 1 else key.replace("-", " ")
        before = [*pressed["held"].split("_")[:-1], *["keypad"] * bool(pressed["keypad"])]
        # In capitals, or a voice of another language would take them for an English sentence.
        return [" ".join([*map(str.capitalize, before), name])]
    return list(split_sentences([_PARTED_DECIMAL.sub("", text)], language.code))


def _character(character: str, language: Language) -> str:
    if not character.isspace():
        name = say_as("characters", character, None, wording_of(language.code))
        if character.isalpha() or language.reader.read(name).words:
            return name
    return (_CONTROLS.get(character) or unicodedata.name(character, "")).title()
