import unicodedata

import pytest

from jogak.storage.errors import InputError
from jogak.storage.voice.dictionary import edit_dictionary, read_dictionary, voice_dictionary

ENTRIES = {"NVDA": "엔비디아", "신라면": "신나면", "New York": "뉴욕"}
PLAIN = "".join(f"{written}\t{spoken}\n" for written, spoken in ENTRIES.items())
FORMS = {
    **{code: PLAIN.encode(code) for code in ("utf-8", "utf-8-sig", "utf-16", "cp949")},
    **{
        name: text.encode()
        for name, text in {
            "nfd": unicodedata.normalize("NFD", PLAIN),
            "crlf and empty rows": PLAIN.replace("\n", "\r\n\r\n"),
            **{f"by {by}": PLAIN.replace("\t", by) for by in (",", ";", "|", " = ", " -> ", " ")},
            "quotes": "".join(f'"{w}","{s}"\n' for w, s in ENTRIES.items()),
            "header": "written\tpronunciation\n" + PLAIN,
            "title and header": "우리 회사 용어\n\n표기\t발음\n" + PLAIN,
            "title": "발음 사전\n" + PLAIN,
            "title over a typed list": "발음 사전\n" + PLAIN.replace("\t", " = "),
            "comments and notes": "# mine\n" + PLAIN.replace("\n", "\ta note\n", 1),
            "other columns": "no,발음,단어\n" + "".join(f"1,{s},{w}\n" for w, s in ENTRIES.items()),
        }.items()
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_files_as_people_save_them(form, tmp_path):
    (tmp_path / "words").write_bytes(FORMS[form])
    assert read_dictionary(str(tmp_path / "words")) == ENTRIES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN + "혼자\n", "line 4: '혼자' needs"),
        ("혼자\n" + PLAIN, "line 1: '혼자' needs"),
        (PLAIN + "NVDA\t엔브이디에이\n", "line 4.*on line 1"),
        ("a,에이\nb,비\n1,000,천\n", "line 3 has more commas"),
        ("1\ta\t에이\n2\tb\t비\n", "row number"),
    ],
)
def test_mistakes_name_their_line(text, message, tmp_path):
    (tmp_path / "words").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_dictionary(str(tmp_path / "words"))


def test_editing_keeps_comments_and_notes(tmp_path):
    path = tmp_path / "dictionary.tsv"
    path.write_text("# mine\nA\t에이\ta note\nB\t비\n", encoding="utf-8")
    edit_dictionary(str(tmp_path), {"A": "아", "B": None, "C": "씨"})
    assert path.read_text(encoding="utf-8") == "# mine\nA\t아\ta note\nC\t씨\n"


@pytest.mark.parametrize("sign", " ：，＝")
def test_pinyin_in_a_typed_list(sign, tmp_path):
    (tmp_path / "words").write_text(f"重庆{sign}chong2 qing4\n", encoding="utf-8")
    assert read_dictionary(str(tmp_path / "words")) == {"重庆": "chong2 qing4"}


@pytest.mark.parametrize("title", ["우리 용어\n\n", "발음 사전\n"])
def test_editing_never_turns_a_title_into_an_entry(title, tmp_path):
    (tmp_path / "dictionary.tsv").write_text(f"{title}A\t에이\n", encoding="utf-8")
    edit_dictionary(str(tmp_path), {"A": None})
    assert voice_dictionary(str(tmp_path)) == {}


def test_an_entry_that_would_be_read_as_a_comment_is_refused(tmp_path):
    with pytest.raises(InputError, match="would start a comment"):
        edit_dictionary(str(tmp_path), {"//": "슬래시"})


@pytest.mark.parametrize("written", ["#tag", '"x"', "1,000", "a|b", "word", "a=b"])
def test_an_entry_is_read_back_as_it_was_set(written, tmp_path):
    assert voice_dictionary(str(tmp_path)) == {}
    edit_dictionary(str(tmp_path), {written: "소리"})
    assert voice_dictionary(str(tmp_path)) == {written: "소리"}
    edit_dictionary(str(tmp_path), {written: None})
    assert voice_dictionary(str(tmp_path)) == {}
