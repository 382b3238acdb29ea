"""What grammar suggests for six function words, as evidence for the polyphone model.

Their readings follow the shape of the clause, which the model has too few examples to learn.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from jogak.tasks.text.zh.tokens import Place
from jogak.tasks.text.zh.words import NUMERALS

_COUNT = f"[{NUMERALS}几半每这那哪各多数]"
_PRONOUN = "[我你您他她它咱们]"


class _Rule(NamedTuple):
    """Every condition that is given has to hold. Patterns are anchored at the character."""

    character: str
    pinyin: str
    before: str = ""
    after: str = ""
    tag_before: str = ""
    tag_after: str = ""
    alone: bool = False  # only as a word by itself


_RULES = (
    _Rule("为", "wei2", before="(以|称|被|视|选|誉|评|列|定|改|变|化|分|转|升|降|封|拜|立).{0,9}"),
    _Rule("为", "wei2", after="$|之|.{1,6}所"),
    _Rule("为", "wei2", before="[所奉划诩意]|归纳|显示|确[认诊]|鉴定|是否|可能|分别|主要"),
    _Rule("为", "wei4", after=f"{_PRONOUN}|[此了啥何的]|自己|大家|什么"),
    _Rule("为", "wei2", after=f"[{NUMERALS}负]"),
    _Rule("为", "wei4", after=".*(而|提供|服务|带来|创造|准备|感到|[做作]出|着想|加油|奠定)"),
    _Rule("为", "wei2", before="(^|[^因])[图应均皆多则实仅约系]"),
    _Rule("为", "wei4", before="^", alone=True),
    _Rule("为", "wei4", tag_before="r|d|c|v$|nr|p", alone=True),
    _Rule("为", "wei4", tag_after="v$", alone=True),
    _Rule("地", "di4", before=f"{_COUNT}|[的块片该此本外异满当种扫拖下在倒落着]|等"),
    _Rule("地", "de5", before=r"(.)\1|[般似样然]", after="."),
    _Rule("地", "di4", after="$|[的上下里中是有和与处]"),
    _Rule("地", "de5", before="..", tag_after="[vpdal]"),
    _Rule("地", "de5", before="..", tag_before="[adzil]"),
    _Rule("地", "de5", before="..", tag_before="v", alone=True),
    _Rule("得", "de2", after="第|.?[分奖病癌]|冠军|了", tag_before="[rndc]|$"),
    _Rule("得", "de2", before="[不所可应未难赢获取夺博求只]", after="(?![很太真])"),
    _Rule("得", "dei3", before=f"^|{_PRONOUN}|[还就也都总可非又]|必须|一定|恐怕", after="."),
    _Rule("得", "dei3", tag_before="[rtf]", tag_after="[vpd]", alone=True),
    _Rule("还", "huan2", after="$|[了给钱款债贷清书]|不[起上清]$|[我你他她]的?[钱书]"),
    _Rule("还", "huan2", before="[借欠].*[没不要再未]|[归偿退返奉送交]"),
    _Rule("着", "zhao2", before="[睡找猜够点摸用犯管]不|[睡猜]得?|找得"),
    _Rule("着", "zhao2", after="[火凉急迷]"),
    _Rule("了", "liao3", before="(?<![要])[^我你他]不|[受吃做去走忘跑管]得"),
)

_RULES_BY_CHARACTER: dict[str, list[tuple[_Rule, list[re.Pattern[str]]]]] = defaultdict(list)
for _rule in _RULES:
    _patterns = (f"(?:{_rule.before})$", _rule.after, _rule.tag_before, _rule.tag_after)
    _RULES_BY_CHARACTER[_rule.character].append((_rule, [re.compile(p) for p in _patterns]))


def grammatical_reading(place: Place) -> str | None:
    """The pinyin of the first rule that fits."""
    for rule, patterns in _RULES_BY_CHARACTER.get(place.slot.simplified, ()):
        before, after, tag_before, tag_after = patterns
        if (
            (place.is_alone or not rule.alone)
            and after.match(place.after)
            and before.search(place.before)
            and tag_before.match(place.tag_before)
            and tag_after.match(place.tag_after)
        ):
            return rule.pinyin
    return None
