import io
import textwrap
import zipfile

import pytest

from jogak.storage.errors import InputError
from jogak.storage.formats import books
from jogak.storage.formats.books import read_paragraphs

FIRST = (
    "The stone-cutter went every day to a great rock in the side of a big mountain, and cut out "
    "slabs for gravestones or for houses. He understood very well the kinds of stones wanted."
)
SECOND = "“Is that so?” said the stone-cutter, who had never seen a spirit of the mountain."
JAPANESE = "昔々ある所に石切りが住んでいて、毎日大きな山の岩を切り出しては町へ売りに行きました。"
KOREAN = "옛날 어느 마을에 석공이 살았는데 날마다 큰 산에 가서 바위를 잘라 장에 내다 팔았습니다."


@pytest.fixture
def paragraphs(lay_out):
    return lambda name, content: read_paragraphs(str(lay_out({name: content}) / name))


def wrap(text, width=50):
    return textwrap.fill(text, width, break_on_hyphens=False)


@pytest.mark.parametrize(
    "text",
    [
        f"{FIRST}\n{SECOND}",
        f"{wrap(FIRST)}\n\n{wrap(SECOND)}".replace("\n", "\r\n"),
        f"{wrap(FIRST)}\n  {wrap(SECOND)}".replace("kinds", "_kinds_").replace("big", "**big**"),
        f"{wrap(FIRST)}\n\n{wrap(SECOND)}".replace("a big moun", "a big moun-\n"),
        f"{wrap(FIRST)}\n\n{wrap(SECOND)}".replace("said the stone-", "said the stone-\n"),
        f"{wrap(FIRST)}\n\n{wrap(SECOND)}".replace("\n", "\n\n- 12 -\n\n", 1),
        f"{FIRST}[1]\n\n[Illustration: A\nrock]\n\n* * *\n\n{SECOND}",
        f"Title: X\n*** START OF THE PROJECT GUTENBERG EBOOK X ***\n{FIRST}\n{SECOND}\n"
        "*** END OF THE PROJECT GUTENBERG EBOOK X ***\nThe licence.",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_plain_text_as_people_have_it(paragraphs, text, encoding):
    assert paragraphs("a.txt", text.encode(encoding)) == [FIRST, SECOND]


def test_lines_that_are_sentences_stay_apart(paragraphs):
    lines = [f"This is sentence number {n} of the list." for n in range(9)]
    assert paragraphs("a.txt", "\n".join(lines)) == lines


def test_wrapped_japanese_gains_no_spaces_and_korean_keeps_them(paragraphs):
    marked = JAPANESE.replace("石切", "｜石切《いしき》") + "［＃改ページ］"
    assert paragraphs("a.txt", marked.encode("cp932")) == [JAPANESE]
    assert paragraphs("a.txt", wrap(JAPANESE, 15)) == [JAPANESE]
    assert paragraphs("a.txt", wrap(KOREAN, 20)) == [KOREAN]


def test_html_gives_what_is_read_aloud(paragraphs):
    page = """<!DOCTYPE html><head><title>Site</title><style>p > a {}</style>
        <script>if (a<b) write("<p>no</p>")</script><body><nav><a href="x">Home</a></nav>
        <h1 title="a > b">The <i>Stone</i>-cutter</h1><!-- <p>draft</p> -->
        <p>He went <span class="page-normal" id="p3">3</span>to the
        rock<span class="noteref">1</span> &amp; cut<sup><a href="#n">[2]</a></sup> it,<br>twice.
        <p hidden>Secret<p>It was &ldquo;hard&rdquo;, as 2 < 3.<img alt="A rock" src=a.png>
        <span epub:type="pagebreak" title="4"/><ul><li>One<li>Two</ul>"""
    assert paragraphs("a.html", page) == [
        "The Stone-cutter",
        "He went to the rock & cut it, twice.",
        "It was “hard”, as 2 < 3.",
        "One",
        "Two",
    ]


def test_ruby_and_a_declared_encoding(paragraphs):
    page = '<meta charset="Shift_JIS"><p><ruby>山<rp>(<rt>やま<rp>)</ruby>の\n'
    page += "<ruby>岩<rt>いわ</rt></ruby>①"
    assert paragraphs("a.html", page.encode("cp932")) == ["山の岩①"]
    assert paragraphs("a.html", page) == ["山の岩①"]


def epub(more=None):
    members = {
        "META-INF/container.xml": '<rootfile full-path="OPS/book.opf"/>',
        "OPS/book.opf": '<item id="a" href="a.xhtml"/><item href="text/z%201.xhtml" id="z"/>'
        '<item id="u" href="unused.xhtml"/><spine><itemref idref="z"/><itemref idref="a"/></spine>',
        "OPS/a.xhtml": f"<html><head><title/><script src='x'/></head><p>{SECOND}</p>",
        "OPS/text/z 1.xhtml": f"<p>{FIRST}</p>",
        "OPS/unused.xhtml": "<p>Not in the spine.</p>",
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in (members | (more or {})).items():
            archive.writestr(path, content)
    return data.getvalue()


def test_an_epub_is_read_in_the_order_of_its_spine(paragraphs):
    fonts = {"META-INF/encryption.xml": '<CipherReference URI="OPS/font.otf"/>'}
    assert paragraphs("a.epub", epub(fonts)) == [FIRST, SECOND]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: epub({"META-INF/encryption.xml": '<CipherReference URI="OPS/a.xhtml"/>'}), "DRM"),
        (lambda: epub({"OPS/a.xhtml": " " * (books.MAX_BYTES + 1)}), "unpacks to over 20 MB"),
        (lambda: epub()[:300], "damaged"),
        (lambda: epub({"META-INF/container.xml": '<rootfile full-path="no.opf"/>'}), "damaged"),
    ],
)
def test_an_unreadable_epub_says_why(paragraphs, make, cause):
    with pytest.raises(InputError, match=rf"a\.epub .*{cause}"):
        paragraphs("a.epub", make())
