"""The Mandarin names of units and currencies."""

from jogak.tasks.text.notation.vocabulary import table

PREFIXES = table("""
    p=皮 n=纳 μ=微 m=毫 c=厘 d=分 h=百 k=千 M=兆 G=吉 T=太 P=拍 E=艾 Z=泽 Y=尧
    Ki=千 Mi=兆 Gi=吉 Ti=太 Pi=拍 Ei=艾 Zi=泽 Yi=尧
""")
# Those in Latin letters are said so.
UNITS = table("""
    m=米 km=公里 g=克 L=升 s=秒 Hz=赫兹 kHz=千赫 MHz=兆赫 GHz=吉赫 W=瓦 Wh=瓦时 V=伏 A=安 Ah=安时
    VA=伏安 var=乏 varh=乏时 Ω=欧姆 kΩ=千欧 MΩ=兆欧 F=法 S=西门子 J=焦耳 kJ=千焦 MJ=兆焦 GJ=吉焦
    cal=卡 eV=电子伏 N=牛 Pa=帕 bar=巴 mol=摩尔 Sv=希沃特 Bq=贝克勒尔 bit=比特 bps=比特每秒
    B=字节 kB=KB MB=兆 GB=GB TB=TB PB=PB %=百分号 ‰=千分号 %p=个百分点 bp=个基点 °=度 °C=摄氏度
    °F=华氏度 K=开尔文 arcmin=分 arcsec=秒 rad=弧度 in=英寸 ft=英尺 yd=码 mi=英里 nmi=海里 ha=公顷
    ac=英亩 t=吨 lb=磅 oz=盎司 st=英石 gal=加仑 floz=液量盎司 cc=毫升 CCF=百立方英尺 MCF=千立方英尺
    min=分钟 h=小时 d=天 wk=周 mo=个月 yr=年 kn=节 Bft=级 mmHg=毫米汞柱 inHg=英寸汞柱
    inH2O=英寸水柱 psi=磅每平方英寸 atm=个大气压 dB=分贝 dBA=分贝 dBm=分贝毫瓦 lx=勒克斯 lm=流明
    cd=坎德拉 mired=迈尔德 ppm=PPM ppb=PPB rpm=转每分钟 bpm=次每分钟 fps=帧每秒 dpi=DPI px=像素
    pt=磅 BTU=英热单位 hp=马力 Nm=牛米 IU=国际单位 ea=个

    CNY=元 USD=美元 KRW=韩元 EUR=欧元 GBP=英镑 JPY=日元 ¢=美分 AUD=澳元 CAD=加元 NZD=新西兰元
    HKD=港元 SGD=新加坡元 TWD=新台币 BRL=雷亚尔 MXN=墨西哥比索 INR=卢比 RUB=卢布 VND=越南盾 THB=泰铢
    PHP=菲律宾比索 TRY=里拉 UAH=格里夫纳 ILS=谢克尔 NGN=奈拉 BTC=比特币 ETH=以太币 CHF=瑞士法郎
    SEK=瑞典克朗 NOK=挪威克朗 DKK=丹麦克朗 ISK=冰岛克朗 PLN=兹罗提 CZK=捷克克朗 HUF=福林 RON=列伊
    IDR=印尼盾 MYR=林吉特 AED=迪拉姆 SAR=里亚尔 ZAR=兰特 EGP=埃及镑 ARS=阿根廷比索 CLP=智利比索
    COP=哥伦比亚比索
""")
