"""The Korean names of units and currencies."""

from jogak.tasks.text.notation.vocabulary import table

PREFIXES = table("""
    p=피코 n=나노 μ=마이크로 m=밀리 c=센티 d=데시 h=헥토 k=킬로 M=메가 G=기가 T=테라 P=페타 E=엑사
    Z=제타 Y=요타 Ki=키비 Mi=메비 Gi=기비 Ti=테비 Pi=페비 Ei=엑스비 Zi=제비 Yi=요비
""")
UNITS = table("""
    m=미터 g=그램 L=리터 s=초 Hz=헤르츠 W=와트 Wh=와트시 V=볼트 A=암페어 Ah=암페어시 VA=볼트암페어
    var=바 varh=바시 Ω=옴 F=패럿 S=지멘스 J=줄 cal=칼로리 eV=전자볼트 N=뉴턴 Pa=파스칼 bar=바 mol=몰
    Sv=시버트 Bq=베크렐 bit=비트 bps=비피에스 B=바이트 %=퍼센트 ‰=퍼밀 %p=퍼센트포인트
    bp=베이시스포인트 °=도 °C=도 °F=도 K=켈빈 arcmin=분 arcsec=초 rad=라디안 in=인치 ft=피트 yd=야드
    mi=마일 nmi=해리 ha=헥타르 ac=에이커 t=톤 lb=파운드 oz=온스 st=스톤 gal=갤런 floz=액량_온스
    cc=씨씨 CCF=씨씨에프 MCF=엠씨에프 min=분 h=시간 d=일 wk=주 mo=개월 yr=년 kn=노트 Bft=보퍼트
    mmHg=밀리미터에이치지 inHg=수은주인치 inH2O=수주인치 psi=피에스아이 atm=기압 dB=데시벨
    dBA=데시벨에이 dBm=디비엠 lx=럭스 lm=루멘 cd=칸델라 mired=미레드 ppm=피피엠 ppb=피피비
    rpm=알피엠 bpm=비피엠 fps=프레임 dpi=디피아이 px=픽셀 pt=포인트 BTU=비티유 hp=마력 Nm=뉴턴미터
    IU=아이유 ea=개

    USD=달러 KRW=원 EUR=유로 GBP=파운드 JPY=엔 CNY=위안 ¢=센트 AUD=호주_달러 CAD=캐나다_달러
    NZD=뉴질랜드_달러 HKD=홍콩_달러 SGD=싱가포르_달러 TWD=대만_달러 BRL=헤알 MXN=멕시코_페소
    INR=루피 RUB=루블 VND=동 THB=바트 PHP=필리핀_페소 TRY=리라 UAH=흐리우냐 ILS=셰켈 NGN=나이라
    BTC=비트코인 ETH=이더리움 CHF=스위스_프랑 SEK=스웨덴_크로나 NOK=노르웨이_크로네
    DKK=덴마크_크로네 ISK=아이슬란드_크로나 PLN=즈워티 CZK=코루나 HUF=포린트 RON=레우 IDR=루피아
    MYR=링깃 AED=디르함 SAR=리얄 ZAR=랜드 EGP=이집트_파운드 ARS=아르헨티나_페소 CLP=칠레_페소
    COP=콜롬비아_페소
""")
