"""What may be attached to a noun, for telling where one ends without analysing the sentence."""

import re

from jogak.tasks.text.ko.hangul import split

_SUFFIXES = "들|님|씨|째|씩|쯤|짜리|어치|당|간|경|께|가량|정도|이상|이하|동안|여|꼴|용|뿐|끼리"
_PARTICLES = (
    "에게|한테|에서|부터|까지|처럼|보다|마다|밖에|조차|마저|만큼|같이|대로|하고|으로|께서|라도|라고"
    "|라는|라면|라서|든지|이|가|은|는|을|를|의|에|와|과|도|만|로|서|써|나|랑|란|요|야|아"
)
_COPULA = (
    "(?:이[다고며면라란니냐네야지죠어었에오자든던기므신시세셨]|입니|인[데가지줄]|일[까지수텐]|예요|였"
    "|라[고는면서니]|거든|[네래군지]요|구나|잖|던데|더라|니까|지만)[가-힣]{0,6}"
    "|인|일|임|다|죠|지|고|며|면|니|네|냐"
)

# Matches where the rest of the word is nothing but suffixes, particles and the copula.
ATTACHED = re.compile(f"(?:{_SUFFIXES}){{0,2}}(?:{_PARTICLES}){{0,3}}(?:{_COPULA})?(?![가-힣])")

_PAIRS = (("은", "는"), ("을", "를"), ("과", "와"), ("이", "가"), ("으로", "로"))


def agreeing(word: str, particle: str) -> str:
    """The form of a particle that follows this Hangul word."""
    final = split(word[-1])[2]
    for closed, opened in _PAIRS:
        if particle in (closed, opened):
            return closed if final and (final, opened) != ("ㄹ", "로") else opened
    return particle
