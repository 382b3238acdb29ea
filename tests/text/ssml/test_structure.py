import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.storage.errors import InputError
from jogak.tasks.text.language import load_language
from jogak.tasks.text.sentences import LONGEST, split_sentences
from jogak.tasks.text.spans import Span
from jogak.tasks.text.ssml.opening import looks_like_ssml
from jogak.tasks.text.ssml.parser import DEEPEST, parse_ssml

NO_PAUSE = Span("", pause=0.0)


@pytest.mark.parametrize(
    "text",
    [
        "<speak>",
        " \n<speak/>",
        '\ufeff<?xml version="1.0"?>',
        "<!DOCTYPE x",
        "<speak\n",
        "<s:speak>",
        "<!-- a --> <!-- b -->\n<speak>",
    ],
)
def test_ssml_is_known_by_its_start(text):
    assert looks_like_ssml([text])
    assert looks_like_ssml(iter(text))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "<speaker> 안녕",
        "<공지> 안녕",
        "안녕 <speak>",
        "3 < 4",
        "<!-- a -->\n# 제목",
        "<!-- a",
        "<!DOCTYPE html>",
    ],
)
def test_other_text_is_not_ssml(text):
    assert not looks_like_ssml([text])


def test_text_is_cut_into_sentences_as_plain_text_is(parse):
    text = "안녕하세요. 값은 3.5입니다! " + "아주 긴 문장 " * 60
    assert parse(text) == [[Span(sentence)] for sentence in split_sentences([text])]


def test_a_document_as_other_engines_write_it():
    document = """\ufeff
        <?xml version="1.0" encoding="EUC-KR"?>
        <!-- a greeting -->
        <speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" xml:lang="ko-KR">\r
          <voice name="other">너 &amp;
            나<mark name="here"/>는 <![CDATA[친구]]>&#xB2E4;.</voice>
        </speak>"""
    assert list(parse_ssml(document, load_language("ko"))) == [[Span("너 & 나는 친구다.")]]


@pytest.mark.parametrize(
    "document",
    [
        '<s:speak xmlns:s="{0}">하나<s:break time="1s"/><s:sub alias="둘">2</s:sub></s:speak>',
        '<s:speak>하나<s:break time="1s"/>둘</s:speak>',
        '<speak>하나<x:break xmlns:x="{0}" time="1s"/>둘</speak>',
        '<!DOCTYPE speak PUBLIC "-//W3C//DTD SYNTHESIS 1.0//EN"\n "synthesis.dtd">'
        '<speak>하나<break time="1s"/>둘</speak>',
        '<speak><meta name="a" content="b"/><metadata><dc:title>제목</dc:title></metadata>'
        '하나<break time="1s"/><audio src="a.wav"><desc>종소리</desc>둘</audio></speak>',
    ],
)
def test_the_standard_s_other_ways_to_write_a_document(document):
    document = document.format("http://www.w3.org/2001/10/synthesis")
    assert list(parse_ssml(document, load_language("ko"))) == [
        [Span("하나"), Span("", pause=1.0), Span("둘")]
    ]


def test_s_decides_where_sentences_end_and_p_adds_a_pause(parse):
    assert parse("<p><s>하나</s><s>둘. 셋</s></p>\n<p>넷</p>") == [
        [Span("하나")],
        [Span("둘. 셋"), Span("", pause=0.8)],
        [NO_PAUSE, Span("넷")],
    ]


def test_an_endless_s_is_still_cut(parse):
    sentences = parse(f"<s>{'아주 긴 문장 ' * 100}</s>")
    assert len(sentences) > 1
    assert all(len(span.text) <= LONGEST for (span,) in sentences)


@pytest.mark.parametrize(
    ("attributes", "seconds"),
    [
        ('time="250ms"', 0.25),
        ('time="1.5s" strength="weak"', 1.5),
        ('strength="none"', 0),
        ('strength="x-strong"', 1.2),
        ("", 0.4),
    ],
)
def test_a_break_inside_a_sentence(parse, attributes, seconds):
    assert parse(f"하나 <break {attributes}/> 둘") == [
        [Span("하나"), Span("", pause=seconds), Span("둘")]
    ]


def test_breaks_at_the_edges_and_between_sentences(parse):
    one, two = Span("", pause=1.0), Span("", pause=2.0)
    first, second = '<break time="1s"/>', '<break time="2s"/>'
    assert parse(f"{first}<p>하나.</p>{first}{second}<p>둘.</p>{second}") == [
        [one, Span("하나."), one, two],
        [NO_PAUSE, Span("둘."), two],
    ]


def test_punctuation_and_particles_stay_with_their_word(parse):
    assert parse('<prosody rate="50%">책</prosody>을 <prosody pitch="+1st">봐요</prosody>?') == [
        [Span("책을", speed=0.5), Span("봐요?", pitch=1.0)]
    ]


def test_sound_changes_cross_the_edge_of_sub(sounds):
    assert sounds('<sub alias="한국">KR</sub>말') == "한궁말"


@pytest.mark.parametrize(
    ("attributes", "speed", "pitch", "volume"),
    [
        ('rate="80%"', 0.8, 0, 0),
        ('rate="+20%"', 1.2, 0, 0),
        ('rate="1.5"', 1.5, 0, 0),
        ('rate="x-slow" pitch="high" volume="soft"', 0.6, 2, -6),
        ('pitch="-3st"', 1, -3, 0),
        ('pitch="-50%"', 1, -12, 0),
        ('pitch="+100Hz"', 1, 7.02, 0),
        ('pitch="100Hz"', 1, -12, 0),
        ('volume="+6dB"', 1, 0, 6),
        ('volume="50"', 1, 0, -6.02),
        ('volume="silent"', 1, 0, -120),
    ],
)
def test_prosody(parse, attributes, speed, pitch, volume):
    [[span]] = parse(f"<prosody {attributes}>네</prosody>", median_pitch=200)
    assert (span.speed, span.pitch, span.volume) == pytest.approx((speed, pitch, volume), abs=0.01)


def test_nested_numbers_combine_and_labels_do_not(parse):
    assert parse(
        '<prosody rate="50%" pitch="+2st">하나 <prosody rate="150%" pitch="low">둘</prosody>. '
        "셋</prosody> <emphasis>넷</emphasis>"
    ) == [
        [Span("하나", speed=0.5, pitch=2), Span("둘.", speed=0.75, pitch=-2)],
        [Span("셋", speed=0.5, pitch=2), Span("넷", speed=0.9, pitch=1, volume=2)],
    ]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ('<audio src="a.wav"/>', "<audio>: Jogak plays no sound files"),
        ('<lexicon uri="a.pls"/>', "<lexicon>: Jogak has no such element"),
        ("<other:s>네</other:s>", "<other:s>: Jogak has no such element"),
        ('<break time="500"/>', "<break>: The time is '500'"),
        ('<break time="-1s"/>', "<break>: The time is '-1s'"),
        ('<break time="11s"/>', "<break>: A break lasts at most 10 s"),
        ('<break strength="huge"/>', "<break>: The strength is 'huge'"),
        ('<prosody rate="nan">네</prosody>', "<prosody>: The rate is 'nan'"),
        ('<prosody rate="0%">네</prosody>', "<prosody>: The speed is 0"),
        ('<prosody pitch="+13st">네</prosody>', "<prosody>: The pitch is 13"),
        ('<prosody pitch="-100%">네</prosody>', "<prosody>: The pitch is '-100%'"),
        ('<prosody contour="x">네</prosody>', "<prosody>: Jogak has no attribute 'contour'"),
        ("<sub>네</sub>", "<sub>: Give it the attribute alias"),
        ('<sub alias="예"><break/></sub>', "<break>: <sub> holds only text"),
        ("<speak/>", "<speak>: A document is one <speak>"),
        ("<s>네", r"column \d+: mismatched tag. Close the <s> of line 3"),
        ("너 & 나", r"column \d+: not well-formed .* &amp;"),
        ("&nbsp;", r"column \d+: undefined entity"),
        ("<s>" * DEEPEST, "<s>: Elements are nested more than 32 deep"),
    ],
)
def test_a_mistake_is_refused_by_the_call_itself_with_its_line(mistake, message):
    with pytest.raises(InputError, match=f"SSML, line 3, {message}"):
        parse_ssml(f"\n<speak>좋아요.\n{mistake}</speak>", load_language("ko"))


def test_entities_are_never_expanded_or_fetched(tmp_path):
    (tmp_path / "note.txt").write_text("쪽지", "utf-8")
    for entity in ('"하하"', f'SYSTEM "{(tmp_path / "note.txt").as_uri()}"'):
        document = f"<!DOCTYPE speak [<!ENTITY a {entity}>]><speak>&a;</speak>"
        with pytest.raises(InputError, match="line 1: a DOCTYPE and its entities are not allowed"):
            parse_ssml(document, load_language("ko"))


_FRAGMENTS = st.recursive(
    st.sampled_from(
        ["가", "을", "나다 ", ". ", "?", "\n", ", ", "<break/>", '<phoneme ph="꼳">꽃</phoneme>']
    ),
    lambda inner: st.builds(
        lambda tag, parts: f"<{tag}>{''.join(parts)}</{tag.split()[0]}>",
        st.sampled_from(["p", "s", "w", 'prosody pitch="low"', 'prosody rate="fast"']),
        st.lists(inner, max_size=6),
    ),
)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.lists(_FRAGMENTS, max_size=6).map("".join))
def test_no_text_and_no_break_is_lost(inside):
    sentences = parse_ssml(f"<speak>{inside}</speak>", load_language("ko"))
    spans = [span for sentence in sentences for span in sentence]
    written = "".join(part.rpartition(">")[2] for part in inside.split("<"))
    assert "".join("".join(span.text for span in spans).split()) == "".join(written.split())
    assert sum(span.pause == 0.4 for span in spans) == inside.count("<break/>")
