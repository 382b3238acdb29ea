import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.tasks.text.sentences import LONGEST, split_sentences


@pytest.mark.parametrize(
    "sentences",
    [
        ["안녕하세요. ", "반갑습니다! ", "잘 지냈어요?"],
        ["끝났다.", "그리고 갔다."],
        ["값은 3.5입니다. ", "www.example.com/a?b=1에 있어요."],
        ["Dr. Kim과 J. K. 롤링이 U.S. 에 왔다. ", "끝."],
        ["2024. 3. 1. 시행한다. ", "1. 첫째 항목"],
        ['"가자!" 하고 말했다. ', '"좋아." ', "그가 웃었다."],
        ["你好。", "他说：“走吧！”", "我们就走了……真的吗？！", "对"],
        ["「行く。」と言った。", "３．５です。", "本当?", "はい"],
        ["제목\r\n\r\n", "본문"],
    ],
)
def test_boundaries(sentences):
    assert list(split_sentences(["".join(sentences)])) == [s.strip() for s in sentences]


@pytest.mark.parametrize(
    "text",
    [
        "Dr. Smith met Mr. Jones and J. R. R. Tolkien.|They joined the U.S. Army.",
        "Take some fruit, e.g. Apples, to No. 5 at 3 p.m. on Monday.|I said no.|Five came.",
        "He came at 3 p.m.|Then he left at 4 p.m.|John stayed until 5 p.m. Friday.",
        "At 5 a.m. Mr. Lee woke.|He lives on Elm St.|It is in St. Louis, in the U.S.|We went.",
        '"Is it?" Tom asked.|"No."|"Stop!" she said.|"Why?"|He left (see Fig. 2.)|Nobody knew.',
        "It was 1984.|20 came... and went...|So did I.|Bob had plan B.|It took 5 ms.|Good.",
        "1. Open it.|Apple Inc. CEO Tim Cook paid $3.50 on Jan. 5 at example.com.|Really?!|Yes.",
        "hello there.|how are you?|fine, approx. five are left",
    ],
)
def test_english_boundaries(text):
    sentences = text.split("|")
    assert list(split_sentences([" ".join(sentences)], "en")) == sentences
    assert list(split_sentences(iter(" ".join(sentences)), "en")) == sentences


def test_english_waits_for_a_whole_word_only_after_an_abbreviation():
    chunks = iter(["It rained. H", "e came at 3 p.m. Mon", "day. A", "nd left."])
    sentences = split_sentences(chunks, "en")
    assert next(sentences) == "It rained."
    assert next(sentences) == "He came at 3 p.m. Monday."
    assert next(chunks) == "nd left."


def test_a_sentence_comes_out_before_the_rest_is_read():
    chunks = iter(["你好。我", "们走。", "好\n", "再见"])
    sentences = split_sentences(chunks)
    assert next(sentences) == "你好。"
    assert next(chunks) == "们走。"
    assert next(sentences) == "我好"
    assert next(chunks) == "再见"


@pytest.mark.parametrize(
    ("unit", "ending"), [("一二三四五六，", "，"), ("가나다 ", "다"), ("啊", "啊")]
)
def test_a_long_run_is_cut_at_the_best_place(unit, ending):
    pieces = list(split_sentences([unit * 500]))
    assert all(LONGEST / 2 < len(piece) <= LONGEST for piece in pieces[:-1])
    assert all(piece.endswith(ending) for piece in pieces)


PIECES = st.sampled_from([*'.?!。"」 \n,1a다と', "하고", "Dr", "가" * 70, "." * 90, " " * 90])


ENGLISH = st.sampled_from([*'.?"( \n5', ". ", "Dr", "p.m", "J", " The", "n", "Monday", "x" * 90])


@pytest.mark.parametrize(("code", "pieces"), [("ko", PIECES), ("en", ENGLISH)])
@settings(max_examples=300, deadline=None, derandomize=True)
@given(data=st.data(), size=st.integers(1, 50))
def test_chunking_changes_nothing_and_nothing_is_lost(code, pieces, data, size):
    text = "".join(data.draw(st.lists(pieces, max_size=40)))
    whole = list(split_sentences([text], code))
    chunks = (text[i : i + size] for i in range(0, len(text), size))
    assert list(split_sentences(chunks, code)) == whole
    assert "".join("".join(whole).split()) == "".join(text.split())
    assert all(whole)
