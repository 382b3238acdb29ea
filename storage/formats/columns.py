"""Which columns of a table hold the text: by its header if it has one, or else by their content."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from jogak.storage.formats import writing
from jogak.storage.formats.rows import Row, Table

# Column names without case, spaces or punctuation, the preferred first.
_ID_NAMES = re.compile(
    "(utt|utterance|sentence|audio|wav|file|recording|clip)?(id|key|name)|utt|no|number|index"
    "|(audio|wave?|sound)?(file)?(name|path)?"
    "|아이디|번호|이름|(음성|오디오|녹음)?(파일)?(명|이름|경로)?"
    "|编号|編號|序号|序號|(音频|音頻|录音)?(文件|檔案)?(名|名称|名稱|路径)?|番号|(音声)?(ファイル)?名?"
)
_PLAIN_ID_NAMES = re.compile(
    "(utt)?id|file(name|path)|파일명|文件名|ファイル名"
)  # never an id itself
_SPOKEN_NAMES = re.compile(
    r"\w*(normali[sz]ed|spoken|expanded|spelled|verbatim)\w*|(text)?norm(text)?"
    r"|정규화\w*|발음전사|읽은\w*|规范化?文本|正規化\w*"
)
_TEXT_NAMES = (
    re.compile(r"transcript(ion)?s?(text)?|전사문?|转写|轉寫|書き起こし"),
    re.compile(r"texts?|sentences?|txt|텍스트|문장|文本|句子|テキスト|文章?|本文"),
    re.compile(
        r"(raw|orig|original|written)(text|script|transcript|transcription|sentence)?|script"
        r"|content|utterance|prompt|line|words?|대본|대사|내용|원문|스크립트|内容|內容|文字|原文"
        r"|台词|台詞|台本|セリフ"
    ),
)
_PRONUNCIATION_NAMES = re.compile(
    "pinyin|pronunciation|pronounced|reading|kana|katakana|yomi|발음|拼音|読み|よみ|読み仮名|カナ|かな"
)
_OTHER_NAMES = re.compile(
    r"speaker\w*|spk\w*|voice|emotion|style|category|notes?|comments?|remarks?|translation"
    "|화자|감정|비고|메모|분류|번역|说话人|說話人|情感|备注|備註|話者|感情|備考"
)
_UNPHONETIC = re.compile("[\u3041-\u3096\u3400-\u9fff]")  # hiragana too: は may be ワ
_SAME_SENTENCE = 0.7  # of `writing.overlap`
_SAMPLE_ROWS = 500


@dataclass(frozen=True)
class Columns:
    texts: tuple[int, ...]  # versions of one sentence, the closest to speech first
    pronunciation: int | None = None
    as_spoken: bool = False  # the table tells the spoken words from the written
    rival: int | None = None  # another column of text, which only a header could rule out
    separator: str = ""  # where it may also be punctuation inside the text
    width: int | None = None  # cells in a well-formed row; none if the text runs to the row's end

    def describe_rival(self, name: str) -> str | None:
        """What to tell the user where the choice of column was a guess."""
        if self.rival is None:
            return None
        return (
            f"{name} has text in columns {self.texts[0] + 1} and {self.rival + 1}. "
            "The first is used; to choose, add a header row with 'text' over the spoken words."
        )

    def read(self, row: Row) -> tuple[str, str | None]:
        """A row's text, which may be empty, and its pronunciation."""
        if self.separator and len(row.cells) > (self.width or 0):
            row = self._rejoin(row)
        text = next((row.cell(column) for column in self.texts if row.cell(column)), "")
        pronunciation = "" if self.pronunciation is None else row.cell(self.pronunciation)
        return (text, pronunciation or None) if text else (pronunciation, None)

    def _rejoin(self, row: Row) -> Row:
        """Undo the splits at commas that nobody quoted."""
        first, cells = min(self.texts), list(row.untrimmed[: len(row.cells)])
        if self.width is None:
            while len(cells) > first + 1 and re.fullmatch(r"[!-~]*", cells[-1]):
                if re.search(r"\d$", cells[-2]) and re.match(r"\d{3}\b", cells[-1]):
                    break  # thousands
                cells.pop()
        excess = len(cells) - (self.width or first + 1)
        # Each version of the sentence has the same commas.
        versions = sorted({*self.texts, self.pronunciation or first})
        shared = excess % len(versions) == 0
        extra = excess // len(versions) if shared else excess
        for column in versions if shared else [first]:
            pieces = slice(column, column + max(extra, 0) + 1)
            cells[pieces] = [self.separator.join(cells[pieces])]
        return Row.of(row.line, cells)


def is_header(row: Row) -> bool:
    """Whether the row has a column's name, and no cell that looks like a numbered id."""
    names = [_name(cell) for cell in row.cells]
    patterns = (_SPOKEN_NAMES, *_TEXT_NAMES, _PRONUNCIATION_NAMES, _OTHER_NAMES, _PLAIN_ID_NAMES)
    named = any(pattern.fullmatch(name) for name in names for pattern in patterns)
    return named and len(names) > 1 and not any(re.search(r"\d\d|^\d$", name) for name in names)


def id_columns(header: Row) -> list[int]:
    return _named(header, _ID_NAMES)


def choose_columns(
    table: Table, rows: Sequence[Row], header: Row | None, id_column: int
) -> Columns | None:
    """How to read these rows of a table, or None if they hold no text."""
    rows = rows[:: max(1, len(rows) // _SAMPLE_ROWS)]
    separator = table.separator if table.separator in (",", ";") else ""
    if header and (named := _by_name(header, rows, id_column)):
        return replace(named, separator=separator, width=len(header.cells))
    if not separator:
        return _by_content(rows, id_column, header)
    # Cells that only some rows have are the rest of a text with commas, not columns.
    filled = sorted(len(row.untrimmed) for row in rows if len(row.cells) > 1)
    usual = filled[len(filled) // 4] if filled else 0
    found = _by_content([Row.of(r.line, r.untrimmed[:usual]) for r in rows], id_column, header)
    if found is None:
        return None
    widths = sorted(len(row.cells) for row in rows)
    text = min(found.texts)
    whole = any(separator in cell for row in rows for cell in row.cells)
    if header or (whole and widths[0] == widths[-1]):
        # Equal rows although some texts have commas: the cells are where they belong.
        width = len(header.cells) if header else widths[0]
        return replace(found, separator=separator, width=width)
    if len(found.texts) > 1 or found.pronunciation or id_column > text or usual == text + 1:
        last = max(*found.texts, found.pronunciation or 0)  # which many rows may leave empty
        return replace(found, separator=separator, width=max(widths[len(widths) // 4], last + 1))
    labels = (c for c in range(text + 1, widths[0]) if _is_label([row.cell(c) for row in rows]))
    if next(labels, None):
        return replace(found, separator=separator, width=widths[0], rival=None)
    return replace(found, separator=separator, rival=None)


def _name(cell: str) -> str:
    return re.sub(r"\([^()]*\)|[\W_]", "", unicodedata.normalize("NFKC", cell).casefold())


def _named(header: Row, pattern: re.Pattern[str]) -> list[int]:
    names = map(_name, header.cells)
    return [column for column, name in enumerate(names) if name and pattern.fullmatch(name)]


def _by_name(header: Row, rows: Sequence[Row], id_column: int) -> Columns | None:
    guess = _by_content(rows, id_column, header)
    elsewhere = guess and any(writing.has_native(row.cell(guess.texts[0])) for row in rows)

    def filled(pattern: re.Pattern[str]) -> list[int]:
        columns = [column for column in _named(header, pattern) if column != id_column]
        native = [c for c in columns if any(writing.has_native(row.cell(c)) for row in rows)]
        return native if elsewhere else columns  # 'text' may be an English translation

    spoken = filled(_SPOKEN_NAMES)
    texts = spoken + [column for pattern in _TEXT_NAMES for column in filled(pattern)]
    if not texts:
        return None
    for column in _named(header, _PRONUNCIATION_NAMES):
        cells = [row.cell(column) for row in rows if row.cell(column)]
        if _mostly([writing.is_kana(cell) or writing.is_pinyin(cell) for cell in cells]):
            return Columns(tuple(texts), column, as_spoken=True)
        if _mostly([writing.has_native(cell) for cell in cells]):
            return Columns((column, *texts), as_spoken=True)
    # Under a name that is not listed, a spoken version still shows by having the numbers spelled.
    if not spoken and guess and texts[0] in guess.texts:
        best = min([*texts, *guess.texts], key=lambda column: _unspelled(rows, column))
        texts = list(dict.fromkeys([best, *texts]))
        return Columns(tuple(texts), guess.pronunciation, len(texts) > 1)
    return Columns(tuple(texts), as_spoken=len(texts) > 1)


def _by_content(rows: Sequence[Row], id_column: int, header: Row | None) -> Columns | None:
    ruled_out = [id_column, *(_named(header, _OTHER_NAMES) if header else ())]
    width = max((len(row.cells) for row in rows), default=0)
    columns = {
        c: [row.cell(c) for row in rows] for c in range(min(width, 100)) if c not in ruled_out
    }
    sizes = {c: len(writing.native_letters("".join(cells))) for c, cells in columns.items()}
    if not any(sizes.values()):  # not one of our languages, which is for a later stage to say
        worded = [
            c for c, cells in columns.items() if re.search(r"[^\W\d_]{2} \w", "|".join(cells))
        ]
        return Columns((worded[0],)) if worded else None
    varied = [c for c in columns if sizes[c] and not _is_label(columns[c])]
    largest = max(sizes[column] for column in varied or columns)
    main, *others = [c for c in varied or columns if sizes[c] * 3 >= largest]

    def pairs(column: int) -> list[tuple[str, str]]:
        return [(a, b) for a, b in zip(columns[main], columns[column], strict=True) if a and b]

    def pronounces(column: int) -> bool:
        readings = [cell for text, cell in pairs(column) if _UNPHONETIC.search(text)]
        if _mostly([writing.is_pinyin(cell) for cell in readings]):
            return True
        long_enough = sizes[column] >= 0.8 * sum(
            len(writing.native_letters(a)) for a, _ in pairs(column)
        )
        return long_enough and _mostly([writing.is_kana(cell) for cell in readings])

    def repeats(column: int) -> bool:
        shares = [writing.overlap(text, cell) for text, cell in pairs(column)]
        return bool(shares) and fmean(shares) >= _SAME_SENTENCE

    pronunciation = next((c for c in columns if c != main and pronounces(c)), None)
    versions = [c for c in columns if c > main and sizes[c] and c != pronunciation and repeats(c)]
    rivals = [c for c in others if c not in versions and c != pronunciation]
    # With nothing to choose by, the later version is the normalised one, as in LJSpeech and KSS.
    texts = sorted([*versions, main], key=lambda column: _unspelled(rows, column))
    as_spoken = bool(versions) or pronunciation is not None
    return Columns(tuple(texts), pronunciation, as_spoken, rivals[0] if rivals else None)


def _unspelled(rows: Sequence[Row], column: int) -> float:
    cells = [row.cell(column) for row in rows if row.cell(column)]
    return fmean(map(writing.count_unspelled, cells)) if cells else float("inf")


def _is_label(cells: Sequence[str]) -> bool:
    """Whether a column repeats a few short values, as a speaker's name or an emotion does."""
    values = set(cells)
    return len(values) * 2 <= len(cells) and all(0 < len(value) <= 12 for value in values)


def _mostly(flags: Sequence[bool]) -> bool:
    return sum(flags) > 0.7 * len(flags)
