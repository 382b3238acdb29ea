"""Open JTalk's text analysis, loaded once and kept quiet."""

import contextlib
import io
import re
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from types import ModuleType
from typing import Any

from jogak.tasks.text.extras import import_extra
from jogak.tasks.text.ja.kana import split_morae

VERBATIM = "〓"  # as a MeCab row's base form: no later rule may change this word's reading

_IMPORT_LOCK = threading.Lock()
# 言う is spoken ユー. 何 is settled here, so that an optional ONNX model cannot change a reading.
_OPTIONS = {"iu_pronunciation": "YuuBase", "predict_nani": False}
_NAN_BEFORE = re.compile("で|だ|な[のんら]?$|の|と$|て|って|じゃ")


@dataclass(slots=True)
class Morpheme:
    text: str
    morae: list[str]  # none for punctuation and for what cannot be read
    tag: str = ""
    accent: int = 0  # on a phrase's first morpheme: the phrase's accented mora, from 1
    chained: bool = False  # in the same accent phrase as the one before


@cache
def open_jtalk() -> ModuleType:
    # Importing prints advice about an optional model that we do not use.
    with _IMPORT_LOCK, contextlib.redirect_stdout(io.StringIO()):
        return import_extra("pyopenjtalk", "ja")


def analyse(text: str) -> list[Morpheme]:
    """The morphemes of a sentence of at most a few hundred characters."""
    return _morphemes(open_jtalk().run_frontend(text, **_OPTIONS))


def mecab_rows(text: str) -> list[list[str]]:
    """MeCab's words, as cells: surface, 4 of part of speech, 2 of inflection, base form, then
    for a known word its reading, pronunciation, accent/morae and accent-joining rule."""
    return [row.split(",") for row in open_jtalk().run_mecab(text)] if text else []


def is_known(row: list[str]) -> bool:
    return len(row) > 9


def noun_row(surface: str, katakana: str, accent: int | None = None) -> list[str]:
    """A row for a word that the dictionary lacks, by default accented as loanwords are."""
    morae = split_morae(katakana)
    if accent is None:
        accent = max(len(morae) - 2, 1)
        if accent > 1 and morae[accent - 1] in "ーッンイ":
            accent -= 1
    cells = [surface, "名詞", "一般", "*", "*", "*", "*", VERBATIM, katakana, katakana]
    return [*cells, f"{accent}/{len(morae)}", "C1"]


def analyse_rows(rows: list[list[str]], *, revise_readings: bool) -> list[Morpheme]:
    """Accent phrases and devoicing for words that have already been chosen."""
    engine = open_jtalk()
    nodes = engine.run_njd_from_mecab(
        [",".join(row) for row in rows],
        restore_unknown_katakana=True,
        modify_numeral_reading=revise_readings,
    )
    for node in nodes:
        node["is_reading_protected"] = node["orig"] == VERBATIM or not revise_readings
    nodes = engine.apply_postprocessing(
        "".join(row[0] for row in rows),
        nodes,
        use_sudachi_kanji_yomi=revise_readings,
        **_OPTIONS,
    )
    return _morphemes(nodes)


def _morphemes(nodes: list[dict[str, Any]]) -> list[Morpheme]:
    for node, following in pairwise(nodes):
        is_open = node["string"] == "何" and not node["is_reading_protected"]
        if is_open and _NAN_BEFORE.match(following["string"]) and following["pos"] != "動詞":
            node["pron"] = "ナン"
    return [
        Morpheme(
            unicodedata.normalize("NFKC", node["string"]),
            split_morae(node["pron"]),
            node["pos"],
            node["acc"],
            node["chain_flag"] == 1,
        )
        for node in nodes
    ]
