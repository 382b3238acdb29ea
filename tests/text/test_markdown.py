import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.tasks.text.markdown import parser
from jogak.tasks.text.markdown.blocks import read_lines, read_markdown
from jogak.tasks.text.markdown.maths import read_maths
from jogak.tasks.text.sentences import split_sentences
from jogak.tasks.text.wrapping import join_lines


def sentences(chunks, wrapped=False):
    text = read_markdown(chunks, wrapped=wrapped)
    return split_sentences(join_lines(text) if wrapped else text)


def check(text, expected, wrapped=False):
    for chunks in ([text], iter(text), [text.replace("\n", "\r\n")]):
        assert "¶".join(sentences(chunks, wrapped)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\ufeff# 요약 #\n##まとめ\n## C#\n제목\n===\n* * *\n___", "요약¶まとめ¶C#¶제목"),
        ("1. **김치**\n   - 묵은지\n\t* [ ] 썰기\n2) [x] 끝", "1. 김치¶묵은지¶썰기¶2) 끝"),
        ("> **팁:** 하나\n>> 둘\n> - 셋\n\n> [!NOTE]\n> 넷", "팁: 하나¶둘¶셋¶Note¶넷"),
        (
            "|가|나|다|\n|:-|-:|-|\n|1|-|**2**원|\n| `a \\| b` | 끝. | 3 |",
            "가, 나, 다¶1, 2원¶a | b, 끝.¶3",
        ),
        ("名称 | 数量\n--- | ---\n苹果 | 2\n\n甲 | 乙", "名称 , 数量¶苹果, 2¶甲 | 乙"),
        ('````py title="a"\n# a*b*c <b>\n```\n````\n**끝**', "# a*b*c <b>¶```¶끝"),
        ("> ```\n> *a*\n> ```\n```math\nx^{2}\n```", "*a*¶x^2"),
        ("본문[^1]입니다\n\n[^1]: 각주 2개", "본문입니다¶각주 2개"),
        ('[문서][1]와 [안내][]\n\n[1]: https://a.example/3 "제목"', "문서와 안내"),
        ('[안내](https://a.example/a_(b)?c=1 "둘 2")와 [![배지](a.svg)](/b)', "안내와 배지"),
        ("<https://a.example/1> <me@a.example>", "https://a.example/1 me@a.example"),
        (f"![그림](data:image/png;base64,{'A1' * 3000})입니다", "그림입니다"),
        ('**"안녕"**이라고 这是**“重点”**和**注意：**3个', '"안녕"이라고 这是“重点”和注意：3个'),
        ("りんごを*3*本 ***とても*** __강조__는 _it_ **3**kg", "りんごを3本 とても 강조는 it 3kg"),
        ("**하나. 둘\n셋** 넷", "하나.¶둘¶셋 넷"),
        ("~~100~~80원 <del>1</del>2 ``a`*b*`` \\*별\\*", "100, 80원 1, 2 a`*b* *별*"),
        ("밥&nbsp;먹자 &lt;b&gt; &#51;&#x33;", "밥\xa0먹자 <b> 33"),
        ("가<!-- 1\n\n- 2 -->나<style>a {b: 1}</style><BR>다", "가나¶다"),
        ("<details open><summary>더</summary>\n<p class='a'>끝</p></details>", "더¶끝"),
        ('<img src="1.png"\n alt="개 &amp; 소"><td>1</td><td>2</td>', "개 & 소1, 2,"),
        ("84m<sup>2</sup> 10<sup>-3</sup> 1<sup>st</sup> H<sub>2</sub>O", "84m² 10^(−3) 1st H2O"),
        ("연구<sup>12</sup> <ruby>漢字<rp>(</rp><rt>かんじ</rt></ruby>", "연구 (12) 漢字"),
        ("넓이는 $x^2$이고 \\(a \\le 3\\), $ y = 1 $, $$n$$", "넓이는 x^2이고 a ≤ 3, y = 1, n"),
        ("$10 ($\\times 2$) $x>0且y>0$ $$面积 = 长$$", "$10 (× 2) x>0且y>0 面积 = 长"),
        ("\\begin{align}\na &= 1 \\\\\nb &= 2\n\\end{align}", "a = 1¶b = 2"),
        ("$\\sum_{i=1}^{n} i$ $\\int_0^1 x$", "∑ i=1, n, i ∫ 0~1, x"),
        ("식\n$$\na\n- b\n$$\n\\[\n\\pi\n\\]", "식¶a − b¶π"),
        ("这是*重点*吧，*微笑*你好 これは*大事*です", "这是重点吧，微笑你好 これは大事です"),
    ],
    ids=lambda text: text[:12],
)
def test_markup_is_read_as_its_page(text, expected):
    check(text, expected)


PLAIN = [
    "3*4*5, a*b*c, (1+2)*(3+4)*5, 2**10 + x**2, 3米*4米*5米, 2 * 3 * 4",
    "가로*세로*높이, 长*宽*高, 縦*横*高さ, 速度*时间*系数, 高さ*奥行き*幅, コスト*人数*日数",
    "$5 and $10, a_b or 6$, 5$-10$, $5,$6, 价格是$5，另一个是$10, $HOME/$USER",
    "a<b, a<b and c>d, 1 < 2 > 0, List<String>, <Enter>, <공지>",
    "#1 卡尔普#2陪外孙#1玩 #해시태그 请按*号键或*号键",
    "    들여쓴 문단\n\t둘째 줄",
    "2024. 3. 5. 시행\n-5도\n+82 10\n>= 5\n>5\n|x| + |y|\n1. 첫째\n~~~안녕",
    "snake_case_name 보고서_최종_수정 *.py *.txt 010-****-1234 김**, 이**",
    "a[i][j] [1][2] [공지][필독] [속보](3명) [1](2)\n[참고]: 3개",
    "안녕~~ 반가워~~ 3~5개, 7~9개 (*^_^*) (>_<) ^_^",
    "AT&T; R&D C:\\Users\\me \\100 <!-- 닫히지 않은 3",
]


@pytest.mark.parametrize("text", PLAIN)
def test_plain_text_is_unharmed(text):
    assert read_lines(text.split("\n")) == text.split("\n")


def test_plain_text_does_not_load_the_parser():
    program = (
        "import sys; from jogak.tasks.text.markdown.blocks import read_lines;"
        "read_lines(['3*4*5, $5 and $10, a<b! [1] R&D #1 a_b', '- 3~5']);"
        "print('markdown_it' in sys.modules); read_lines(['*a*']);"
        "print('markdown_it' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "True"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (r"2\frac{1}{2} + \frac12 3", "2 1⁄2 + 1⁄2 3"),
        (r"\dfrac{-b \pm \sqrt{b^2-4ac}}{2a}", "(−b ± √(b^2−4a c))/(2a)"),
        (r"2^{10}3 \times 2^10 \cdot x^{n+1}", "2^10 3 × 2^10 × x^(n+1)"),
        (r"\sqrt[3]{8} \neq 90^\circ \approx 1{,}000\,000\%", "∛8 ≠ 90° ≈ 1,000,000%"),
        (r"\left(\alpha_1 \geq \text{속력}\right) \sin\theta", "(α1 ≥ 속력) sin θ"),
        ("{" * 1500 + "7", "{" * 1459 + "7"),
    ],
    ids=lambda text: text[:12],
)
def test_maths(formula, expected):
    assert read_maths(formula) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("줄이\n바뀐 3\n개\n\n새 문단", "줄이 바뀐 3 개¶새 문단"),
        ("句\n子有3\n个，\nOKで\nす\n\u3000新段", "句子有3个，OKです¶新段"),
        ("an exam-\nple, well-\n  known, co\xad\nop", "an example, well-known, coop"),
        ("a long-\nterm thous-\nand to-\nday", "a long-term thousand today"),
        ("COVID-\n19 -\nmother-in-\nlaw 1\n2", "COVID-19 - mother-in-law 1 2"),
        (
            "# 제목\n본문\n- 하나\n  둘\n- 셋\n2. 넷\n> 다섯\n> 여섯",
            "제목¶본문¶하나 둘¶셋¶2. 넷¶다섯 여섯",
        ),
        ("*a\nb* [c\nd](/e) in\n1984 f  \ng\\\nh", "a b c d in 1984 f¶g¶h"),
        ("```\na\nb\n```\n| c | d |\n| e | f |", "a¶b¶c, d¶e, f"),
    ],
)
def test_wrapped_lines(text, expected):
    check(text, expected, wrapped=True)


@pytest.mark.parametrize(
    ("start", "first"),
    [
        ("你好。我", "你好。"),
        ("- **첫** 문장입니다. 둘", "첫 문장입니다."),
        ("> 안녕. **둘째** 문", "안녕."),
        ("[공지] 3*4는 $5, a<b 입니다. 둘", "[공지] 3*4는 $5, a<b 입니다."),
        ("It is $5 or so. Then", "It is $5 or so."),
        ("[링크](https://a.example)예요. 둘", "링크예요."),
        ("# 제목\n", "제목"),
        ("*주의 [a `b\n", "*주의 [a `b"),
    ],
)
def test_a_stream_gives_its_first_sentence_without_waiting(start, first):
    chunks = iter([start, "more"])
    assert next(sentences(chunks)) == first
    assert next(chunks) == "more"


MARKS = [*"*_`[]()<>$\\|#-&;!^{} \n\n\r7가a.。", "**", "~~", "```", "$$", "- ", "1. ", "> ", "---"]
HIDING = ["](/b)", "<!--", "-->", "<b>", "<sup>", "</sup>", "&amp;", "\\frac", "[^1]", "가 " * 600]


@settings(max_examples=250, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(MARKS + HIDING), max_size=30), st.integers(1, 9), st.booleans())
def test_chunking_changes_nothing_and_lines_are_kept(pieces, size, wrapped):
    text = "".join(pieces)
    chunks = [text[i : i + size] for i in range(0, len(text), size)]
    whole = "".join(read_markdown([text], wrapped=wrapped))
    assert "".join(read_markdown(chunks, wrapped=wrapped)) == whole
    assert "".join(join_lines(chunks)) == "".join(join_lines([text]))
    assert wrapped or whole.count("\n") == len(re.findall(r"\r\n?|\n", text))


@settings(max_examples=250, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*MARKS, "777", "<sup>", "</sup>", "\\frac"]), max_size=30))
def test_no_digit_vanishes_outside_a_target_or_a_label(pieces):
    text = re.sub(r"(?<=\])(?=[(\[:])|(?<=\[)(?=\^)|(?<=&)(?=#)|(?<=```)", "가", "".join(pieces))
    assert "".join(read_markdown([text])).count("7") == text.count("7")


@pytest.mark.parametrize("unit", ["*a ", "**a\n", "[a](", "`a `` ", "$\\a ", "<sup>"])
def test_markup_that_never_closes_is_parsed_a_bounded_number_of_times(unit, monkeypatch):
    lengths, parse = [], parser.parse_inline
    monkeypatch.setattr(parser, "parse_inline", lambda *a: lengths.append(len(a[1])) or parse(*a))
    text = unit * 1000
    list(read_markdown([text]))
    assert 0 < sum(lengths) < 15 * len(text)
