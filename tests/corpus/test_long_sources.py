import io
import math
from functools import cache

import fsspec
import numpy as np
import pytest
import soundfile

from jogak.storage.corpus import lengths
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.cues import Cue

STORY = [f"The miller had {n} daughters, and each of them kept bees." for n in range(2, 40)]
OTHER = [f"Tighten bolt {n} before you lower the engine onto its frame." for n in range(2, 40)]
TEXT, MANUAL = "\n\n".join(STORY), "\n\n".join(OTHER)
PAGE = "<html><body>" + "".join(f'<p id="p{n}">{line}</p>' for n, line in enumerate(STORY))
SRT = "1\n00:00:01,000 --> 00:00:03,500\n{}\n"


@cache
def sound(seconds=130):
    data = io.BytesIO()
    soundfile.write(data, np.zeros(8000 * seconds, np.int16), 8000, format="FLAC")
    return data.getvalue()


def books(corpus):
    return {long.id: list(long.book.paragraphs) for long in corpus.long}


def said(corpus):
    return {long.id: [cue.text for cue in long.cues] for long in corpus.long}


@pytest.mark.parametrize(
    "texts",
    [
        {"talk.txt": TEXT},
        {"talk.html": PAGE},
        {"The Miller.txt": TEXT, "README.txt": MANUAL, "LICENSE": MANUAL, "notes.txt": "Mic 2"},
        {"text/book.xhtml": PAGE, "publication.json": '{"name": "The Miller"}'},
        {"book.txt": TEXT, "miller.html": PAGE},
        {"part 10.txt": "\n".join(STORY[20:]), "part 9.txt": "\n".join(STORY[:20])},
    ],
)
def test_a_recording_finds_its_book(read, texts):
    corpus = read({"talk.flac": sound(), **texts})
    assert books(corpus) == {"talk": STORY}
    assert corpus.long[0].seconds == 130
    assert corpus.recordings == corpus.problems == ()


@pytest.mark.parametrize("name", ["book_{}.flac", "{}.flac", "audio/Chapter {}.flac"])
def test_chapters_share_one_book_in_natural_order(read, name):
    audio = {name.format(n): sound(3 if n == 1 else 130) for n in (10, 2, 1, 7)}
    corpus = read({**audio, "book.txt": f"2 The Bees\n\n7 The Wasps\n\n{TEXT}"})
    assert [long.audio.rpartition("/")[2] for long in corpus.long] == [
        name.format(n).rpartition("/")[2] for n in (1, 2, 7, 10)
    ]
    assert all(long.book is corpus.long[0].book for long in corpus.long)
    assert list(corpus.long[0].book.paragraphs[2:]) == STORY
    assert corpus.recordings == corpus.problems == ()


def test_a_numbered_heading_is_not_the_text_of_a_short_file(read):
    audio = {f"{n}.flac": sound(3 if n == 1 else 130) for n in (1, 2, 3)}
    corpus = read({**audio, "book.txt": f"1 The Bees\n\n{TEXT}"})
    assert books(corpus) == {name: ["1 The Bees", *STORY] for name in "123"}


@pytest.mark.parametrize("first", ["One hundred guests came.", f"One day. {' '.join(STORY[:12])}"])
def test_a_line_that_starts_with_the_recordings_name_is_not_all_its_text(read, first):
    corpus = read({"one.flac": sound(), "book.txt": f"{first}\n\n{TEXT}"})
    assert books(corpus) == {"one": [first, *STORY]}


def test_each_folder_has_its_own_book(read):
    corpus = read({"a/1.flac": sound(), "a/x.txt": TEXT, "b/1.flac": sound(), "b/y.txt": MANUAL})
    assert books(corpus) == {"a_1": STORY, "b_1": OTHER}


def test_a_chapter_does_not_get_the_text_of_a_missing_one(read):
    corpus = read({"1.flac": sound(), "1.txt": TEXT, "2.flac": sound(), "3.txt": MANUAL})
    assert books(corpus) == {"1": STORY}
    assert [problem.id for problem in corpus.problems] == ["2", None]


def test_two_books_are_not_guessed_between(lay_out):
    folder = lay_out({"talk.flac": sound(), "miller.txt": TEXT, "engine.txt": MANUAL})
    (problem,) = read_corpus(str(folder)).problems
    assert problem.id == "talk"
    assert all(part in problem.message for part in ("miller.txt", "engine.txt", "could each be"))
    assert books(read_corpus(str(folder / "miller.txt"))) == {"talk": STORY}


def test_clips_mix_with_long_recordings(read):
    clips = {"a.flac": sound(3), "a.txt": "Hello there.", "lost.flac": sound(3)}
    corpus = read({**clips, "talk.flac": sound(), "book.txt": TEXT})
    assert [recording.id for recording in corpus.recordings] == ["a"]
    assert books(corpus) == {"talk": STORY}
    assert [problem.id for problem in corpus.problems] == ["lost"]


def test_a_manifest_may_list_long_recordings(read):
    rows = f"a|Hello there.\ntalk|{' '.join(STORY)}\n"
    corpus = read({"a.flac": sound(3), "talk.flac": sound(), "metadata.csv": rows})
    assert [recording.id for recording in corpus.recordings] == ["a"]
    assert books(corpus) == {"talk": [" ".join(STORY)]}
    assert corpus.problems == ()


def test_clips_are_not_given_a_book(read):
    corpus = read({"a.flac": sound(3), "b.flac": sound(5), "about.html": PAGE, "paper.txt": TEXT})
    assert corpus.long == ()
    assert {problem.id for problem in corpus.problems} == {"a", "b", None}


def test_an_ordinary_corpus_has_no_audio_opened(read, monkeypatch):
    monkeypatch.setattr(lengths, "audio_seconds", None)
    contents = {"a.txt": "Hello there.", "a.srt": SRT.format("Hi."), "paper.html": PAGE}
    corpus = read(contents, ["a.wav"])
    assert [recording.text for recording in corpus.recordings] == ["Hello there."]
    assert corpus.long == corpus.problems == ()


def test_no_text_suggests_transcribing(read):
    contents = {"pod.flac": sound(), "clip.flac": sound(3), "notes.txt": "Recorded in May."}
    messages = [problem.message for problem in read(contents).problems if problem.id]
    assert len(messages) == 2 and all("--transcribe" in message for message in messages)
    corpus = read(contents, transcribe=True)
    assert [(long.id, long.book, long.cues) for long in corpus.long] == [
        ("clip", None, ()),
        ("pod", None, ()),
    ]
    assert corpus.problems == ()


@pytest.mark.parametrize(
    "name",
    ["talk.srt", "talk.en.srt", "talk.en-GB.vtt", "talk.flac.SRT", "subs/talk_eng.srt", "x.srt"],
)
def test_subtitles_are_found(read, name):
    corpus = read({"talk.flac": sound(), name: SRT.format("Hello there.")})
    assert corpus.long[0].cues == (Cue(1, 3.5, "Hello there."),)
    assert not corpus.long[0].exact
    assert corpus.problems == ()


@pytest.mark.parametrize("name", ["talk.txt", "Labels 1.txt"])
def test_labels_are_found(read, name):
    corpus = read({"talk.flac": sound(), name: "1,000000\t3,500000\tHello there.\n"})
    assert corpus.long[0].cues == (Cue(1, 3.5, "Hello there."),)
    assert corpus.long[0].exact
    assert corpus.problems == ()


def test_times_are_preferred_to_a_loose_text(read):
    corpus = read({"talk.flac": sound(), "talk.txt": TEXT, "talk.srt": SRT.format("Hello there.")})
    assert said(corpus) == {"talk": ["Hello there."]}
    assert corpus.problems == ()


def test_the_language_chooses_among_subtitles(read):
    subtitles = {"talk.en.srt": SRT.format("Hello."), "talk.ko.srt": SRT.format("안녕하세요.")}
    contents = {"talk.flac": sound(), **subtitles}
    (problem,) = read(contents).problems
    assert "--language" in problem.message
    assert said(read(contents, language="ko")) == {"talk": ["안녕하세요."]}


@pytest.mark.parametrize(
    "titles",
    [
        {"tracks.json": '[{"url": "talk.flac", "name": "The Miller and his Bees"}]'},
        {"talk.vtt": "WEBVTT\n\n00:00.000 --> 02:10.000\nThe Miller and his Bees"},
        {"Labels.txt": "0.000000\t0.000000\tChapter one\n60.000000\t60.000000\tChapter two"},
    ],
)
def test_titles_are_not_what_a_recording_says(read, titles):
    contents = {"talk.flac": sound(), **titles}
    assert any("--transcribe" in problem.message for problem in read(contents).problems)
    assert books(read({**contents, "book.txt": TEXT})) == {"talk": STORY}


@pytest.mark.parametrize("notes", [{"pod.txt": "Episode 12: Bees"}, {"notes.md": TEXT[:600]}])
def test_show_notes_do_not_stop_transcribing(read, notes):
    corpus = read({"pod.flac": sound(), **notes}, transcribe=True)
    assert [(long.id, long.book) for long in corpus.long] == [("pod", None)]
    assert corpus.recordings == corpus.problems == ()


def test_kaldi_segments(read):
    corpus = read(
        {
            "audio/a.flac": sound(),
            "data/wav.scp": "rec audio/a.flac",
            "data/segments": "u2 rec 4.5 -1\nu1 rec 0 2.5\nu3 rec 9 3\nu4 gone 1 2\nu5 rec 3 4",
            "data/text": "u1 Good morning.\nu2 Sit down.\nu3 No.\nu4 Yes.\nu5 TODO",
            "data/utt2spk": "u1 ann\nu2 bob\nu3 ann",
        }
    )
    assert corpus.long[0].cues == (
        Cue(0, 2.5, "Good morning.", "ann"),
        Cue(4.5, math.inf, "Sit down.", "bob"),
    )
    causes = ["segments, line 3", "'gone' has no recording", "u5 looks like an editor's note"]
    assert all(cause in p.message for cause, p in zip(causes, corpus.problems, strict=True))


def talking_book(smil):
    pars = "".join(
        f'<par><text src="book.html#p{n}"/><seq><audio src="b_{1 + n // 2}.flac" '
        f'clip-begin="npt={4 * (n % 2)}.0s" clip-end="npt={4 * (n % 2) + 4}s"/></seq></par>'
        for n in range(6)
    )
    contents = {"ncc.html": f"<h1>{MANUAL}</h1>", "book.html": PAGE}
    return {**contents, "b_1.flac": sound(8), "b_3.flac": sound(8), "b.smil": pars * smil}


def test_a_talking_book_is_timed_by_its_smil(read):
    corpus = read(talking_book(smil=True))
    assert said(corpus) == {"b_1": STORY[:2], "b_3": STORY[4:6]}
    assert [cue[:2] for cue in corpus.long[1].cues] == [(0, 4), (4, 8)]


def test_a_talking_book_without_times_is_a_book(read):
    assert books(read(talking_book(smil=False))) == {"b_1": STORY, "b_3": STORY}


def test_one_recording_is_a_corpus(lay_out):
    others = {"b.flac": sound(), "b.txt": MANUAL, "deep/c.txt": MANUAL, "b.en.srt": SRT.format("B")}
    folder = lay_out({"a.flac": sound(), "miller.txt": TEXT, **others})
    corpus = read_corpus(str(folder / "a.flac"))
    assert books(corpus) == {"a": STORY}
    assert corpus.problems == ()
    assert read_corpus(str(folder / "a.flac"), transcribe=True).long[0].book is None


def test_a_url_is_read_like_a_folder(tmp_path):
    store, root = fsspec.filesystem("memory"), f"memory://{tmp_path.name}"
    store.pipe({f"{root}/talk.flac": sound(), f"{root}/book.txt": TEXT.encode()})
    assert books(read_corpus(root)) == books(read_corpus(f"{root}/talk.flac")) == {"talk": STORY}


def test_a_broken_chapter_is_named(read):
    corpus = read({"1.flac": sound(), "2.flac": b"", "book.txt": TEXT})
    assert books(corpus) == {"1": STORY}
    assert [(p.id, "2.flac is empty" in p.message) for p in corpus.problems] == [("2", True)]
