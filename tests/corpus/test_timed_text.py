import pytest

from jogak.storage.errors import InputError
from jogak.storage.formats.cues import Cue
from jogak.storage.formats.textgrids import write_textgrid
from jogak.storage.formats.timed_text import is_labels, read_cues

CUES = [Cue(1, 3.5, "We met in 1984"), Cue(64, 66.25, "and it’s been fun.")]
SRT = (
    "1\n00:00:01,000 --> 00:00:03,500\nWe met in\n1984\n\n"
    "2\n00:01:04,000 --> 00:01:06,250\nand it’s been fun.\n"
)
VTT = """WEBVTT - a talk

STYLE
::cue { color: red }

opening
00:01.000 --> 00:03.500 align:start position:0%
<c.loud>We</c> <00:00:01.500>met&nbsp;in 1984

NOTE checked
by Ann

second cue
01:04.000 --> 01:06.250
and it&rsquo;s been fun.
"""
LABELS = "1,000000\t3,500000\tWe met in 1984\n\\\t100,0\t900,0\n64\t66,25\tand it’s been fun.\n"


@pytest.fixture
def cues(lay_out):
    return lambda name, content: read_cues(str(lay_out({name: content}) / name))


def captions(*texts):
    return "".join(f"\n00:{n:02}.000 --> 00:{n + 1:02}.000\n{t}\n" for n, t in enumerate(texts))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.srt", SRT),
        ("a.srt", SRT.replace(",", ".").replace("\n\n", "\n").replace(",500", ",5")),
        (
            "a.srt",
            SRT.replace("We met", "{\\an8}<i>We</i> [music] met").replace("fun.", "fun. (laughs)"),
        ),
        ("a.vtt", VTT),
        (
            "a.sbv",
            "0:00:01.000,0:00:03.500\nWe met in 1984\n\n"
            "0:01:04.000,0:01:06.250\nand it’s been fun.",
        ),
        ("a.txt", SRT),
        ("a.txt", LABELS),
        ("a.csv", 'start,end,text\n1,3.5,We met in 1984\n64,66.25,"and it’s been fun."\n,,'),
        ("a.csv", '"1,0";"3,5";"We met in 1984"\n"64";"66,25";"and it’s been fun."'),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_timed_text_as_people_have_it(cues, name, text, encoding):
    assert cues(name, text.replace("\n", "\r\n").encode(encoding)) == CUES


def test_sounds_and_songs_are_no_speech(cues):
    found = cues("a.vtt", captions("[Music]", "♪ la la ♪", "(door slams)", "It is (I think) so."))
    assert found == [Cue(3, 4, "It is (I think) so.")]


def test_speakers_are_kept_apart_from_their_words(cues):
    texts = ["<v Ann Lee>Hello.</v>", "HOST: Good day.", "Remember: be kind.", ">> GUEST: Thanks."]
    assert [cue[2:] for cue in cues("a.vtt", captions(*texts, "- Yes?\n- No!!"))] == [
        ("Hello.", "Ann Lee"),
        ("Good day.", "HOST"),
        ("Remember: be kind.", "HOST"),
        ("Thanks.", "GUEST"),
        ("Yes?", None),
        ("No!!", None),
    ]


def test_rolling_captions_say_each_line_once(cues):
    lines, text = ["so today we", "look at bees", "look at bees", "and wasps"], "WEBVTT\n"
    for n, line in enumerate(lines):
        text += f"\n00:0{n}.000 --> 00:0{n}.990\n{lines[n - 1] if n else ' '}\n<c>{line}</c>\n"
        text += f"\n00:0{n}.990 --> 00:0{n + 1}.000\n{line}\n \n"
    assert cues("a.vtt", text) == [Cue(n, n + 0.99, line) for n, line in enumerate(lines)]


def test_prose_that_opens_with_numbers_is_not_labels():
    assert not is_labels('"1,000,000, at least," he said.\n1,200,000, in fact.')


def test_a_line_may_be_said_twice(cues):
    assert len(cues("a.vtt", captions("Go on.", "Go on."))) == 2


def test_a_caption_ends_where_its_speaker_goes_on(cues):
    found = cues("a.srt", SRT.replace("00:00:03,500", "00:01:05,000"))
    assert [cue.end for cue in found] == [64, 66.25]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.srt", SRT.replace("01:06,250", "01:O6,250"), "line 7: .* is not a pair of times"),
        ("a.srt", SRT.replace("01:06,250", "00:06,250"), "line 7: the end comes before"),
        ("a.srt", "Just words.", "has no subtitles"),
        ("a.txt", "n/a" + LABELS, "line 1: .* is not a label"),
        ("a.txt", LABELS + "then words", "line 4: 'then words' is not a label"),
    ],
)
def test_a_mistake_is_named_with_its_line(cues, name, text, cause):
    with pytest.raises(InputError, match=cause):
        cues(name, text)


def test_the_tiers_of_a_textgrid(tmp_path):
    def read(**tiers):
        write_textgrid(path := str(tmp_path / "a.TextGrid"), tiers, 70)
        return read_cues(path)

    spans = [cue[:3] for cue in CUES]
    words = [(1, 1.5, "We"), (1.5, 2, "met"), (2, 3, "sil"), (3, 3.5, "there")]
    assert read(words=words, ann=spans, phones=[(1, 1.1, "W")]) == CUES
    assert read(words=words) == [Cue(1, 2, "We met"), Cue(3, 3.5, "there")]
    assert [cue.speaker for cue in read(ann=spans[:1], bob=spans[1:])] == ["ann", "bob"]
    assert read(french=[(1, 3.5, "On se voit.")], sentences=spans) == CUES
    with pytest.raises(InputError, match="could each be the text"):
        read(one=spans, two=spans)
