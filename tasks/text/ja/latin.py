"""Help Open JTalk with Latin words, which it spells letter by letter unless it knows them."""

import re
import unicodedata
from functools import lru_cache

from jogak.tasks.text.ja.engine import is_known, mecab_rows
from jogak.tasks.text.ja.kana import from_romaji

_WORD = re.compile("[A-Za-zÀ-ÖØ-öø-ɏ]{3,}")
_COMMON = (
    "iphone:アイフォーン ipad:アイパッド ios:アイオーエス android:アンドロイド python:パイソン "
    "email:イーメール computer:コンピューター internet:インターネット online:オンライン "
    "app:アプリ web:ウェブ wifi:ワイファイ zoom:ズーム github:ギットハブ linux:リナックス "
    "chatgpt:チャットジーピーティー tiktok:ティックトック instagram:インスタグラム "
    "bluetooth:ブルートゥース netflix:ネットフリックス example:エグザンプル jogak:チョガク"
)
_LOANWORDS = dict(entry.split(":") for entry in _COMMON.split())


def respell_latin(text: str) -> str:
    return _WORD.sub(lambda found: _respell(found[0]), text)


@lru_cache(maxsize=4096)
def _respell(word: str) -> str:
    word = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", word))
    if word.lower() in _LOANWORDS:
        return _LOANWORDS[word.lower()]
    is_acronym = word.isupper() and len(word) <= 4
    if is_acronym or len(word) > 30:
        return word
    for spelling in (word, word.capitalize(), word.lower(), word.upper()):
        rows = mecab_rows(spelling)
        if len(rows) == 1 and is_known(rows[0]):
            return spelling
    return from_romaji(word.lower()) or word
