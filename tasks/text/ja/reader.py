"""Read Japanese text: a word is an accent phrase, and a syllable is a mora."""

import re
from collections.abc import Iterator, Mapping

from jogak.storage.errors import InputError
from jogak.tasks.text.characters import BREAK_MARK, normalise, unreadable
from jogak.tasks.text.extras import require_extra
from jogak.tasks.text.ja.dictionary import UserDictionary
from jogak.tasks.text.ja.engine import Morpheme, analyse, analyse_rows
from jogak.tasks.text.ja.kana import DEVOICED, sound_key, to_katakana
from jogak.tasks.text.ja.latin import respell_latin
from jogak.tasks.text.ja.phrases import build_reading
from jogak.tasks.text.ja.symbols import write_out_symbols
from jogak.tasks.text.ja.transcript import analyse_transcript, is_transcript
from jogak.tasks.text.reading import Reading, Syllable, Word
from jogak.tasks.text.sentences import split_sentences

# No break opens a text or parts a word from its particle, so the #3 of 問題#3を is a number.
_BREAK_MARK = re.compile(
    rf"(?<=[^\s(「]){BREAK_MARK.pattern}(?!を|です|から|まで|につい|[はがのにとでも](?![ぁ-ゖ]))"
)
# Open JTalk keeps a word's pronunciation in a buffer of 1,024 bytes.
_OVERLONG_WORD = re.compile(r"[A-Za-z]{24}(?=[A-Za-z])|[ぁ-ヿ]{80}(?=[ぁ-ヿ])")
# MeCab would take a rare kanji and the symbol beside it for one unknown word.
_RARE_KANJI = "\u3400-\u4dbf\U00020000-\U000323af"
_SYMBOL = f"[^{_RARE_KANJI}ぁ-ヿ一-鿿0-9A-Za-z]"
_KANJI_BESIDE_SYMBOL = re.compile(
    f"(?<=[{_RARE_KANJI}])(?={_SYMBOL})|(?<={_SYMBOL})(?=[{_RARE_KANJI}])"
)
_PUNCTUATION = {",": "、", ".": "。", "?": "？", "!": "！", "": ""}
_SPOKEN_FORM = re.compile(r"[^\u3005-\u3007\u3041-\u30ff\u3400-\u9fff\U00020000-\U000323af]")
_KANJI_DIGITS = str.maketrans("0123456789.", "〇一二三四五六七八九点")


class Reader:
    version = 8

    def __init__(self, dictionary: Mapping[str, str]) -> None:
        require_extra("ja")
        self._dictionary = UserDictionary(dictionary)

    def read(self, text: str, *, pronunciation: str | None = None) -> Reading:
        """Read a text. A pronunciation is kana, and replaces the reader's morae."""
        pieces = _BREAK_MARK.split(normalise(text))
        marks = [*map(int, pieces[1::2]), None]
        stretches = [(self._analyse(p), m) for p, m in zip(pieces[::2], marks, strict=True)]
        if pronunciation and pronunciation.strip():
            given = _analyse_pronunciation(pronunciation, text)
            if not _impose(given, [m for morphemes, _ in stretches for m in morphemes]):
                stretches = [(given, None)]
        return build_reading(stretches)

    def spell(self, text: str) -> str:
        """The text with numbers in kanji, and symbols and Latin letters in katakana."""
        return "".join(map(_spelled, self._analyse(_BREAK_MARK.sub("", normalise(text)))))

    def pronounce(self, text: str) -> str:
        """Katakana as spoken, with the punctuation that makes a pause."""
        return "".join(
            "".join(mora.pronounced for mora in word.syllables) + _PUNCTUATION[word.punctuation]
            for word in self.read(text).words
        )

    def alternatives(self, word: Word) -> tuple[tuple[Syllable, ...], ...]:
        return ()

    def _analyse(self, text: str) -> list[Morpheme]:
        morphemes: list[Morpheme] = []
        is_all_katakana = is_transcript(text)
        for sentence in _sentences(text):
            pieces = self._dictionary.split(sentence)
            if len(pieces) > 1:
                pieces[::2] = map(_prepare, pieces[::2])
                found = analyse_rows(self._dictionary.rows(pieces), revise_readings=True)
            elif is_all_katakana:
                found = analyse_transcript(sentence)
            else:
                found = analyse(_prepare(sentence))
            if found:
                found[0].chained = False
            morphemes += found
        return morphemes


def _sentences(text: str) -> Iterator[str]:
    lines = text.strip().splitlines()
    for number, line in enumerate(lines, 1):
        is_unfinished = number < len(lines) and line.rstrip()[-1:].isalnum()
        line += "。" * is_unfinished
        yield from split_sentences([_OVERLONG_WORD.sub("\\g<0>\n", line)])


def _prepare(text: str) -> str:
    return _KANJI_BESIDE_SYMBOL.sub(" ", respell_latin(write_out_symbols(text)))


def _spelled(morpheme: Morpheme) -> str:
    if not morpheme.morae or not _SPOKEN_FORM.search(morpheme.text):
        return morpheme.text.translate({ord("?"): "？", ord("!"): "！"})
    if re.fullmatch(r"(?:\d|\.|[^\W\dA-Za-z]){1,3}", morpheme.text) and not re.search(
        r"\d\d", morpheme.text
    ):
        return morpheme.text.translate(_KANJI_DIGITS)
    return "".join(morpheme.morae).replace(DEVOICED, "")


def _analyse_pronunciation(pronunciation: str, text: str) -> list[Morpheme]:
    katakana = to_katakana(BREAK_MARK.sub("", normalise(pronunciation)))
    morphemes = [m for sentence in _sentences(katakana) for m in analyse_transcript(sentence)]
    if strays := unreadable("".join(m.text for m in morphemes if not m.morae)):
        raise InputError(
            f"The pronunciation of '{text}' has '{strays[0]}', which is not kana. "
            "Write it in katakana, or leave it out."
        )
    return morphemes


def _impose(given: list[Morpheme], morphemes: list[Morpheme]) -> bool:
    """Keep the text's phrases and accents under the given morae, if they are as many."""
    morae = [mora for morpheme in given for mora in morpheme.morae]
    if len(morae) != sum(len(morpheme.morae) for morpheme in morphemes):
        return False
    at = 0
    for morpheme in morphemes:
        own, morpheme.morae = morpheme.morae, morae[at : at + len(morpheme.morae)]
        at += len(own)
        for place, (old, new) in enumerate(zip(own, morpheme.morae, strict=True)):
            if sound_key(old.rstrip(DEVOICED)) == sound_key(new.rstrip(DEVOICED)):
                morpheme.morae[place] = new.rstrip(DEVOICED) + DEVOICED * (DEVOICED in old)
    return True
