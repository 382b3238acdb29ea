"""The built-in prompts, and the page's words."""

import re
from importlib.resources import files

import pytest

from jogak.studio.script import Line, Script, built_in_prompts
from jogak.tasks.text.language import LANGUAGE_NAMES, load_language

# Syllables or morae a second, of the speakers in docs/studio.md.
PACES = {"en": 4.81, "ko": 5.74, "zh": 5.43, "ja": 6.80}
NOT_IN_EVERYDAY_WORDS = {"ja": {"kw", "gw"}}


@pytest.mark.parametrize("code", LANGUAGE_NAMES)
def test_the_prompts_read_whole_last_half_an_hour_and_have_every_phone(code):
    language, prompts = load_language(code), built_in_prompts(code)
    script = Script(language)
    assert [text for text in prompts if not isinstance(script.line(text), Line)] == []
    assert [text for text in prompts if re.search(r"\d", text)] == []
    assert len(set(prompts)) == len(prompts)
    assert sum(script.line(text).syllables for text in prompts) / PACES[code] > 30 * 60
    said = {phone for text in prompts for phone in language.reader.read(text).phones}
    lacking = {phone.symbol for phone in list(language.phones)[1:]} - said
    assert lacking == NOT_IN_EVERYDAY_WORDS.get(code, set())


@pytest.mark.parametrize("code", LANGUAGE_NAMES)
def test_the_page_has_all_its_words_in_each_language(code):
    def blanks(language):
        source = (files("jogak.studio") / "static" / f"words-{language}.js").read_text("utf-8")
        entries = re.findall(r'(?m)^  (\w+): "(.+)",$', source)
        return {key: set(re.findall(r"\{(\w+)\}", words)) for key, words in entries}

    assert blanks(code) == blanks("en")
    page = (files("jogak.studio") / "static" / "index.html").read_text("utf-8")
    assert set(re.findall(r'data-words="(\w+)"', page)) < blanks(code).keys()
