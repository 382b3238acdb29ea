"""Recent words and slang that Open JTalk misreads, with the accented mora (0 for none)."""

import re
from collections.abc import Iterator
from itertools import accumulate

from jogak.tasks.text.ja.stretches import Node

_ENTRIES = """
    陰キャ インキャ 0, 陽キャ ヨーキャ 0, 朝活 アサカツ 0,
    終活 シューカツ 0, 温活 オンカツ 0, 糞ゲー クソゲー 0,
    親ガチャ オヤガチャ 0, 厨二 チューニ 0, コミュ障 コミュショー 0,
    爆盛り バクモリ 0, 旨辛 ウマカラ 0, 胸熱 ムネアツ 0,
    情強 ジョーキョー 0, 喪女 モジョ 1, 腐女子 フジョシ 2,
    他撮り タドリ 0, 微課金 ビカキン 2, 担降り タンオリ 0,
    尊死 トートシ 3, 積みゲー ツミゲー 0, 黙食 モクショク 0,
    家系ラーメン イエケーラーメン 5, 味変 アジヘン 0, 歩きスマホ アルキスマホ 4,
    脳筋 ノーキン 0, 禿同 ハゲドー 0, 強キャラ キョーキャラ 0,
    初見殺し ショケンゴロシ 4, 汚部屋 オヘヤ 2, 断捨離 ダンシャリ 0,
    陽の者 ヨーノモノ 1, 陰の者 インノモノ 1, 空リプ カラリプ 0,
    糞リプ クソリプ 0, 推し事 オシゴト 0
"""

WORDS = {
    written: (katakana, int(accent))
    for written, katakana, accent in map(str.split, _ENTRIES.split(","))
}
_WORD = re.compile("|".join(sorted(WORDS, key=len, reverse=True)))


def find_words(nodes: list[Node]) -> Iterator[tuple[int, int, str]]:
    """Each word that covers whole nodes, after the numbers of its first node and the next one."""
    strings = [node["string"] for node in nodes]
    if found := list(_WORD.finditer("".join(strings))):
        edges = {at: number for number, at in enumerate(accumulate(map(len, strings), initial=0))}
        for word in found:
            start, end = edges.get(word.start(), 0), edges.get(word.end(), 0)
            is_whole = word.start() in edges and word.end() in edges
            if is_whole and not any(node["is_reading_protected"] for node in nodes[start:end]):
                yield start, end, word[0]
