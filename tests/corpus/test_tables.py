"""Every form of table is read both as a corpus's manifest and as a batch file."""

import io
import json

import openpyxl
import pytest

from jogak.storage.corpus.reader import read_corpus
from jogak.storage.errors import InputError, JogakWarning
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.formats.delimited import read_rows

A, B, C = "내일, 다시 전화 주세요.", "사과 세 개를 샀어요.", '그는 "좋다"고 했다.'
WRITTEN, QUOTED = "사과 3개를 샀어요.", '"그는 ""좋다""고 했다."'
TEXTS = {"a1": A, "a2": B, "a3": C}
WAVS = [f"wavs/{name}.wav" for name in TEXTS]


def lines(form):
    return "".join(form.format(*entry) + "\n" for entry in TEXTS.items())


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


OBJECTS = [{"id": name, "seconds": 1.5, "text": text} for name, text in TEXTS.items()]
FORMS = {
    "tabs.tsv": lines("{}\t{}"),
    "pipes.txt": lines("{} | {}"),
    "semicolons.csv": lines("{};{}"),
    "unquoted commas.csv": lines("{},{}"),
    "quoted.csv": f'a1,"{A}"\n"a2", "{B}"\na3,{QUOTED}',
    "spaces.txt": lines("{}  {}"),
    "colons.txt": lines("{}:{}"),
    "full-width spaces.txt": lines("{}\u3000{}"),
    "full-width colons.txt": lines("{}：{}"),
    "full-width commas.txt": lines("{}，{}"),
    "crlf.TSV": lines("{}\t{}\r"),
    "cr.tsv": lines("{}\t{}").replace("\n", "\r"),
    "empty rows.csv": "\n,,\n" + lines("{},{},\n  \n,,"),
    "header.tsv": "ID\tText\n" + lines("{}\t{}"),
    "korean header.csv": "번호,파일명,화자,문장\n" + lines("1,{}.wav,민지,{}"),
    "unknown text column.tsv": "id\t한국어\n" + lines("{}\t{}"),
    "title.csv": "Recordings of May 2024,\n\nfile,text\n" + lines("{},{}"),
    "comment.tsv": "# exported today\n" + lines("{}\t{}"),
    "excel hint.csv": "sep=;\nid;text\n" + lines("{};{}"),
    "extensions.tsv": lines("{}.WAV\t{}"),
    "text first.tsv": lines("{1}\t{0}"),
    "text first, named.csv": "sentence,path\n" + lines("{1},{0}.wav"),
    "more columns.csv": "id,text,seconds\n" + lines("{},{},1.5"),
    "more columns, no header.csv": lines("{},{},기쁨,1.5"),
    "as spoken.tsv": f"id\tnormalized_text\ttext\na1\t{A}\t{A}\na2\t{B}\t{WRITTEN}\na3\t\t{C}",
    "as spoken, no header.csv": f"a1,{A},{A}\na2,{WRITTEN},{B}\na3,{C},{C}",
    "as spoken in one row.csv": f'a1,"{A}",\na2,{WRITTEN},{B}\na3,{C},',
    "as spoken in one row.tsv": f"a1\t{A}\t\na2\t{WRITTEN}\t{B}\na3\t{C}\t",
    "a note in one row.xlsx": workbook([["a1", A], ["a2", B, "다시"], ["a3", C]]),
    "as spoken, odd name.tsv": f"id\ttext\tsaid\na1\t{A}\t{A}\na2\t{WRITTEN}\t{B}\na3\t{C}\t{C}",
    "line break in a cell.csv": f'a1,"내일,\n다시 전화 주세요."\na2,{B}\na3,{QUOTED}',
    "markdown.txt": "| id | text |\n|---|---|\n" + lines("| {} | {} |"),
    "utf-16.txt": lines("{}\t{}").encode("utf-16"),
    "cp949.csv": lines("{},{}").encode("cp949"),
    "lines.jsonl": "\n\n".join(map(json.dumps, OBJECTS)),
    "list.json": json.dumps(OBJECTS, indent=1, ensure_ascii=False),
    "mapping.json": json.dumps(TEXTS),
    "sheet.xlsx": workbook(
        [["대본"], [], [None, "file", "text"], *([None, *e] for e in TEXTS.items())]
    ),
    "sheets.xlsx": workbook([["Read me first"]], [["a1", A]], [["a2", B], ["a3", C]]),
}


@pytest.mark.parametrize("name", FORMS)
def test_manifest(clean_texts, name):
    assert clean_texts({name: FORMS[name]}, WAVS) == TEXTS


@pytest.mark.parametrize("name", FORMS)
def test_batch(lay_out, name):
    assert read_batch(str(lay_out({name: FORMS[name]}) / name)) == list(TEXTS.items())


@pytest.mark.parametrize("path", ["wavs/{}.wav", r"C:\data\wavs\{}.wav", "./{}", "{}.mp3"])
def test_manifest_paths(clean_texts, path):
    assert clean_texts({"m.tsv": lines(path + "\t{}")}, WAVS) == TEXTS


def test_manifest_leads_to_audio_elsewhere(lay_out, tmp_path):
    line = json.dumps({"audio_filepath": f"{tmp_path}/wavs/a1.wav", "text": A})
    lay_out({"lists/train.jsonl": line}, WAVS)
    assert [r.text for r in read_corpus(str(tmp_path / "lists")).recordings] == [A]


def test_a_spreadsheet_dropped_the_leading_zeros(clean_texts):
    contents = {"m.xlsx": workbook([[1, A], [2.0, B]])}
    assert clean_texts(contents, ["0001.wav", "0002.wav"]) == {"0001": A, "0002": B}


def test_row_numbers_are_not_taken_for_ids(clean_texts):
    contents = {"m.tsv": f"1\t2.wav\t{A}\n2\t1.wav\t{B}"}
    assert clean_texts(contents, ["1.wav", "2.wav"]) == {"1": B, "2": A}


def test_unbalanced_quotes_swallow_no_line(clean_texts):
    texts = {"a1": '"안녕, 하고', "a2": '"응" 하고', "a3": '말했다."'}
    for separator in "|,":
        content = "\n".join(map(separator.join, texts.items()))
        assert clean_texts({"metadata.csv": content}, WAVS) == texts


def test_a_first_clause_that_repeats_is_not_taken_for_a_speaker(clean_texts):
    texts = {"a1": "네, 지금 갈게요.", "a2": "네, 알겠습니다."}
    assert clean_texts({"m.csv": "\n".join(map(",".join, texts.items()))}, WAVS[:2]) == texts


@pytest.mark.parametrize(
    "text",
    [
        "1,000,000원입니다.",
        "1, 2, 3을 세요",
        "네,네,알겠어요",
        "정답은 1,2,3",
        "水,コーラ,パンです",
    ],
)
def test_unquoted_commas_in_one_row_make_no_columns(clean_texts, tmp_path, text):
    texts = {**TEXTS, "a1": text}
    assert clean_texts({"m.csv": "\n".join(map(",".join, texts.items()))}, WAVS) == texts
    assert dict(read_batch(str(tmp_path / "m.csv"))) == texts


def test_rows_that_have_only_an_id_cost_only_their_recordings(read):
    assert [r.text for r in read({"m.csv": f"a1\na2,{B}\na3"}, WAVS).recordings] == [B]


@pytest.mark.parametrize(
    ("document", "texts"),
    [({"a1": A, "a2": "OK"}, {"a1": A, "a2": "OK"}), ({"id": "인사", "text": A}, {"인사": A})],
)
def test_one_json_object_is_a_mapping_or_a_record(lay_out, document, texts):
    assert dict(read_batch(str(lay_out({"m.json": json.dumps(document)}) / "m.json"))) == texts


def test_a_speaker_is_not_taken_for_the_text(read):
    corpus = read({"m.csv": "file,speaker,text\n" + lines("{},민지,")}, WAVS)
    assert not corpus.recordings
    assert all("is empty" in problem.message for problem in corpus.problems)


def test_two_unrelated_columns_of_text_are_reported(read, tmp_path):
    corpus = read({"m.tsv": f"a1\t{A}\t明天请再来电话。\na2\t{B}\t我买了三个苹果。"}, WAVS[:2])
    assert [recording.text for recording in corpus.recordings] == [A, B]
    assert "columns 2 and 3" in corpus.problems[0].message
    with pytest.warns(JogakWarning, match="columns 2 and 3"):
        assert read_batch(str(tmp_path / "m.tsv")) == [("a1", A), ("a2", B)]


def test_a_broken_json_line_costs_only_its_recording(read):
    corpus = read({"m.jsonl": "\n".join(map(json.dumps, OBJECTS))[:-5]}, WAVS)
    assert [recording.id for recording in corpus.recordings] == ["a1", "a2"]
    assert "line 3: this is not valid JSON" in corpus.problems[0].message


def test_rows_keep_their_line_numbers(lay_out):
    rows = read_rows(str(lay_out({"d.csv": 'a,"b\nc"\n\n d , e ,,\n'}) / "d.csv"))
    assert [(row.line, row.cells) for row in rows] == [(1, ("a", "b c")), (4, ("d", "e"))]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"a\t{A}\n\n../b\t{B}", "line 3: the id '../b' cannot be a file name"),
        (f"a\\b\t{A}", "line 1: .* cannot be a file name"),
        (f"{'a' * 300}\t{A}", "line 1: .* cannot be a file name"),
        (f"a\t{A}\nA.wav\t{B}", "line 2: the id 'A' is already used on line 1"),
        (f"a\t{A}\n\t{B}", "line 2: the id is missing"),
        (f"a\t{A}\nb\t\n{B}", "line 2: .*\n.*line 3: "),
        (f"{B}\na\t{A}", "line 1: "),
        (f"{A}\n{A}", "has no ids"),
        ('{"words": "가"}\n{"words": "나"}', "needs the keys"),
        ("\n", "has no text"),
        (b"PK\x03\x04 cut off", "not a readable xlsx workbook"),
    ],
)
def test_batch_mistakes(lay_out, content, message):
    with pytest.raises(InputError, match=message):
        read_batch(str(lay_out({"batch.tsv": content}) / "batch.tsv"))


def test_batch_keeps_what_only_looks_odd(lay_out):
    entries = [("name", "이름"), ("인사 1", "123"), ("b", "OK, go"), ("3", "가 나")]
    content = "\n".join(map("\t".join, entries)).replace("가 나", "가\t나")
    assert read_batch(str(lay_out({"b.tsv": content}) / "b.tsv")) == entries


def test_batch_says_that_it_skips_a_title(lay_out):
    with pytest.warns(JogakWarning, match="line 1: '안내 방송' is taken for a title"):
        batch = read_batch(str(lay_out({"b.tsv": "안내 방송\n" + lines("{}\t{}")}) / "b.tsv"))
    assert batch == list(TEXTS.items())


def test_batch_from_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(FORMS["utf-16.txt"])))
    assert read_batch("-") == list(TEXTS.items())
