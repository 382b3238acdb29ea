import pytest

from jogak.tasks.text.en.reader import Reader
from jogak.tasks.text.en.wording import WORDING
from jogak.tasks.text.notation import units

READER = Reader({})

CASES = """
$19.95 | nineteen dollars and ninety-five cents
$0.50 or £3.01 | fifty cents or three pounds and one penny
a $5 bill | a five dollar bill
$2.5M | two point five million dollars
$10-20/month | ten to twenty dollars per month
in 1905 and 2005 | in nineteen oh five and two thousand five
1200 prisoners | one thousand two hundred prisoners
484 B.C. | four eighty-four B.C.
the 1990s | the nineteen nineties
1914-1918 | nineteen fourteen to nineteen eighteen
Mar. 20, 1963 | March twentieth, nineteen sixty-three
on 14th June | on the fourteenth of June
2024-03-01 | March first, twenty twenty-four
at 12:05 a.m. | at twelve oh five a.m.
3:00 | three o'clock
2 1/2 miles | two and a half miles
3/4 in | three quarters of an inch
4.5/5 | four point five out of five
-5 °C | minus five degrees Celsius
1 km at 60 mph | one kilometer at sixty miles per hour
a 10-km run | a ten kilometer run
a 15" laptop | a fifteen inch laptop
120/80 mmHg | one hundred twenty over eighty millimeters of mercury
5 in all | five in all
2 tbsp and 1 tsp | two tablespoons and one teaspoon
555-123-4567 | five five five, one two three, four five six seven
221 Baker St. is near St. Paul | two twenty-one Baker Street is near Saint Paul
Ask Dr. Lee on Elm Dr. | Ask Doctor Lee on Elm Drive.
Henry VIII in World War II | Henry the eighth in World War two
I told Henry I would take Part C | I told Henry I would take Part C
Python 3.11 | Python three point eleven
x^2 + 1 = 5 | x squared plus one equals five
me@example.com | me at example dot com
in /usr/bin | in slash usr slash bin
20 m² | twenty square meters
notes.txt | notes dot txt
see pp. 3-5, e.g. No. 4 | see pages three to five, for example number four
"""


@pytest.mark.parametrize("case", CASES.strip().splitlines())
def test_written_out(case):
    text, words = case.split(" | ")
    assert READER.spell(text) == words


def test_every_unit_has_a_name():
    assert set(WORDING.units) >= units.UNITS | units.CURRENCIES
    assert set(WORDING.prefixes) >= units.PREFIXES
