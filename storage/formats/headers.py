"""The names that people give a table's columns."""

import re
import unicodedata

from jogak.storage.formats.rows import Row

# Column names without case, spaces or punctuation, the preferred first.
_ID_NAMES = re.compile(
    "(utt|utterance|sentence|prompt|audio|wav|file|recording|clip)?(id|key|name)|utt|no|number"
    "|index"
    "|(audio|wave?|sound)?(file)?(name|path)?"
    "|아이디|번호|이름|(음성|오디오|녹음)?(파일)?(명|이름|경로)?"
    "|编号|編號|序号|序號|(音频|音頻|录音)?(文件|檔案)?(名|名称|名稱|路径)?|番号|(音声)?(ファイル)?名?"
)
_PLAIN_ID_NAMES = re.compile(
    "(utt)?id|file(name|path)|파일명|文件名|ファイル名"
)  # never an id itself
SPOKEN_NAMES = re.compile(
    r"\w*(normali[sz]ed|spoken|expanded|spelled|verbatim)\w*|(text)?norm(text)?"
    r"|정규화\w*|발음전사|읽은\w*|规范化?文本|正規化\w*"
)
TEXT_NAMES = (
    re.compile(r"transcript(ion)?s?(text)?|전사문?|转写|轉寫|書き起こし"),
    re.compile(r"texts?|sentences?|txt|텍스트|문장|文本|句子|テキスト|文章?|本文"),
    re.compile(
        r"(raw|orig|original|written)(text|script|transcript|transcription|sentence)?|script"
        r"|content|utterance|prompt|line|words?|대본|대사|내용|원문|스크립트|内容|內容|文字|原文"
        r"|台词|台詞|台本|セリフ"
    ),
)
PRONUNCIATION_NAMES = re.compile(
    "pinyin|pronunciation|pronounced|reading|kana|katakana|yomi|발음|拼音|読み|よみ|読み仮名|カナ|かな"
)
OTHER_NAMES = re.compile(
    r"speaker\w*|spk\w*|voice|emotion|style|category|notes?|comments?|remarks?|translation"
    "|lang(uage)?|locale|accents?|gender|status|phones|phonemes|ipa|언어|语言|言語"
    "|화자|감정|비고|메모|분류|번역|说话人|說話人|情感|备注|備註|話者|感情|備考"
)


def is_header(row: Row) -> bool:
    """Whether the row has a column's name, and no cell that looks like a numbered id."""
    names = [_name(cell) for cell in row.cells]
    patterns = (SPOKEN_NAMES, *TEXT_NAMES, PRONUNCIATION_NAMES, OTHER_NAMES, _PLAIN_ID_NAMES)
    is_named = any(pattern.fullmatch(name) for name in names for pattern in patterns)
    return is_named and len(names) > 1 and not any(re.search(r"\d\d|^\d$", name) for name in names)


def id_columns(header: Row) -> list[int]:
    return columns_named(header, _ID_NAMES)


def columns_named(header: Row, pattern: re.Pattern[str]) -> list[int]:
    names = map(_name, header.cells)
    return [column for column, name in enumerate(names) if name and pattern.fullmatch(name)]


def _name(cell: str) -> str:
    return re.sub(r"\([^()]*\)|[\W_]", "", unicodedata.normalize("NFKC", cell).casefold())
