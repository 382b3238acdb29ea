"""What units, currencies and signs are called. An irregular plural follows a bar."""

from jogak.tasks.text.en.arpabet import listed
from jogak.tasks.text.notation.things import Role
from jogak.tasks.text.notation.vocabulary import table
from jogak.tasks.text.notation.wording import GREEK

UNITS = table("""
    m=meter g=gram L=liter s=second Hz=hertz|hertz W=watt Wh=watt_hour V=volt A=amp Ah=amp_hour
    VA=volt_amp var=var varh=var_hour Ω=ohm F=farad S=siemens|siemens J=joule cal=calorie
    eV=electron_volt N=newton Pa=pascal bar=bar mol=mole Sv=sievert Bq=becquerel bit=bit B=byte
    bps=bit_per_second|bits_per_second %=percent|percent ‰=per_mille|per_mille %p=percentage_point
    bp=basis_point °=degree °C=degree_Celsius|degrees_Celsius
    °F=degree_Fahrenheit|degrees_Fahrenheit
    K=kelvin|kelvin arcmin=minute arcsec=second rad=radian in=inch ft=foot|feet yd=yard mi=mile
    nmi=nautical_mile ha=hectare ac=acre t=ton lb=pound oz=ounce st=stone|stone gal=gallon
    floz=fluid_ounce cc=cubic_centimeter CCF=hundred_cubic_feet|hundred_cubic_feet min=minute h=hour
    MCF=thousand_cubic_feet|thousand_cubic_feet d=day wk=week mo=month yr=year kn=knot
    Bft=Beaufort|Beaufort mmHg=millimeter_of_mercury|millimeters_of_mercury atm=atmosphere
    inHg=inch_of_mercury|inches_of_mercury inH2O=inch_of_water|inches_of_water psi=P.S.I|P.S.I
    dB=decibel dBA=A-weighted_decibel dBm=decibel_milliwatt lx=lux|lux lm=lumen cd=candela
    mired=mired ppm=part_per_million|parts_per_million ppb=part_per_billion|parts_per_billion
    rpm=revolution_per_minute|revolutions_per_minute bpm=beat_per_minute|beats_per_minute
    fps=frame_per_second|frames_per_second dpi=dot_per_inch|dots_per_inch px=pixel pt=point
    BTU=BTU hp=horsepower|horsepower Nm=newton_meter IU=international_unit ea=piece
""")
PREFIXES = table("""
    p=pico n=nano μ=micro m=milli c=centi d=deci h=hecto k=kilo M=mega G=giga T=tera P=peta E=exa
    Z=zetta Y=yotta Ki=kibi Mi=mebi Gi=gibi Ti=tebi Pi=pebi Ei=exbi Zi=zebi Yi=yobi
""")
POWERS = {2: "square {}", 3: "cubic {}"}
CURRENCIES = table("""
    USD=dollar AUD=Australian_dollar CAD=Canadian_dollar NZD=New_Zealand_dollar EUR=euro GBP=pound
    HKD=Hong_Kong_dollar SGD=Singapore_dollar TWD=Taiwan_dollar BRL=Brazilian_real|Brazilian_reais
    MXN=Mexican_peso JPY=yen|yen CNY=yuan|yuan KRW=won|won INR=rupee RUB=ruble VND=dong|dong
    THB=baht|baht PHP=Philippine_peso TRY=lira|lira UAH=hryvnia ILS=shekel NGN=naira|naira ¢=cent
    BTC=bitcoin|bitcoin CHF=Swiss_franc SEK=Swedish_krona|Swedish_kronor PLN=zloty|zloty
    NOK=Norwegian_krone|Norwegian_kroner DKK=Danish_krone|Danish_kroner CZK=koruna|koruna
    ISK=Icelandic_krona|Icelandic_kronur HUF=forint RON=Romanian_leu|Romanian_lei AED=dirham
    IDR=rupiah|rupiah MYR=ringgit|ringgit SAR=riyal ZAR=rand|rand EGP=Egyptian_pound
    ARS=Argentine_peso CLP=Chilean_peso COP=Colombian_peso ETH=ether|ether
""")
HUNDREDTHS = dict.fromkeys(listed("USD AUD CAD NZD HKD SGD EUR"), "cent") | {"GBP": "penny|pence"}

_GREEK_NAMES = """
    alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma
    tau upsilon phi chi psi omega
"""
_OPERATORS = table("""
    +=plus -=minus ×=times ÷=divided_by ==equals <=is_less_than >=is_greater_than ±=plus_or_minus
    ≤=is_less_than_or_equal_to ≥=is_greater_than_or_equal_to ≈=is_approximately ≠=is_not_equal_to
    !=factorial
""")
SYMBOLS = dict(zip(GREEK, _GREEK_NAMES.split(), strict=True)) | table("""
    &=and @=at %=percent ‰=per_mille #=hash +=plus -=dash −=minus /=slash ==equals ×=times
    ÷=divided_by ±=plus_or_minus °=degrees §=section №=number √=the_square_root_of ∞=infinity
    ∛=the_cube_root_of ∑=the_sum_of ∫=the_integral_of →=to ≈=approximately ^=caret \\=backslash
""")
CHARACTERS = table("""
    -=dash _=underscore .=dot @=at /=slash #=hash *=star +=plus &=and :=colon ==equals
    ?=question_mark %=percent ~=tilde
""")
SIGNS: dict[Role, dict[str, str]] = {
    "operator": _OPERATORS,
    "key": table("*=star #=pound"),
    "name": table("+=plus -=minus #=sharp"),
    "link": table("to=to from=onwards by=by times=times"),
}
JOINTS: dict[str, str] = {
    "ratio": " to ", "score": " to ", "version": " point ", "hyphen": " dash ", "slash": " slash ",
    "pair": " over ", "list": " ",
}  # fmt: skip
