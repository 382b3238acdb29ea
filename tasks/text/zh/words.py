"""Readings that correct the dictionaries, which list a rare one first or only Beijing's."""


def _table(entries: str) -> dict[str, str]:
    """From entries such as `东西 dong1 xi5`, separated by commas."""
    pairs = (entry.strip().partition(" ") for entry in entries.split(","))
    return {written: pinyin for written, _, pinyin in pairs}


NUMERALS = "零一二两三四五六七八九十百千万亿"

# A character's usual reading when it is a word by itself, or part of a name.
CHARACTERS = _table("""
    长 chang2, 为 wei2, 得 de5, 地 di4, 佛 fo2, 勒 le4, 耶 ye1, 颇 po1, 肖 xiao1, 帖 tie3,
    拽 zhuai4, 呛 qiang4, 撇 pie3, 晃 huang4, 哒 da1, 拧 ning3, 葛 ge3, 嗯 en4, 挣 zheng4, 似 si4,
    脏 zang1, 掺 chan1, 媛 yuan2, 倔 jue4, 杠 gang4, 沤 ou4, 铵 an3, 倒 dao3, 尽 jin4, 子 zi3,
    缪 miao4, 嫚 man4, 咯 lo5, 喽 lou5, 蒙 meng2, 教 jiao1, 曲 qu3, 杆 gan1, 呐 na5, 切 qie1,
    苔 tai2, 仔 zai3, 芯 xin1, 啰 luo1, 挨 ai2, 扒 ba1, 哩 li5, 咧 lie5, 茜 qian4, 卜 bu3,
    爪 zhua3, 幢 zhuang4
""")

WORDS = _table("""
    东西 dong1 xi5, 地方 di4 fang5, 告诉 gao4 su5, 故事 gu4 shi5, 妻子 qi1 zi5, 小子 xiao3 zi5,
    老婆 lao3 po5, 父亲 fu4 qin5, 母亲 mu3 qin1, 乡亲 xiang1 qin5, 菩萨 pu2 sa5, 大爷 da4 ye5,
    栅栏 zha4 lan5, 算盘 suan4 pan5, 状元 zhuang4 yuan5, 喉咙 hou2 long5, 裁缝 cai2 feng5,
    盘缠 pan2 chan5, 扫把 sao4 ba5, 灯笼 deng1 long5, 外甥 wai4 sheng5, 琢磨 zuo2 mo5,
    簸箕 bo4 ji5, 队伍 dui4 wu5, 大夫 dai4 fu5, 街坊 jie1 fang5, 风筝 feng1 zheng5,
    烟囱 yan1 cong1, 糟蹋 zao1 ta5, 牢骚 lao2 sao5, 额头 e2 tou5, 小朋友 xiao3 peng2 you5,
    多少 duo1 shao5, 出来 chu1 lai5, 过来 guo4 lai5, 整个 zheng3 ge4, 本事 ben3 shi5,
    便宜 pian2 yi5, 生意 sheng1 yi5, 买卖 mai3 mai5, 孙子 sun1 zi5, 狗狗 gou3 gou5, 还是 hai2 shi4,
    真是 zhen1 shi4, 要是 yao4 shi4, 不是 bu4 shi4, 刚刚 gang1 gang1, 小姐 xiao3 jie3,
    看来 kan4 lai2, 尺寸 chi3 cun4, 书记 shu1 ji4, 招牌 zhao1 pai2, 坐下 zuo4 xia4, 跪下 gui4 xia4,
    记住 ji4 zhu4, 守住 shou3 zhu4, 拍打 pai1 da3, 大人 da4 ren2, 别人 bie2 ren2, 位置 wei4 zhi4,
    价钱 jia4 qian2, 教训 jiao4 xun4, 妥当 tuo3 dang4, 打点 da3 dian3, 操持 cao1 chi2,
    帅气 shuai4 qi4, 近乎 jin4 hu1, 进项 jin4 xiang4, 用钱 yong4 qian2, 爽快 shuang3 kuai4,
    交情 jiao1 qing5, 起来 qi3 lai2, 穿着 chuan1 zhe5, 只得 zhi3 de2, 犬只 quan3 zhi1,
    查查 cha2 cha5, 露出 lou4 chu1, 当作 dang4 zuo4, 当成 dang4 cheng2, 为主 wei2 zhu3,
    教会 jiao4 hui4, 教学 jiao4 xue2, 好好 hao3 hao3, 标识 biao1 shi2, 没收 mo4 shou1,
    美的 mei3 de5, 中肯 zhong4 ken3, 盛装 sheng4 zhuang1, 煮熟 zhu3 shu2, 分拆 fen1 chai1,
    空房 kong1 fang2, 一通 yi1 tong1, 吱吱 zhi1 zhi1, 胸闷 xiong1 men1, 提供 ti2 gong1,
    一行 yi1 xing2, 好处 hao3 chu4, 长得 zhang3 de5, 得了 de2 le5, 重点 zhong4 dian3,
    大都 da4 dou1, 结实 jie1 shi5, 地道 di4 dao5, 精神 jing1 shen2, 人家 ren2 jia5, 卷子 juan4 zi5,
    执著 zhi2 zhuo2, 一场 yi1 chang3, 都会 dou1 hui4, 还给 huan2 gei3, 还钱 huan2 qian2,
    种地 zhong4 di4, 种花 zhong4 hua1, 种树 zhong4 shu4, 种菜 zhong4 cai4, 数数 shu3 shu4,
    倒车 dao4 che1, 倒水 dao4 shui3, 大方 da4 fang5, 出息 chu1 xi5, 当天 dang1 tian1,
    分子 fen1 zi3, 知识分子 zhi1 shi5 fen4 zi3, 恐怖分子 kong3 bu4 fen4 zi3,
    犯罪分子 fan4 zui4 fen4 zi3, 哪里 na2 li5, 得很 de5 hen3, 中的 zhong1 de5, 面的 mian4 de5,
    的话 de5 hua4, 到了 dao4 le5, 产仔 chan3 zai3, 劲歌 jing4 ge1, 书吧 shu1 ba1, 屯区 tun2 qu1,
    塞尔维亚 sai4 er3 wei2 ya4, 高差 gao1 cha1, 拖拽 tuo1 zhuai4, 泊地 bo2 di4, 混行 hun4 xing2,
    煞气 sha4 qi4, 率部 shuai4 bu4, 勃艮第 bo2 gen4 di4, 葛洲坝 ge3 zhou1 ba4, 那曲 na4 qu1,
    角斗士 jue2 dou4 shi4, 泄露 xie4 lou4, 猪舍 zhu1 she4, 漂走 piao1 zou3, 发闷 fa1 men1,
    装模作样 zhuang1 mu2 zuo4 yang4, 晕过去 yun1 guo4 qu4, 猪肚 zhu1 du3, 牛肚 niu2 du3,
    牛扒 niu2 pa2, 球杆 qiu2 gan3, 设卡 she4 qia3, 时间差 shi2 jian1 cha1, 劈成 pi1 cheng2,
    看得见 kan4 de5 jian4, 过得 guo4 de5, 累进税 lei3 jin4 shui4, 茅厕 mao2 ce4, 咳咳 ke2 ke2
""")

# Surnames that are not read as the character usually is.
SURNAMES = _table("""
    曾 zeng1, 单 shan4, 朴 piao2, 解 xie4, 仇 qiu2, 区 ou1, 查 zha1, 盖 ge3, 任 ren2, 华 hua4,
    纪 ji3, 乐 yue4, 燕 yan1, 覃 qin2, 翟 zhai2, 舍 she4, 塞 sai4
""")

# Traditional characters that tell apart the readings of one simplified character.
TRADITIONAL = _table(
    "乾 gan1, 幹 gan4, 隻 zhi1, 髮 fa4, 發 fa1, 繫 ji4, 係 xi4, 鬥 dou4, 臟 zang4, 髒 zang1"
)
