"""The Japanese names of units and currencies."""

from jogak.tasks.text.notation.vocabulary import table

PREFIXES = table("""
    p=ピコ n=ナノ μ=マイクロ m=ミリ c=センチ d=デシ h=ヘクト k=キロ M=メガ G=ギガ T=テラ P=ペタ
    E=エクサ Z=ゼタ Y=ヨタ Ki=キビ Mi=メビ Gi=ギビ Ti=テビ Pi=ペビ Ei=エクスビ Zi=ゼビ Yi=ヨビ
""")
UNITS = table("""
    m=メートル g=グラム L=リットル s=秒 Hz=ヘルツ W=ワット Wh=ワットアワー V=ボルト A=アンペア
    Ah=アンペアアワー VA=ボルトアンペア var=バール varh=バールアワー Ω=オーム F=ファラド
    S=ジーメンス J=ジュール cal=カロリー eV=電子ボルト N=ニュートン Pa=パスカル bar=バール mol=モル
    Sv=シーベルト Bq=ベクレル bit=ビット bps=ビーピーエス B=バイト %=パーセント ‰=パーミル
    %p=パーセントポイント bp=ベーシスポイント °=度 °C=度 °F=度 K=ケルビン arcmin=分 arcsec=秒
    rad=ラジアン in=インチ ft=フィート yd=ヤード mi=マイル nmi=海里 ha=ヘクタール ac=エーカー t=トン
    lb=ポンド oz=オンス st=ストーン gal=ガロン floz=液量オンス cc=シーシー CCF=シーシーエフ
    MCF=エムシーエフ min=分 h=時間 d=日間 wk=週間 mo=か月 yr=年 kn=ノット Bft=ビューフォート
    mmHg=ミリメートルエイチジー inHg=水銀柱インチ inH2O=水柱インチ psi=ピーエスアイ atm=気圧
    dB=デシベル dBA=デシベルエー dBm=デービーエム lx=ルクス lm=ルーメン cd=カンデラ mired=ミレッド
    ppm=ピーピーエム ppb=ピーピービー rpm=アールピーエム bpm=ビーピーエム fps=エフピーエス
    dpi=ディーピーアイ px=ピクセル pt=ポイント BTU=ビーティーユー hp=馬力 Nm=ニュートンメートル
    IU=アイユー ea=個

    JPY=円 USD=ドル KRW=ウォン EUR=ユーロ GBP=ポンド CNY=人民元 ¢=セント AUD=オーストラリアドル
    CAD=カナダドル NZD=ニュージーランドドル HKD=香港ドル SGD=シンガポールドル TWD=台湾ドル
    BRL=レアル MXN=メキシコペソ INR=ルピー RUB=ルーブル VND=ドン THB=バーツ PHP=フィリピンペソ
    TRY=リラ UAH=フリヴニャ ILS=シェケル NGN=ナイラ BTC=ビットコイン ETH=イーサリアム
    CHF=スイスフラン SEK=スウェーデンクローナ NOK=ノルウェークローネ DKK=デンマーククローネ
    ISK=アイスランドクローナ PLN=ズウォティ CZK=コルナ HUF=フォリント RON=レイ IDR=ルピア
    MYR=リンギット AED=ディルハム SAR=リヤル ZAR=ランド EGP=エジプトポンド ARS=アルゼンチンペソ
    CLP=チリペソ COP=コロンビアペソ
""")
