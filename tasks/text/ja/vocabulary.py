"""The Japanese words that decide what a notation is."""

import re

from jogak.tasks.text.notation.things import Context, Date, Thing, Words
from jogak.tasks.text.notation.vocabulary import Cue, Vocabulary

_IS = "[はがを:]?"


def _in_january(found: re.Match[str], context: Context) -> Thing | None:
    """Before a particle, 1/20 is a date more often than a twentieth."""
    return None if VOCABULARY.fraction.holds(context) else Date("", 1, int(found[1]))


VOCABULARY: Vocabulary = Vocabulary(
    is_spaced=False,
    latest_hour=29,  # 25:00 is usual for one in the morning
    scales="[百千]?[万億兆]|[百千]",
    measures="時間|週間|日間|年間|[かヶカケ]月|ドル|ユーロ|メートル|キロ|センチ|ミリ|グラム|リットル|ページ|パーセント"
    "|[年月日時分秒個人名回本枚件歳才円倍度台冊泊週点階杯匹頭歩位章行問割]",
    divisors="バレル|トン|[坪食箱袋株席]",
    weekdays="[月火水木金土日](?:曜日?|・祝)?",
    day_word="日(?![曜程本時])",
    month_word="月",
    clock_word="分(?![かけ析])",
    quoting="と[言い答書]|って",
    range_openers="午[前後]|翌日?|[朝夜約第]|令和|平成|昭和|マイナス",
    code=Cue(
        before=f"(?:(?<!背)番号|コード|パスワード|内線|電話|PIN|ID|TEL|FAX|HTTP|エラー|〒){_IS}",
        after="エラー|Not Found",
    ),
    date=Cue(
        before=f"(?:日付|日時|期限|期間|締め?切り?|[今明本]日|[生定売催]日){_IS}",
        after="から|まで|時点|現在|午[前後]|に?(?:開催|発売|公開|予定|出発|到着|開始|更新|締)",
    ),
    fraction=Cue(
        before="[大小]さじ|約|(?:全体|人口|残り|[量額数積])の|傾きは",
        after="インチ|カップ|拍子|ページ|程度|ほど|以[上下]|サイズ|スケール|[個本枚倍点杯量]|(?:に|まで)(?:[減縮薄]|な[るっり])"
        "|より(?:大き|小さ)|はいくつ",
        near="分数|確率|割合|約分|計算",
    ),
    duration=Cue(
        before=f"(?:(?:再生|所要|経過|残り|睡眠|通話)時間|残り|タイム|記録|長さ|ペース){_IS}"
    ),
    score=Cue(
        before=f"スコア{_IS}", after="[でとの]?(?:勝|負|敗|[快圧完辛]勝|引き分|逆転|リード|同点)"
    ),
    ratio=Cue(before=f"(?:比率?|縮尺){_IS}", after="の?(?:比|割合|画面)"),
    range=Cue(after="の(?:間|範囲|数|中|うち)|まで|程度"),
    label=Cue(after="番|号|丁目"),
    pair=Cue(near="血圧"),
    version=Cue(before=rf"\b[vV]|バージョン{_IS}|[A-Za-z]"),
    key=Cue(after="」?(?:キー|ボタン|印|マーク|[をと](?:押|入力|プッシュ))"),
    times=Cue(after="の?(?:速|高速|ズーム)"),
    electric=Cue(near="電流|充電|出力|定格|ブレーカー|契約|ヒューズ"),
    rules=(
        (r"\dL(?=サイズ|[版判])", lambda found, _: Words(found[0])),
        (r"1/(1[256]|2[045]|30)(?=[にはの])", _in_january),
    ),
)
