"""Choose among a character's readings where no dictionary word settles it."""

import re
from collections import defaultdict
from typing import NamedTuple

from jogak.tasks.text.zh.lexicon import word_sounds
from jogak.tasks.text.zh.tokens import Place, Token, places
from jogak.tasks.text.zh.words import SURNAMES

NUMERALS = "零一二两三四五六七八九十百千万亿"

_COUNT = f"[{NUMERALS}几半每这那哪各多数]"
_DEGREE = "(很|太|更|最|真|挺|较|好|多|越|非常|特别|[这那多]么|比较|不)"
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
    _Rule(
        "长",
        "zhang3",
        after="[得着出满成大高胖了在到]|.?[草毛牙痘肉虫]|个|记性|见识",
        before="(?<![很太更最])",
    ),
    _Rule(
        "长",
        "zhang3",
        before="[局科处厅部司院校所站厂店馆社县市省州镇乡村区队班组团营连排师军船机事务书理员署会家校]",
    ),
    _Rule("只", "zhi1", before=f"[{NUMERALS}几半每哪犬船]"),
    _Rule("只", "zhi1", before="[这那]|[有养买是像来]了?", tag_after="[na]"),
    _Rule("还", "huan2", after="$|[了给钱款债贷清书]|不[起上清]$|[我你他她]的?[钱书]"),
    _Rule("还", "huan2", before="[借欠].*[没不要再未]|[归偿退返奉送交]"),
    _Rule("着", "zhao2", before="[睡找猜够点摸用犯管]不|[睡猜]得?|找得"),
    _Rule("着", "zhao2", after="[火凉急迷]"),
    _Rule("了", "liao3", before="(?<![要])[^我你他]不|[受吃做去走忘跑管]得"),
    _Rule("倒", "dao4", after="[是也还不有像挺没觉]|.{0,2}[水茶酒杯]|垃圾|[进入掉出过着退数立流]"),
    _Rule("倒", "dao4", before=f"{_PRONOUN}|[这那反]", after="[^了在下]"),
    _Rule(
        "干",
        "gan1",
        before=f"{_DEGREE}(?<!不)|[晒烘吹擦拧抽榨晾风烤喝流饼肉]",
        after="(?![活事得])",
    ),
    _Rule("干", "gan1", after="[热冷裂渴果货粮柴枯]"),
    _Rule("种", "zhong3", before=f"{_COUNT}|[某此品物]"),
    _Rule("种", "zhong4", after="[了着过下出在上满的植]|.?[树花菜地田草瓜豆麦稻米]"),
    _Rule("种", "zhong4", before=f"{_PRONOUN}|[改栽播耕去要想]"),
    _Rule("行", "hang2", before=f"[{NUMERALS}几每各该本总分支银农工建央商]", after="(?![吗不])"),
    _Rule("重", "chong2", before=f"[{NUMERALS}双多]", after="[^要大视]"),
    _Rule("重", "zhong4", before=_DEGREE),
    _Rule("重", "chong2", after="[新来做写拍建启试装回返播赛考选排开发填设置审查算读看走]"),
    _Rule("数", "shu3", after="[一了着到不得]|数|.?[羊钱星]"),
    _Rule("数", "shu3", before=f"{_PRONOUN}|数[一了]"),
    _Rule("中", "zhong4", after="了?.?[奖毒弹枪标计招暑]", alone=True),
    _Rule("中", "zhong4", before="[猜击射打选看命相]", after="$|了"),
    _Rule("量", "liang2", after="[一了]|.?(体温|血压|身高|尺寸)"),
    _Rule("背", "bei1", after="着(?![我你他她手])|[起上了]?.{0,3}[包债锅]|[我你他她]"),
    _Rule("调", "tiao2", after="[一高低大小好成亮暗整]|.{0,2}(音量|温度|闹钟)|[得到]"),
    _Rule("弹", "tan2", after="[了着得一起出开回]|.{0,2}[琴曲]|吉他"),
    _Rule("弹", "tan2", before=f"{_PRONOUN}|[会在想爱]"),
    _Rule("空", "kong4", before="[有没抽]"),
    _Rule("觉", "jiao4", before="睡.{0,3}|[一午个]"),
    _Rule("教", "jiao4", before="[宗佛道基督主兰儒邪信传支助家早]"),
    _Rule("假", "jia4", before="[请放休].{0,3}|[天个年病事婚产长]", after="$|[了吧吗]"),
    _Rule("发", "fa4", before="[头白黑金长短卷染理脱秀]"),
    _Rule("卡", "qia3", after="[住在]"),
    _Rule("差", "chai1", before="出.{0,2}[趟个了次]"),
    _Rule("冲", "chong4", after=f"着|{_PRONOUN}"),
    _Rule("藏", "zang4", after="[族民区语文医药羚獒]"),
    _Rule("藏", "zang4", before="[川青进入援滇]"),
    _Rule("转", "zhuan4", after="了?.?圈|来转去|[悠盘]"),
    _Rule("处", "chu3", before="[所身地正相]|[和跟与].{1,4}", after="$|[在于的得不]"),
    _Rule("盛", "cheng2", after="了?.{0,2}[饭汤碗粥]|[满着]"),
    _Rule("缝", "feng4", before="[条道门墙窗指石牙裂]"),
    _Rule("钉", "ding4", after="[在上住牢了]"),
    _Rule("扇", "shan1", after="[了着]|.{0,3}(耳光|巴掌)", before=f"(?<![{NUMERALS}])"),
    _Rule("应", "ying4", after="了|.{1,6}(邀请|要求|之邀)"),
    _Rule("血", "xie3", before="[流出吐]了?[点]?", after="$|了"),
    _Rule("都", "du1", before="[首古国故之京定迁建]", after="$|[的市]"),
    _Rule("似", "shi4", after="的"),
    _Rule("曲", "qu1", before="[弯扭歪卷]"),
)

_RULES_BY_CHARACTER: dict[str, list[tuple[_Rule, list[re.Pattern[str]]]]] = defaultdict(list)
for _rule in _RULES:
    _patterns = (f"(?:{_rule.before})$", _rule.after, _rule.tag_before, _rule.tag_after)
    _RULES_BY_CHARACTER[_rule.character].append((_rule, [re.compile(p) for p in _patterns]))
_POLYPHONES = {*_RULES_BY_CHARACTER, *SURNAMES}
_TITLE = re.compile("先生|女士|小姐|老师|教授|医生|经理|某|姓|氏")


def choose_readings(tokens: list[Token]) -> None:
    for place in places(tokens, _POLYPHONES):
        is_open = not place.slot.listed or _is_adverb_suffix(place)
        if is_open and (pinyin := _as_surname(place) or _by_context(place)):
            place.say(pinyin)


def _is_adverb_suffix(place: Place) -> bool:
    """The 地 of 细心地 does not belong to 心地."""
    word = place.token.simplified
    is_last = place.ends_word and word[-1] == "地" and len(word) > 2
    return is_last and not word_sounds(word) and bool(word_sounds(word[:-1]))


def _as_surname(place: Place) -> str | None:
    starts_name = place.index == 0 and not place.is_alone and place.token.tag.startswith("nr")
    is_surname = starts_name or place.before.endswith("姓") or _TITLE.match(place.after)
    return SURNAMES.get(place.slot.simplified) if is_surname else None


def _by_context(place: Place) -> str | None:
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
