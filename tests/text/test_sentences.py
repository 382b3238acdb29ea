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


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(PIECES, max_size=40).map("".join), st.integers(1, 50))
def test_chunking_changes_nothing_and_nothing_is_lost(text, size):
    whole = list(split_sentences([text]))
    assert list(split_sentences(text[i : i + size] for i in range(0, len(text), size))) == whole
    assert "".join("".join(whole).split()) == "".join(text.split())
    assert all(whole)
