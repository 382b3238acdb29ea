"""English is read in every layout, though its letters also spell ids, labels and translations."""

import io
import json

import numpy as np
import openpyxl
import pytest

from jogak.storage.errors import InputError
from jogak.storage.formats.audio import mix_down
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.formats.text_files import decode_text
from jogak.storage.formats.text_stream import stream_text
from jogak.storage.voice.dictionary import read_dictionary

A, B, C = "Well, call me again, please.", "I bought three apples.", "She said “it’s fine”; I left."
WRITTEN = "I bought 3 apples."
TEXTS = {"a1": A, "a2": B, "a3": C}
WAVS = [f"wavs/{name}.wav" for name in TEXTS]
KOREAN = {"a1": "내일, 다시 전화 주세요.", "a2": "사과 세 개를 샀어요.", "a3": "괜찮아요."}


def lines(form, texts=TEXTS):
    return "".join(form.format(*entry) + "\n" for entry in texts.items())


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


FORMS = {
    "tabs.tsv": lines("{}\t{}"),
    "unquoted commas.csv": lines("{},{}"),
    "spaced commas.csv": lines("{}, {}"),
    "quoted.csv": lines('{},"{}"'),
    "spaces.txt": lines("{} {}"),
    "colons.txt": lines("{}: {}"),
    "header.csv": "file,text\n" + lines("{}.wav,{}"),
    "unknown text column.tsv": "id\tEnglish\n" + lines("{}\t{}"),
    "text first.tsv": lines("{1}\t{0}"),
    "text first.csv": lines("{1},{0}"),
    "text first, named.csv": "sentence,path\n" + lines("{1},{0}.wav"),
    "more columns.csv": "id,text,seconds\n" + lines("{},{},1.5"),
    "more columns, no header.csv": lines("{},{},happy,1.5"),
    "a speaker first.csv": lines("{},Elizabeth Anderson,{}"),
    "a Korean speaker.list": lines("{}.wav|민지|EN|{}"),
    "a speaker's number.txt": lines("{}.wav|0|{}"),
    "LJ Speech.csv": f"a1|{A}|{A}\na2|{WRITTEN}|{B}\na3|{C}|{C}",
    "spoken first.tsv": f"a1\t{A}\t{A}\na2\t{B}\t{WRITTEN}\na3\t{C}\t{C}",
    "as spoken, no header.csv": f"a1,{A},{A}\na2,{WRITTEN},{B}\na3,{C},{C}",
    "as spoken in one row.tsv": f"a1\t{A}\t\na2\t{WRITTEN}\t{B}\na3\t{C}\t",
    "phones.tsv": lines("{}\tW EH1 L K AO1 L M IY1 AH0 G EH1 N\t{}"),
    "named phones.tsv": "id\ttext\tpronunciation\n" + lines("{}\t{}\tW EH1 L K AO1 L"),
    "Korean notes.tsv": "id\ttext\tnotes\n" + lines("{0}\t{1}\t{0} 다시 녹음"),
    "a note in one row.xlsx": workbook([["a1", A], ["a2", B, "redo"], ["a3", C]]),
    "windows.csv": lines("{},{}").encode("cp1252"),
    "mac.csv": lines("{},{}").replace("\n", "\r").encode("mac_roman"),
    "utf-16.txt": lines("{}\t{}").encode("utf-16-le"),
    "lines.jsonl": "\n".join(
        json.dumps({"audio": f"{k}.wav", "text": v}) for k, v in TEXTS.items()
    ),
    "mapping.json": json.dumps(TEXTS),
    "prompts.data": "; recorded in May\n" + lines('( {} "{}" )'),
}


@pytest.mark.parametrize("name", FORMS)
def test_manifests_and_batches(clean_texts, tmp_path, name):
    assert clean_texts({name: FORMS[name]}, WAVS) == TEXTS
    assert dict(read_batch(str(tmp_path / name))) == TEXTS


@pytest.mark.parametrize(
    "text",
    ["It cost $1,000,000.", "1, 2, 3, go!", "yes,no,maybe", "On May 5, 1999, he left.", "Stop"],
)
@pytest.mark.parametrize("form", ["{},{}", "{},{},2.5"])
def test_unquoted_commas(clean_texts, text, form):
    texts = {**TEXTS, "a2": text}
    assert clean_texts({"m.csv": lines(form, texts)}, WAVS) == texts


def test_a_word_list(clean_texts):
    texts = {"a1": "apple", "a2": "don't", "a3": "Paris"}
    assert clean_texts({"m.csv": lines("{},slt,{}", texts)}, WAVS) == texts


def test_lj_speech_with_unbalanced_quotes(clean_texts):
    texts = {"a1": '"The art, he said,', "a2": 'of "printing" is', "a3": 'an old one."'}
    assert clean_texts({"metadata.csv": lines("{0}|{1}|{1}", texts)}, WAVS) == texts


def test_kaldi(clean_texts):
    contents = {"text": lines("{} {}"), "wav.scp": lines("{0} wavs/{0}.wav")}
    assert clean_texts(contents, WAVS) == TEXTS


def test_what_accompanies_the_transcript_is_not_taken_for_it(clean_texts):
    contents = {f"wavs/{name}.txt": text for name, text in TEXTS.items()}
    contents |= {"wavs/a1.lab": "WELL CALL ME AGAIN PLEASE", "wavs/a2.lab": "sil ay b ao t sil"}
    assert clean_texts(contents | {"moods.csv": "a1,glad\na2,sad\na3,calm\na4,sad"}, WAVS) == TEXTS


@pytest.mark.parametrize(
    "contents",
    [
        {"m.tsv": "".join(f"{k}\t{TEXTS[k]}\t{v}\n" for k, v in KOREAN.items())},
        {"m.tsv": "id\ttext\tko\n" + "".join(f"{k}\t{TEXTS[k]}\t{v}\n" for k, v in KOREAN.items())},
        {"m.csv": lines("{0},{1},sagwa se gaereul sasseoyo {0}", KOREAN)},
        {"m.tsv": lines("{}\t{}", KOREAN), "english.tsv": lines("{}\t{}") + "a4\tNot recorded."},
    ],
)
def test_english_beside_korean_is_a_translation(clean_texts, contents):
    assert clean_texts(contents, WAVS) == KOREAN


def test_mistakes_are_reported_as_in_korean(read):
    contents = {"m.tsv": lines("{}\t{}") + "a4\tNot there.", "wavs/a1.txt": "The dog barked here"}
    corpus = read(contents, WAVS)
    assert [recording.id for recording in corpus.recordings] == ["a2", "a3"]
    assert "'a4' has no recording" in corpus.problems[0].message
    assert "give different texts" in corpus.problems[1].message


@pytest.mark.parametrize("note", ["[noise]", "N/A", "retake", "Needs a retake", "donâ€™t"])
def test_a_note_is_no_text(read, note):
    corpus = read({"m.csv": lines("{},{}", {**TEXTS, "a2": note})}, WAVS)
    assert [recording.id for recording in corpus.recordings] == ["a1", "a3"]
    assert [problem.id for problem in corpus.problems] == ["a2"]


def test_speech_that_looks_like_a_note_or_an_id_is_kept(clean_texts):
    texts = {
        "a": "Same as it ever was.",
        "none": "None.",
        "good day": "good day, sir",
        "10": "10:30",
    }
    contents = {f"{name}.txt": text for name, text in texts.items()}
    assert clean_texts(contents, [f"{name}.wav" for name in texts]) == texts


@pytest.mark.parametrize(
    ("tagged", "text"),
    [
        ("[KO]안녕하세요.[KO]", "안녕하세요."),
        ("[ZH]你好[ZH][JA]こんにちは[JA]", "你好こんにちは"),
        ("[EN]Hello,[EN][EN]world [A] too[/EN]", "Hello, world [A] too"),
    ],
)
@pytest.mark.parametrize("form", ["wavs/a1.wav|0|{}", "wavs/a1.wav|mary|EN|{}"])
def test_language_tags_are_not_read(clean_texts, tagged, text, form):
    assert clean_texts({"train.txt": form.format(tagged)}, WAVS[:1]) == {"a1": text}


@pytest.mark.parametrize(
    ("names", "texts"),
    [
        (["the cat sat", "the dog ran"], ["the cat sat", "the dog ran"]),
        (["01_the_cat", "02_the_dog_take2"], ["the cat", "the dog"]),
        (["slt-good_day", "slt-good_night (2)"], ["good day", "good night"]),
        (["3 blind mice", "double take"], ["3 blind mice", "double take"]),
    ],
)
def test_text_in_names(clean_texts, read, names, texts):
    audio = [f"{name}.m4a" for name in names]
    assert clean_texts({}, audio, text_in_names=True) == dict(zip(names, texts, strict=True))
    assert all("--text-in-names" in problem.message for problem in read({}, audio).problems)


ARCTIC = {
    "etc/txt.done.data": '( a1 "He said \\"no\\" (twice) \\\\ left." )\r\n(a2 "Yes.")\r\n',
    "etc/arctic.data": '( a1 "Another wording." )\n( a2 "Yes." )\n( a9 "Not recorded." )',
    "lab/a1.lab": "separator ;\n#\n    0.110 26 pau\n    0.2 26 hh\n",
    "prompt-lab/a2.lab": "#\n0.1 100 pau\n",
}


@pytest.mark.parametrize("folders", [("wav", "orig", "prompt-wav"), ("orig", "prompt-wav")])
def test_a_festvox_folder(read, folders):
    contents = {f"cmu_us_x/{path}": text for path, text in ARCTIC.items()}
    corpus = read(contents, [f"cmu_us_x/{folder}/a{n}.wav" for folder in folders for n in (1, 2)])
    assert [r.text for r in corpus.recordings] == ['He said "no" (twice) \\ left.', "Yes."]
    assert all(f"/{folders[0]}/" in recording.audio for recording in corpus.recordings)
    assert (corpus.layout, corpus.problems) == ("Festival", ())


def test_a_laryngographs_channel_is_not_the_speech():
    time = np.arange(32000) / 32000
    voiced = (time > 0.2) & (time < 0.8)
    folds = 0.6 * np.sin(2 * np.pi * 200 * time) * voiced
    speech = 0.3 * folds + 0.1 * np.sin(2 * np.pi * 1400 * time) * voiced
    hiss = np.random.default_rng(0).normal(0, 0.03, len(time))
    for channels in ([speech, folds], [folds, speech], [hiss, speech]):
        np.testing.assert_allclose(mix_down(np.float32(channels).T), speech, atol=1e-6)


WESTERN = [
    "don’t",
    "I’m",
    "“Hello,” she said.",
    "Wait—what",
    "A naïve café",
    "It costs £5…",
    "‘Tis the dogs’ bowl",
    "Beyoncé’s résumé – São Paulo",
]


@pytest.mark.parametrize("text", WESTERN)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le"])
def test_western_encodings(text, encoding):
    assert decode_text(text.encode(encoding), "a.txt") == text


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
def test_a_corpus_in_a_western_encoding(clean_texts, encoding):
    texts = {f"w{number}": text for number, text in enumerate(WESTERN)}
    contents = {f"{name}.txt": text.encode(encoding) for name, text in texts.items()}
    assert clean_texts(contents, [f"{name}.wav" for name in texts]) == texts


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("iPhone을 샀다", "cp949"), ("word1.wav\t駅です", "cp932"), ("iPhone没有电了", "gb18030")],
)
def test_latin_words_do_not_make_a_file_western(text, encoding):
    assert decode_text(text.encode(encoding), "a.txt") == text


def test_utf8_with_a_line_in_windows_1252_is_not_misread():
    with pytest.raises(InputError, match="line 2: some bytes are not UTF-8"):
        decode_text("don’t\n".encode() + "“won’t”".encode("cp1252"), "a.txt")


@pytest.mark.parametrize("text", ["One.\nIt’s two.\nThree.", "One.\nA café", "A café\nOne.\n"])
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_streamed(text, encoding):
    assert "".join(stream_text(io.BytesIO(text.encode(encoding)), "standard input")) == text


def test_a_speakers_name_is_no_batchs_text(lay_out):
    with pytest.raises(InputError, match="no column is named 'text'"):
        read_batch(str(lay_out({"b.csv": "file,speaker\na1,Mary\na2,Mary"}) / "b.csv"))


def test_html_entities_are_not_spelled_out(clean_texts):
    contents = {"a.txt": "Tom &amp; I don&#39;t.&nbsp;"}
    assert clean_texts(contents, ["a.wav"]) == {"a": "Tom & I don't."}


def test_prose_is_no_batch(lay_out):
    with pytest.raises(InputError, match="has no ids"):
        read_batch(str(lay_out({"b.txt": f"{A}\nIf you can, do.\n"}) / "b.txt"))


@pytest.mark.parametrize(
    ("content", "entries"),
    [
        (
            ";;; a; b\nGIF  JH IH1 F\nLe Roy L AH0 R OY1",
            {"GIF": "JH IH1 F", "Le Roy": "L AH0 R OY1"},
        ),
        ("New York /nu ˈjɔɹk/\nSQL sequel", {"New York": "/nu ˈjɔɹk/", "SQL": "sequel"}),
        ("Word,Sounds like\nSQL,sequel\nAT&T,A T and T", {"SQL": "sequel", "AT&T": "A T and T"}),
    ],
)
def test_dictionaries(lay_out, content, entries):
    assert read_dictionary(str(lay_out({"d.txt": content}) / "d.txt")) == entries
