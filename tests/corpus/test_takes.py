"""Each take of a sentence is a recording with that sentence's text, and no other is."""

from pathlib import Path

import pytest

from jogak.storage.corpus.reader import read_corpus

A, B = "Call me again, please.", "I bought three apples."
TRANSCRIPTS = {
    "table": {"prompts.csv": f"0001,{A}\n0002,{B}"},
    "table without zeros": {"lists/prompts.tsv": f"1\t{A}\n2\t{B}"},
    "Festival": {"etc/txt.done.data": f'( 0001 "{A}" )\n( 0002 "{B}" )'},
    "text files": {"txt/0001.txt": A, "txt/0002.txt": B},
}
STATED = [
    ["{}", "{}_take2", "{} (1)", "{} - Copy", "retakes/{}", "{}-retake (2)"],
    ["wav/{}_take1", "wav/{}_take2"],
    ["wav/{}_t1", "wav/Take 2 - {}"],
    ["wavs/{}", "retakes/{}"],
    ["take1/{}", "take2/{}"],
    ["{}/take1", "{}/take2"],
]
GUESSED = [
    ["{}", "{}-2"],
    ["{}a", "{}b"],
    ["wav/{}_1", "wav/{}_02"],
    ["{}", "{}_final"],
    ["{}_2024-05-01_10-22-33"],
    ["{}/1", "{}/2", "{}/3"],
    ["main/{}", "retakes/{}"],
    ["monday/{}", "tuesday/{}"],
    ["monday/{}_take1", "tuesday/{}_take2"],
]


def by_path(corpus, root):
    return {str(Path(r.audio).relative_to(root))[:-4]: r.text for r in corpus.recordings}


@pytest.mark.parametrize("transcript", TRANSCRIPTS)
@pytest.mark.parametrize("forms", STATED + GUESSED, ids=" ".join)
def test_takes(read, tmp_path, transcript, forms):
    expected = {form.format("0001"): A for form in forms} | {forms[0].format("0002"): B}
    corpus = read(TRANSCRIPTS[transcript], [f"{path}.wav" for path in expected])
    assert by_path(corpus, tmp_path) == expected
    assert len({recording.id for recording in corpus.recordings}) == len(expected)
    notices = ["is taken for a take of" in problem.message for problem in corpus.problems]
    assert notices == [True] * (forms in GUESSED)


@pytest.mark.parametrize("name", ["{0}/{0}.txt", "{}/text.txt"])
def test_a_folder_for_each_sentence(read, tmp_path, name):
    contents = {name.format("0001"): A, name.format("0002"): B}
    corpus = read(contents, ["0001/1.wav", "0001/2.wav", "0002/1.wav"])
    assert [(r.id, r.text) for r in corpus.recordings] == [
        ("0001_1", A),
        ("0001_2", A),
        ("0002_1", B),
    ]


def test_a_text_beside_one_take_serves_the_others(clean_texts):
    audio = ["x_take1.wav", "x_take2.wav", "y.wav"]
    assert clean_texts({"x_take1.txt": A, "y.txt": B}, audio) == {
        "x_take1": A,
        "x_take2": A,
        "y": B,
    }


def test_a_takes_own_text_stands(clean_texts):
    contents = {"1.txt": A, "1_take2.txt": "Call me, please."}
    assert clean_texts(contents, ["1.wav", "1_take2.wav"])["1_take2"] == "Call me, please."


@pytest.mark.parametrize(
    ("contents", "audio"),
    [
        ({"m.csv": f"s1,{A}\ns1a,{B}"}, ["s1", "s1a", "s1b"]),
        ({"m.csv": f"s1,{A}\ns1-2,{B}\ns2,{B}"}, ["s1", "s1-2", "s2", "s2-2"]),
        ({"m.csv": f"p1_01,{A}\np1_02,{B}", "who.csv": "p1,a woman"}, ["p1_01", "p1_02", "p1_03"]),
        ({"r.txt": A, "r (2).txt": B}, ["r", "r (2)", "r (3)"]),
        ({"LJ001.txt": A}, ["LJ001", "LJ001-0002"]),
        ({"0001.txt": A}, ["0001", "0001_part2"]),
        ({"0001.txt": A}, ["0001", "0001_bad"]),
        ({"0001.txt": A}, ["0001", "00012"]),
        ({"0001.txt": A}, ["0001", "rejected/0001"]),
        ({"day1/0001.txt": A}, ["day1/0001", "day2/0001"]),
        ({"day1/transcript.txt": f"{A}\n{B}", "x.txt": A}, ["x", "day1/1"]),
    ],
)
def test_what_is_no_take_has_no_text(read, tmp_path, contents, audio):
    corpus = read(contents, [f"{path}.wav" for path in audio])
    assert sorted(by_path(corpus, tmp_path)) == sorted(audio[:-1])
    assert any(f"{audio[-1]}.wav has no text" in problem.message for problem in corpus.problems)


def test_a_manifest_as_the_corpus_leaves_out_the_takes_that_it_does_not_list(lay_out):
    folder = lay_out({"best.csv": f"0001,{A}"}, ["0001.wav", "0001_take2.wav"])
    assert [r.id for r in read_corpus(str(folder / "best.csv")).recordings] == ["0001"]
