import os
import unicodedata
from pathlib import Path

import fsspec
import pytest

from jogak.storage.corpus.reader import read_corpus

A, B = "내일, 다시 전화 주세요.", "사과 세 개를 샀어요."
WRITTEN = "사과 3개를 샀어요."
BOTH = {"a1": A, "a2": B}
WAVS = ["wavs/a1.wav", "wavs/a2.wav"]
SHARED = Path(__file__).parents[3] / "shared"


@pytest.mark.parametrize(
    ("audio", "text"),
    [
        ("{}.wav", "{}.txt"),
        ("{}.flac", "{}.lab"),
        ("{}.MP3", "{}.TXT"),
        ("{}.ogg", "{}.wav.txt"),
        ("x/y/z/{}.wav", "x/y/z/{}.txt"),
        ("wav/{}.wav", "txt/{}.txt"),
        ("audio/day1/{}.wav", "labels/day1/{}.txt"),
        ("sound files/{}.wav", "what was said/deep/{}.txt"),
        ("{}.wav", "text/{}.txt"),
        ("wav/{}.wav", "{}.normalized.txt"),
    ],
)
def test_text_beside_the_audio_or_in_a_parallel_folder(clean_texts, audio, text):
    contents = {text.format(name): f"{words}\r\n" for name, words in BOTH.items()}
    assert clean_texts(contents, map(audio.format, BOTH)) == BOTH


def test_transcript_is_preferred_to_script_which_fills_its_gaps(clean_texts):
    contents = {"script/a1.txt": A, "script/a2.txt": WRITTEN, "transcript/a2.txt": B}
    assert clean_texts(contents, WAVS) == BOTH


@pytest.mark.skipif(not SHARED.exists(), reason="../shared is absent")
def test_lmy():
    corpus = read_corpus(str(SHARED / "data/ko/lmy"))
    assert (len(corpus.recordings), corpus.problems) == (300, ())
    assert not any(map(str.isdigit, "".join(recording.text for recording in corpus.recordings)))


@pytest.mark.parametrize(
    ("name", "content", "layout"),
    [
        ("metadata.csv", f"a1|{A}\na2|{B}", "LJSpeech"),
        ("metadata.csv", f"a1|{A}|\na2|{WRITTEN}|{B}", "LJSpeech"),
        (
            "transcript.v.1.4.txt",
            f"wavs/a1.wav|{A}|{A}|{unicodedata.normalize('NFD', A)}|3.5|Please call again.\n"
            f"wavs/a2.wav|{WRITTEN}|{B}|{unicodedata.normalize('NFD', B)}|2.0|I bought apples.",
            "KSS",
        ),
        ("train.list", f"/old/wavs/a1.wav|민지|KO|{A}\n/old/wavs/a2.wav|민지|KO|{B}", "LJSpeech"),
        ("transcript_utf8.txt", f"a1:{A}\na2:{B}", "JSUT"),
        ("list.txt", f"a1 {A}\na2\t{B}", "id and text"),
        ("etc/txt.done.data", f'( a1 "{A}" )\n( a2 "{B}" )', "Festival"),
    ],
)
def test_known_transcripts(read, name, content, layout):
    corpus = read({name: content}, WAVS)
    assert {recording.id: recording.text for recording in corpus.recordings} == BOTH
    assert (corpus.layout, corpus.problems) == (layout, ())


@pytest.mark.parametrize(
    "line", ["{}:{},{}", '"{}:{}","{}"', "{}:{},{},", "{}:{},{},checked", "{}\t{}\t{}"]
)
def test_ita_kana_is_the_pronunciation(read, line):
    rows = [("a1", "水を,飲む。", "ミズヲ,ノム。"), ("a2", "駅まで歩く。", "エキマデアルク。")]
    corpus = read({"ita.txt": "\n".join(line.format(*row) for row in rows)}, WAVS)
    assert [(r.id, r.text, r.pronunciation) for r in corpus.recordings] == rows


def test_jsut_text_keeps_its_commas_and_colons(clean_texts):
    texts = {"a1": "開始は10:30です,どうぞ。", "a2": "好きな飲み物は,コーラ。"}
    assert clean_texts({"t.txt": "\n".join(map(":".join, texts.items()))}, WAVS) == texts


BAKER = (
    "000001\t我们#1走吧#4。\r\n\two3 men5 zou3 ba5\r\n"
    "000002\t打开#1APP#4。\r\n    da3 kai1 / EY1 . P IY1 . P IY1\r\n"
    "000003\t请坐#4。\r\n"
)
BAKER_READ = [
    ("我们#1走吧#4。", "wo3 men5 zou3 ba5"),
    ("打开#1APP#4。", "da3 kai1 / EY1 . P IY1 . P IY1"),
    ("请坐#4。", None),
]


def test_baker_keeps_marks_and_pinyin(read):
    audio = [f"Wave/topic/00000{n}.wav" for n in (1, 2, 3)]
    corpus = read({"ProsodyLabeling/000001-010000.txt": BAKER}, audio)
    assert [(r.text, r.pronunciation) for r in corpus.recordings] == BAKER_READ
    assert (corpus.layout, corpus.problems) == ("Baker", ())


def test_pinyin_in_a_file_of_its_own_is_the_pronunciation(read):
    (recording,) = read({"a.txt": "请坐。", "a.lab": "qing3 zuo4"}, ["a.wav"]).recordings
    assert (recording.text, recording.pronunciation) == ("请坐。", "qing3 zuo4")


def test_a_text_may_repeat_its_id_or_start_with_the_word_that_names_it(clean_texts):
    contents = {"a1.txt": f"a1 {A}", "TV.txt": "TV 보고 싶어요."}
    assert clean_texts(contents, ["a1.wav", "TV.wav"]) == {"a1": A, "TV": "TV 보고 싶어요."}


def test_timed_labels_are_not_text(clean_texts):
    contents = {"wavs/a1.lab": "0 100 sil\n100 900 n\n", "m.tsv": f"a1\t{A}"}
    assert clean_texts(contents, WAVS[:1]) == {"a1": A}


def test_kaldi_follows_paths_out_of_its_folder(lay_out, tmp_path):
    scp = f"u1 audio/x.wav\nu2 {tmp_path}/audio/y y.flac\n"
    lay_out(
        {"data/train/wav.scp": scp, "data/train/text": f"u1 {A}\nu2 {B}\n"},
        ["audio/x.wav", "audio/y y.flac"],
    )
    for folder in (tmp_path, tmp_path / "data/train"):
        corpus = read_corpus(str(folder))
        assert [(r.id, Path(r.audio).name, r.text) for r in corpus.recordings] == [
            ("u1", "x.wav", A),
            ("u2", "y y.flac", B),
        ]
        assert (corpus.layout, corpus.problems) == ("Kaldi", ())


def test_kaldi_commands_are_never_run(read, tmp_path):
    scp = f"u1 a1.wav\nu2 touch {tmp_path}/ran |\nu3 gone.wav"
    corpus = read({"wav.scp": scp, "text": f"u1 {A}\nu2 {B}\nu3 {B}"}, ["a1.wav"])
    assert [recording.id for recording in corpus.recordings] == ["u1"]
    assert [problem.id for problem in corpus.problems] == ["u2", "u3"]
    assert "line 2: u2 is a command" in corpus.problems[0].message
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("names", "texts"),
    [
        (["cmn-一边_一边", "cmn-从_到_", "cmn-你好"], ["一边 一边", "从 到", "你好"]),
        (["1_안녕_하세요", "2_안녕_친구 (2)"], ["안녕 하세요", "안녕 친구"]),
        (["안녕_하세요", "안녕_친구"], ["안녕 하세요", "안녕 친구"]),
        (["3 개", "사과"], ["3 개", "사과"]),
    ],
)
def test_text_in_names(clean_texts, read, names, texts):
    audio = [f"{name}.mp3" for name in names]
    assert clean_texts({}, audio, text_in_names=True) == dict(zip(names, texts, strict=True))
    assert all("--text-in-names" in problem.message for problem in read({}, audio).problems)


def test_nfd_names_meet_nfc_ones(read):
    decomposed = unicodedata.normalize("NFD", "인사")
    contents = {"인사.txt": unicodedata.normalize("NFD", A), "m.csv": f"{decomposed}2,{B}"}
    corpus = read(contents, [f"{decomposed}.wav", "인사2.wav"])
    assert [(r.id, r.text) for r in corpus.recordings] == [("인사", A), ("인사2", B)]
    assert all(os.path.exists(recording.audio) for recording in corpus.recordings)


def test_names_left_in_a_legacy_encoding(clean_texts):
    name = os.fsdecode("안녕하세요.wav".encode("cp949"))
    try:
        assert clean_texts({}, [name], text_in_names=True) == {"안녕하세요": "안녕하세요"}
    except OSError:
        pytest.skip("this file system only takes UTF-8 names")


def test_what_is_not_the_corpus_is_ignored(clean_texts):
    clutter = ["._a1.wav", "__MACOSX/a1.wav", ".git/x.wav", "README.txt", "~$m.xlsx", "LICENSE.txt"]
    voice = ["voice/snapshots/0123456789ab/manifest.json", "voice/hello.wav"]
    contents = {"a1.txt": A, "voice/dictionary.tsv": "a1\t에이", "speakers.csv": "id,age\nx,30"}
    assert clean_texts(contents, ["a1.wav", *clutter, *voice]) == {"a1": A}


def test_only_a_textgrid_beside_the_recording_counts(read, tmp_path):
    contents = {"m.tsv": f"a1\t{A}\na2\t{B}", "wavs/a1.TextGrid": "", "aligned/a2.TextGrid": ""}
    grids = [recording.textgrid for recording in read(contents, WAVS).recordings]
    assert grids == [str(tmp_path / "wavs/a1.TextGrid"), None]


def test_a_manifest_as_the_corpus_selects_its_recordings(lay_out):
    folder = lay_out({"train.tsv": f"a1\t{A}", "test.tsv": f"a2\t{B}"}, WAVS)
    corpus = read_corpus(str(folder / "train.tsv"))
    assert ([recording.id for recording in corpus.recordings], corpus.problems) == (["a1"], ())


def test_a_corpus_at_a_url(tmp_path):
    root = f"memory://{tmp_path.name}"
    fsspec.filesystem("memory").pipe(
        {f"{root}/wav/a1.wav": b"", f"{root}/txt/a1.txt": A.encode("cp949")}
    )
    (recording,) = read_corpus(root).recordings
    assert (recording.audio, recording.text) == (f"{root}/wav/a1.wav", A)
