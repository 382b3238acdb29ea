"""Open JTalk's text analysis, loaded once and kept quiet."""

import contextlib
import io
import re
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from types import ModuleType

from jogak.tasks.text.extras import import_extra
from jogak.tasks.text.ja.context_rules import index_context_rules
from jogak.tasks.text.ja.homographs import shipped_model
from jogak.tasks.text.ja.kana import DEVOICED, split_morae
from jogak.tasks.text.ja.stretches import Node, Stretch, sounds_alike
from jogak.tasks.text.ja.words import WORDS, find_words

VERBATIM = "〓"  # as a MeCab row's base form: no later rule may change this word's reading

_IMPORT_LOCK = threading.Lock()
# 言う is spoken ユー. 何 is settled here, so that an optional ONNX model cannot change a reading.
_OPTIONS = {"iu_pronunciation": "YuuBase", "predict_nani": False}
_ANALYSES = 12  # of a word, among which its other readings are sought
_CELLS = (
    "string", "pos", "pos_group1", "pos_group2", "pos_group3", "ctype", "cform", "orig", "read",
    "pron",
)  # fmt: skip
_NAN_BEFORE = re.compile("で|だ|な[のんら]?$|の|と[かも]?$|て|って|じゃ")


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
        engine = import_extra("pyopenjtalk", "ja")
        index_context_rules(engine)
    return engine


def analyse(text: str) -> list[Morpheme]:
    """The morphemes of a sentence of at most a few hundred characters."""
    return _morphemes(_corrected(uncorrected_nodes(text)))


def uncorrected_nodes(text: str) -> list[Node]:
    nodes: list[Node] = open_jtalk().run_frontend(text, **_OPTIONS)
    return nodes


@lru_cache(maxsize=1 << 12)
def dictionary_readings(text: str) -> dict[str, list[list[str]]]:
    """The ways in which Open JTalk's dictionary can read a word or two, each with its rows."""
    ways: dict[str, list[list[str]]] = {}
    for path in open_jtalk().run_mecab_nbest_features(text, _ANALYSES):
        rows = [row.split(",") for row in path["features"]]
        if all(map(is_known, rows)):
            morae = split_morae("".join(row[9] for row in rows).replace(DEVOICED, ""))
            ways.setdefault("".join(morae), rows)
    return ways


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
    return _morphemes(_corrected(nodes) if revise_readings else nodes)


def _corrected(nodes: list[Node]) -> list[Node]:
    """The nodes with the readings of our own words, and those that the context calls for."""
    for start, end, written in reversed(list(find_words(nodes))):
        _replace(nodes, start, end, [noun_row(written, *WORDS[written])])
    for stretch, katakana in reversed(list(shipped_model().corrections(nodes))):
        # Open JTalk may have joined words while it analysed a later part of the phrase.
        text = "".join(node["string"] for node in nodes[stretch.start : stretch.end])
        if text == stretch.text and (rows := _rows_for(nodes[stretch.start], stretch, katakana)):
            _replace(nodes, stretch.start, stretch.end, rows)
    return nodes


def _rows_for(node: Node, stretch: Stretch, katakana: str) -> list[list[str]]:
    """No rows if the reading does not go with the word's ending, as カヨ does not with 通じる."""
    ways = dictionary_readings(stretch.text).items()
    if rows := next((rows for said, rows in ways if sounds_alike(said, katakana)), None):
        return rows
    if stretch.end - stretch.start > 1:
        return [noun_row(stretch.text, katakana, 0 if len(stretch.text) == 2 else None)]
    is_inflected = node["pos"] in ("動詞", "形容詞") and len(stretch.text) > 1
    if is_inflected and katakana != stretch.other:
        return []
    return [_row(node | {"pron": katakana})]


def _replace(nodes: list[Node], start: int, end: int, rows: list[list[str]]) -> None:
    """Put rows in the place of some nodes, and work out their phrase's accent afresh."""
    first, last = start, end
    while first and nodes[first]["chain_flag"] == 1:
        first -= 1
    while last < len(nodes) and nodes[last]["chain_flag"] == 1:
        last += 1
    phrase = [*map(_row, nodes[first:start]), *rows, *map(_row, nodes[end:last])]
    if first < start:  # the first node holds the whole phrase's accent in place of its own
        own = dictionary_readings(phrase[0][0]).get(phrase[0][9].replace(DEVOICED, ""), [])
        phrase[0][10] = own[0][10] if len(own) == 1 else phrase[0][10]
    if any(row[2] == "数" for row in phrase):  # a second pass would reword the number
        first, last, phrase = start, end, rows
    engine, chain_flag = open_jtalk(), nodes[first]["chain_flag"]
    fresh = engine.run_njd_from_mecab(list(map(",".join, phrase)), modify_numeral_reading=False)
    for node in fresh:
        node["is_reading_protected"] = node["orig"] == VERBATIM
    fresh[0]["chain_flag"] = chain_flag
    nodes[first:last] = engine.modify_acc_after_chaining(engine.retreat_acc_nuc(fresh))


def _row(node: Node) -> list[str]:
    morae = len(split_morae(node["pron"]))
    cells = [node[name] for name in _CELLS]
    cells[7] = VERBATIM if node["is_reading_protected"] else cells[7]
    return [*cells, f"{min(node['acc'], morae)}/{morae}", node["chain_rule"]]


def _morphemes(nodes: list[Node]) -> list[Morpheme]:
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
