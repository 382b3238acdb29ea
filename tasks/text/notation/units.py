"""The units and currencies that the recogniser knows. Each language has to name them all."""

from functools import cache

from jogak.tasks.text.notation.things import Unit
from jogak.tasks.text.notation.vocabulary import table

# Each unit with the prefixes that it takes. Any prefix on any unit would make "5 pm" a length.
_PREFIXED = table("""
    m=n,μ,m,c,d,k g=n,μ,m,k L=μ,m,c,d,k s=n,μ,m Hz=m,k,M,G,T W=μ,m,k,M,G,T Wh=m,k,M,G,T
    V=μ,m,k,M A=μ,m,k Ah=m VA=m,k,M var=m,k varh=k Ω=m,k,M F=p,n,μ S=μ,m J=k,M,G cal=k,M,G
    eV=k,M,G N=k Pa=m,h,k,M,G bar=m,c mol=μ,m Sv=n,μ,m Bq=k bit=k,M,G,T bps=k,M,G,T
    B=k,M,G,T,P,E,Z,Y,Ki,Mi,Gi,Ti,Pi,Ei,Zi,Yi
""")
_PLAIN = """
    % ‰ %p bp ° °C °F K arcmin arcsec rad in ft yd mi nmi ha ac t lb oz st gal floz cc CCF MCF min h
    d wk mo yr kn Bft mmHg inHg inH2O psi atm dB dBA dBm lx lm cd mired ppm ppb rpm bpm fps dpi px
    pt BTU hp Nm IU ea
"""
UNITS = frozenset((*_PREFIXED, *_PLAIN.split()))
PREFIXES = frozenset(",".join(_PREFIXED.values()).split(","))
LENGTHS = frozenset(("m", "in", "ft", "yd", "mi", "nmi"))
TIMES = ("yr", "mo", "wk", "d", "h", "min", "s")

_OTHER_SPELLINGS = table("""
    l=L ml=mL dl=dL cl=cL kl=kL μl=μL uL=μL ug=μg mcg=μg um=μm uS=μS uV=μV uA=μA uF=μF uSv=μSv
    sec=s secs=s msec=ms mins=min hr=h hrs=h w=wk wks=wk y=yr yrs=yr lbs=lb inch=in kt=kn kts=kn
    lux=lx ohm=Ω Btu=BTU Kb=kbit Mb=Mbit Gb=Gbit %P=%p %pt=%p pp=%p %RH=% °K=K pcs=ea Cal=kcal
    mireds=mired fl.oz.=floz fl.oz=floz dB(A)=dBA N·m=Nm kW·h=kWh sqm=m2 sqft=ft2 mph=mi/h kph=km/h
    kmh=km/h mpg=mi/gal cfm=ft3/min gpm=gal/min p/m3=ea/m3 p/m^3=ea/m3
""")
# People write these in any case: 5KM, 3kwh.
_ANY_CASE = """
    km cm mm kg mg mL kW kWh Wh mAh kV Hz kHz MHz GHz kB MB GB TB kbps Mbps Gbps kcal dB dBm hPa kPa
    MPa mmHg ppm rpm bpm fps dpi mph cc px psi lux lbs oz ft min sec hr ea inch °C °F
"""
# These are also words, or the letter in a name such as 4K or seat 12A.
DOUBTFUL = frozenset("A B F J K N S d w y in st ac bar var pp rad mo".split())  # noqa: SIM905

CURRENCY_SIGNS = table("""
    $=USD US$=USD A$=AUD AU$=AUD C$=CAD CA$=CAD NZ$=NZD HK$=HKD S$=SGD SG$=SGD NT$=TWD R$=BRL
    MX$=MXN €=EUR £=GBP ¥=JPY JP¥=JPY CN¥=CNY RMB=CNY NTD=TWD ₩=KRW ₹=INR ₽=RUB ₫=VND ฿=THB ₱=PHP
    ₺=TRY ₴=UAH ₪=ILS ₦=NGN ₿=BTC ¢=¢
""")
_CODES = "CHF SEK NOK DKK ISK PLN CZK HUF RON IDR MYR AED SAR ZAR EGP ARS CLP COP ETH"
CURRENCIES = frozenset((*CURRENCY_SIGNS.values(), *_CODES.split()))
ALSO_NAMES = frozenset(("PHP", "COP", "TRY", "RON", "SAR", "ARS", "ETH"))  # PHP 8 is no price


def currency_of(written: str) -> str | None:
    return CURRENCY_SIGNS.get(written) or (written if written in CURRENCIES else None)


def unit_of(written: str) -> Unit | None:
    """The unit that a symbol such as km, m^2, mph or USD stands for."""
    symbols, folded = _symbols()
    written = written if written in symbols else folded.get(written.lower(), written)
    written = _OTHER_SPELLINGS.get(written, written)
    if "/" in written:
        above, below = map(unit_of, written.split("/", 1))
        return above._replace(per=below) if above and below else None
    if currency := currency_of(written):
        return Unit(currency)
    if written[-1:] in ("2", "3"):
        unit = unit_of(written[:-1].removesuffix("^"))
        can_rise = unit and (unit.symbol in LENGTHS or unit.symbol in TIMES[4:]) and not unit.per
        return unit._replace(power=int(written[-1])) if unit and can_rise else None
    return symbols.get(written)


@cache
def _symbols() -> tuple[dict[str, Unit], dict[str, str]]:
    symbols = {symbol: Unit(symbol) for symbol in UNITS}
    for symbol, prefixes in _PREFIXED.items():
        symbols |= {prefix + symbol: Unit(symbol, prefix) for prefix in prefixes.split(",")}
    folded = {written.lower(): written for written in _ANY_CASE.split()}
    return symbols, folded
