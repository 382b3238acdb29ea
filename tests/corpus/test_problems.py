import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from jogak.storage.corpus.reader import read_corpus
from jogak.storage.errors import InputError
from jogak.storage.formats.batch_file import read_batch

A, B = "내일 다시 전화 주세요.", "사과 세 개를 샀어요."


def texts(corpus):
    return {recording.id: recording.text for recording in corpus.recordings}


def test_a_missing_or_empty_corpus_is_named(lay_out):
    folder = lay_out({"text only/a.txt": A, "corpus.zip": b""})
    (folder / "empty").mkdir()
    for name, cause in [
        ("absent", "does not exist"),
        ("empty", "has no recordings"),
        ("text only", "has no recordings"),
        ("corpus.zip", "is a file"),
    ]:
        with pytest.raises(InputError, match=f"{name} {cause}"):
            read_corpus(str(folder / name))


def test_unpaired_files_are_each_named(read):
    contents = {"1.txt": A, "7.txt": "2 개 주세요.", "m.tsv": f"3\t{B}\n4\t{B}", "5.txt": A}
    corpus = read(contents, ["1.wav", "2.wav", "3.wav", "5.pcm"])
    assert texts(corpus) == {"1": A, "3": B}
    expected = [
        ("2.wav has no text", "2"),
        ("5.pcm is in a format", "5"),
        ("7.txt has no recording", None),
        ("m.tsv, line 2: '4' has no recording", None),
    ]
    for problem, (message, name) in zip(corpus.problems, expected, strict=True):
        assert message in problem.message
        assert problem.id == name


def test_many_lines_without_audio_are_one_problem(read):
    corpus = read({"m.tsv": "".join(f"s{n}\t{A}\n" for n in range(2000))}, ["s1500.wav"])
    assert texts(corpus) == {"s1500": A}
    (problem,) = corpus.problems
    assert "1,999 lines have no recording" in problem.message


def test_a_repeated_id_is_left_out_only_if_its_texts_differ(read):
    corpus = read({"m.tsv": f"a\t{A}\nb\t{A}\na\t{A}\nb\t{B}"}, ["a.wav", "b.wav"])
    assert texts(corpus) == {"a": A}
    assert [problem.id for problem in corpus.problems] == [None, "b"]
    assert "line 2: duplicate id b, also on line 4" in corpus.problems[1].message


@pytest.mark.parametrize(
    "contents",
    [
        {"wav/x/1.txt": A, "wav/y/1.txt": B},
        {"txt/x/1.txt": A, "txt/y/1.txt": B},
        {"said/x/1.txt": A, "said/y/1.txt": B},
        {"m.csv": f"x/1.wav,{A}\ny/1,{B}"},
        {"wav/x/m.csv": f"1,{A}", "wav/y/m.csv": f"1,{B}"},
    ],
)
def test_one_name_in_two_folders_gives_two_ids(read, contents):
    corpus = read(contents, ["wav/x/1.wav", "wav/y/1.wav"])
    assert texts(corpus) == {"x_1": A, "y_1": B}
    (problem,) = corpus.problems
    assert "duplicate id" in problem.message


def test_a_text_is_never_guessed_onto_another_folders_recording(read):
    corpus = read(
        {"y/1.txt": A, "y/2.txt": B, "m.csv": f"3,{A}"},
        ["x/1.wav", "y/2.wav", "x/3.wav", "y/3.wav"],
    )
    assert texts(corpus) == {"2": B}
    assert any("duplicate id 3 could mean" in problem.message for problem in corpus.problems)


def test_the_lossless_copy_is_used(read):
    corpus = read({"a.txt": A}, ["a.mp3", "a.wav"])
    assert [recording.audio[-5:] for recording in corpus.recordings] == ["a.wav"]
    assert "a.mp3 has a duplicate id" in corpus.problems[0].message


def test_texts_that_differ_a_little_are_reported(read):
    corpus = read({"a.txt": A, "m.csv": "a,내일 또 전화 주세요."}, ["a.wav"])
    assert texts(corpus) == {"a": A}
    assert "differ on the text" in corpus.problems[0].message


@pytest.mark.parametrize(
    "note",
    [
        "(재녹음 필요)",
        "[inaudible]",
        "TODO: listen again",
        "N/A",
        "#REF!",
        "※ 잡음",
        "待补",
        "要確認",
        "…",
    ],
)
def test_a_note_in_place_of_the_text(read, note):
    corpus = read({"script/a.txt": A, "transcript/a.txt": note, "b.txt": note}, ["a.wav", "b.wav"])
    assert not corpus.recordings
    assert {problem.id for problem in corpus.problems} == {"a", "b"}
    assert all(note in problem.message for problem in corpus.problems)


def test_a_note_in_plain_words_shows_against_the_script(read):
    corpus = read({"script/a.txt": A, "transcript/a.txt": "발음이 틀려서 뺌"}, ["a.wav"])
    assert not corpus.recordings
    assert "editor's note" in corpus.problems[0].message


@pytest.mark.parametrize("text", ["확인이 필요합니다.", "(주)한국은 회사(법인)", "삭제", "왜???"])
def test_ordinary_text_is_no_note(clean_texts, text):
    assert clean_texts({"a.txt": text}, ["a.wav"]) == {"a": text}


def test_tags_are_removed_and_the_spoken_form_is_kept(read):
    corpus = read({"a.txt": "[잡음] (7시)/(일곱 시)에 만나요."}, ["a.wav"])
    assert texts(corpus) == {"a": "일곱 시에 만나요."}
    assert "[잡음]" in corpus.problems[0].message


def test_unreadable_text_costs_only_its_recording(read):
    manifest = f"a\t{A}\n".encode() + b"b\t\xff" + B.encode()
    corpus = read({"m.tsv": manifest, "c.txt": bytes(range(256))}, ["a.wav", "b.wav", "c.wav"])
    assert texts(corpus) == {"a": A}
    assert {problem.id for problem in corpus.problems} == {"b", "c"}
    assert all("encoding" in problem.message for problem in corpus.problems)


PIECES = [
    "a",
    "b.wav",
    "1",
    "id",
    "text",
    "가 나",
    "中",
    "カ",
    "ni3",
    "#1",
    "../",
    *'\t\t,;|:"\n\n {}[]()',
]


@settings(
    derandomize=True,
    max_examples=300,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
@pytest.mark.filterwarnings("ignore::jogak.storage.errors.JogakWarning")
def test_every_recording_is_used_or_explained(read, tmp_path, content):
    corpus = read({"m.csv": content}, ["a.wav", "b.wav", "1.wav"])
    left_out = [problem.id for problem in corpus.problems if problem.id]
    assert sorted([*texts(corpus), *left_out]) == ["1", "a", "b"]
    try:
        batch = read_batch(str(tmp_path / "m.csv"))
    except InputError as error:
        assert "m.csv" in str(error)
    else:
        assert all(name and text and "/" not in name for name, text in batch)
