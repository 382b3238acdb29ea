"""What editors leave in transcripts: notes in place of the text, and tags inside it."""

import html
import re

from jogak.storage.formats import writing
from jogak.storage.formats.text_files import DAMAGED

_BRACKETED = (
    r"(?:\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>|（[^（）]*）|【[^【】]*】|［[^［］]*］)"
)
# Whole texts only, and never a word that a speaker might well record by itself.
_PLACEHOLDERS = (
    r"todo|tbd|fixme|n/?a|nan|null|none|x{3,}|#[a-z/0]+[!?]?|inaudible|unintelligible|missing"
    r"|deleted?|skip(?:ped)?|re-?record(?:ed)?|retake|no (?:text|audio|transcript)"
    r"|same as (?:the )?(?:above|before|previous|last|script|original|\S*\d\S*)(?: one| line)?"
    r"|(?:needs?|to be) (?:a )?(?:re-?take|re-?do|re-?record(?:ed|ing)?)|re-?do|bad take"
    r"|(?:re-?take|re-?do|re-?record) (?:this(?: one)?|needed|later|\d+)|not recorded"
    r"|재녹음(?: ?(?:필요|요망|예정))?|(?:확인|수정|검수|전사|삭제) ?(?:필요|요망|예정|불가)"
    r"|(?:녹음|음성|파일|대본|문장|전사|텍스트|내용) ?(?:없음|누락|오류|불량|삭제|안 ?됨)"
    r"|삭제됨|(?:위|대본|스크립트|원문|script)[와과] ?(?:동일|같음)"
    r"|待补充?|待補充?|待确认|待確認|待转写|[需待]要?重[录錄]|重[录錄]|无文本|無文本|同上"
    r"|要確認|要再録|再録音?|[録撮]り直し|未収録|未入力|テキストなし|音声なし"
)
_NOTE = re.compile(
    rf"(?:{_BRACKETED}\s*)+[.。]?|(?:{_PLACEHOLDERS})[.。!]?"
    r"|(?:※|//|\*\*? |(?:todo|fixme)\b"
    r"|(?:note|메모|비고|편집자 ?주|备注|備註|備考|メモ)\s*[:：]).*",
    re.IGNORECASE,
)
_TAG = re.compile(
    rf"[(\[{{<（【](?:{writing.NOISES}|{_PLACEHOLDERS})[)\]}}>）】]"
    r"|</?(?:[bipu]|br|em|span|strong) ?/?>",
    re.IGNORECASE,
)
_WRITTEN_THEN_SPOKEN = re.compile(r"\([^()]*\)/\(([^()]*)\)")  # Korean corpora: (7시)/(일곱 시)
_ENTITY = re.compile(r"&(?:amp|nbsp|quot|apos|[lr][sd]quo|[mn]dash|hellip|#\d{2,5});")
_OPENING = re.compile(r"[(\[{<（【]")
_LOST = re.compile(rf"{DAMAGED}|\?{{3}}.*\?{{2}}|锟斤拷|占쏙옙|â€|‚Ä")
_MAX_CHARACTERS = 9000  # fifteen minutes of fast speech


def clean(text: str) -> tuple[str, list[str]]:
    """The words of a transcript, and the tags that were taken out of it."""
    if len(text) > _MAX_CHARACTERS:
        return text, []
    if "&" in text:
        text = " ".join(_ENTITY.sub(lambda entity: html.unescape(entity[0]), text).split())
    if not _OPENING.search(text):
        return text, []
    text = writing.without_language_tags(text)
    text = _WRITTEN_THEN_SPOKEN.sub(r"\1", text)
    tags = _TAG.findall(text)
    words = " ".join(_TAG.sub("", text).split())
    return (words, tags) if tags and any(map(str.isalnum, words)) else (text, [])


def objection(text: str, name: str = "") -> str | None:
    """Why a text cannot be what a recording says, if it cannot. `none.wav` may say "none"."""
    if not text:
        return "is empty"
    if len(text) > _MAX_CHARACTERS:
        return f"is too long for one recording ({len(text):,} characters)"
    if _LOST.search(text):
        return "has characters that were lost to a wrong encoding"
    if _NOTE.fullmatch(text) and text.rstrip(".").casefold() != name.casefold():
        return "looks like an editor's note, not what was said"
    if not any(map(str.isalnum, writing.without_marks(text))):
        return "has no words"
    return None
