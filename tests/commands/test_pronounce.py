import re

import pytest
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.storage.errors import InputError


def pronounce(*arguments, stdin=None):
    command = ["pronounce", *map(str, arguments)]
    return CliRunner().invoke(make_app(), command, input=stdin, catch_exceptions=False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp949"])
def test_one_line_out_for_each_line_in(encoding):
    result = pronounce(stdin="같이 가요.\r\n\r\n★\r\n국물".encode(encoding))
    assert result.stdout == "가치 가요.\n\n\n궁물\n"
    assert result.stderr == "Warning: line 3: cannot read '★' as Korean.\n"


def test_markdown_keeps_its_lines():
    result = pronounce("--spelled", stdin="# 요약\n```sh\n사과\n```\n- [x] **3**개<br>끝\n---\n★")
    assert result.stdout == "요약\n\n사과\n\n세 개 끝\n\n\n"
    assert result.stderr == "Warning: line 7: cannot read '★' as Korean.\n"


@pytest.mark.parametrize(
    ("module", "arguments", "printed"),
    [
        ("kiwipiepy", ["--spelled", "회의는 **3**시입니다"], "회의는 세 시입니다"),
        ("kiwipiepy", ["--spelled", "[안내문](https://example.com/a?b=1)을"], "안내문을"),
        ("rjieba", ["--spelled", "--language=zh", "增长**15**%"], "增长百分之十五"),
        ("rjieba", ["--spelled", "--language=zh", "答案是$\\frac{1}{2}$"], "答案是二分之一"),
        ("rjieba", ["--language=zh", "+ 加入牛奶"], "jia1 ru4 niu2 nai3"),
        ("pyopenjtalk", ["**4**月**1**日に始まる"], "シガツツイタチニハジマル"),
    ],
)
def test_markup_is_gone_before_numbers_are_read(module, arguments, printed):
    pytest.importorskip(module)
    assert pronounce(*arguments).stdout == printed + "\n"


def test_no_input_gives_no_output():
    assert pronounce(stdin="").stdout == ""


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["--spelled", "공책 5권", "12"], "공책 다섯 권\n십이\n"),
        (["--spelled", "大韓民國"], "대한민국\n"),
        (["--ipa", "국물 맛"], "kuŋ.mul mat̚\n"),
        (["--explain", "굳이"], "구지\n  굳이 → 구지\tarticle 17\t"),
    ],
)
def test_notations(arguments, printed):
    assert pronounce(*arguments).stdout.startswith(printed)


@pytest.mark.parametrize(
    ("module", "text", "printed"),
    [("pypinyin", "我们", "wo3 men5"), ("pyopenjtalk", "猫です", "ネコデス")],
)
def test_other_languages_are_detected(module, text, printed):
    pytest.importorskip(module)
    assert pronounce(text).stdout.strip() == printed


def test_a_short_english_sentence_is_english_and_a_word_is_a_loanword_with_a_hint():
    sentence, word = pronounce("--spelled", "It costs $4."), pronounce("computer")
    assert (sentence.stdout, sentence.stderr) == ("It costs four dollars.\n", "")
    assert word.stdout == "컴퓨터\n" and "add --language en" in word.stderr


def test_a_dictionary_file_overrides_the_voices(voice_copy, tmp_path):
    (voice_copy / "dictionary.tsv").write_text("AB\t하나\nCD\t둘\n", encoding="utf-8")
    (tmp_path / "more.csv").write_text("CD,마흔\n", encoding="utf-8")
    result = pronounce("--voice", voice_copy, "--dictionary", tmp_path / "more.csv", "AB, CD")
    assert result.stdout == "하나, 마흔\n"


def test_breaks_are_inserted_into_the_input(built_voice):
    text = "오늘은 날씨가 좋아서, 3시에 나갔다."
    marked = pronounce("--voice", built_voice, "--breaks", text).stdout.strip()
    assert marked.endswith("#4.")
    assert re.sub("#[1-4]", "", marked) == text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--breaks"], "--voice"),
        (["--spelled", "--ipa"], "Choose one"),
        (["--language", "fr"], "no language 'fr'"),
        (["--dictionary", "absent.tsv"], "absent.tsv"),
        (["--voice", "absent"], "does not exist"),
    ],
)
def test_mistakes(arguments, message):
    with pytest.raises(InputError, match=message):
        pronounce(*arguments, "네")
