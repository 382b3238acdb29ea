"""The folder that the studio keeps, and what it asks for next."""

import errno
import itertools
import shutil

import numpy as np
import pytest
import soundfile

from jogak.storage import files
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.errors import InputError
from jogak.studio.session import MAX_SENTENCES, Session

TEXT, OTHER = "Please put the kettle on for me.", "The garden looks lovely in the evening."


def reopened(corpus):
    session = Session(corpus)
    session.open(None)
    return session


def as_built(corpus):
    read = read_corpus(str(corpus))
    assert read.problems == ()
    return {recording.id: recording.text for recording in read.recordings}


def sounds(corpus):
    return {path.name: path.read_bytes() for path in corpus.rglob("*.wav")}


def test_a_build_reads_only_the_chosen_take_and_none_is_lost(session, corpus, capture):
    first = session.add_take(TEXT, "a", "USB", capture(TEXT))
    kept = sounds(corpus)
    session.add_take(OTHER, "b", "USB", capture(OTHER))
    session.add_take(TEXT, "c", "USB", capture(TEXT, gain=0.9))
    clipped = session.add_take(TEXT, "d", "USB", capture(TEXT, gain=9))
    assert "clipped" in clipped.findings
    assert as_built(corpus) == {"studio_0001_take2": TEXT, "studio_0002_take1": OTHER}
    session.takes.use(first)
    assert as_built(corpus) == {"studio_0001_take1": TEXT, "studio_0002_take1": OTHER}
    assert len(sounds(corpus)) == 4
    assert kept.items() < sounds(corpus).items()
    assert reopened(corpus).state() == session.state()
    assert session.state()["sentences"] == 2


def test_the_samples_are_stored_exactly(session, capture):
    heard = capture(TEXT)
    heard.samples[:] = np.rint(heard.samples * 2**23) / 2**23
    take = session.add_take(TEXT, "a", "USB", heard)
    stored, rate = soundfile.read(session.takes.path(take), dtype="float32")
    assert rate == heard.rate
    assert len(stored) > rate
    assert stored.tobytes() in heard.samples.tobytes().replace(b"\0\0\0\x80", b"\0\0\0\0")


def test_a_crash_at_any_step_loses_nothing_and_the_take_sent_again_is_stored_once(
    session, corpus, capture, tmp_path, monkeypatch
):
    session.add_take(TEXT, "a", "USB", capture(TEXT))
    kept = sounds(corpus)
    for crash_at in itertools.count():
        folder, steps = shutil.copytree(corpus, tmp_path / str(crash_at)), itertools.count()
        crashing = reopened(folder)

        def mortal(act, steps=steps, crash_at=crash_at):
            def step(*arguments, **options):
                if next(steps) == crash_at:
                    raise OSError(errno.EIO, "The power failed")
                assert options.get("durable") or act.__name__ == "move"
                act(*arguments, **options)

            return step

        with monkeypatch.context() as patch:
            patch.setattr(files, "write_bytes", mortal(files.write_bytes))
            patch.setattr(files, "move", mortal(files.move))
            try:
                crashing.add_take(TEXT, "b", "USB", capture(TEXT, gain=0.9))
                break
            except OSError:
                pass
        take = reopened(folder).add_take(TEXT, "b", "USB", capture(TEXT, gain=0.9))
        assert as_built(folder) == {take.id: TEXT}
        assert len(sounds(folder)) == 2
        assert kept.items() < sounds(folder).items()
    assert crash_at == 7


def test_noise_that_the_speaker_has_accepted_three_times_is_not_held_against_them(session, capture):
    for number, text in enumerate([TEXT, OTHER, "Good night to you all."]):
        take = session.add_take(text, str(number), "USB", capture(text, room=0.005))
        assert take not in session.takes.in_use()
        session.takes.use(take)
    noisy = session.add_take(TEXT, "a", "USB", capture(TEXT, room=0.005))
    cut = session.add_take(TEXT, "b", "USB", capture(TEXT, room=0.005, stopped=2.0))
    assert (noisy.findings, cut.findings) == (("noisy",), ("cut_end", "noisy"))
    assert session.takes.in_use()[-1] == noisy


def test_a_late_copy_of_an_old_take_does_not_displace_a_newer_one(session, corpus, capture):
    for token in "aba":
        session.add_take(TEXT, token, "USB", capture(TEXT))
    assert list(as_built(corpus)) == ["studio_0001_take2"]


def test_no_name_is_used_twice_even_if_the_studio_s_own_folder_is_lost(session, corpus, capture):
    session.add_take(TEXT, "a", "USB", capture(TEXT))
    shutil.rmtree(corpus / ".studio")
    again = reopened(corpus)
    assert (again.state()["language"], again.state()["sentences"]) == ("en", 1)
    again.add_take(OTHER, "b", "USB", capture(OTHER))
    assert as_built(corpus) == {"studio_0001_take1": TEXT, "studio_0002_take1": OTHER}


def test_recordings_from_elsewhere_count_and_are_not_asked_for(session, corpus, capture):
    text = session.state()["next"]["text"]
    heard = capture(text)
    soundfile.write(corpus / "old.flac", heard.samples, heard.rate)
    (corpus / "old.txt").write_text(text)
    state = reopened(corpus).state()
    assert state["seconds"] == pytest.approx(len(heard.samples) / heard.rate, abs=0.01)
    assert state["coverage"] > 0.02
    assert state["next"]["text"] != text


def test_phrases_come_first_then_own_text_and_the_skipped_last(session, corpus, capture):
    prompt = session.state()["next"]["text"]
    session.add_sentences("text", ["It is.", OTHER])
    session.add_sentences("phrases", ["Love you.", TEXT, "See you."])
    session.skip("Love you.")
    session.remove_sentence("See you.")
    asked = []
    for token in "abc":
        asked.append(reopened(corpus).state()["next"]["text"])
        session.takes.use(session.add_take(asked[-1], token, "USB", capture(asked[-1])))
    assert asked == [TEXT, OTHER, "It is."]
    assert session.state()["next"]["source"] == "prompts"
    everything = {*asked, prompt, *session.script._offered["prompts"]}
    assert session.script.choose(everything, session.saved.skipped) == "Love you."
    assert session.script.choose({*everything, "Love you."}, session.saved.skipped) is None


def test_text_that_cannot_be_recorded_is_refused_with_its_reason(session):
    reasons = {
        "내일 아침에 다시 전화 주세요.": "language",
        "Give the letter to Дмитрий when you see him.": "unreadable",
        "?!": "unreadable",
        "and so on, " * 40 + "and on.": "long",
        "That was funny (laughs) indeed.": "note",
    }
    added, refused = session.add_sentences("phrases", [*reasons, "Room 12, please.", " "])
    assert (added, {text: unfit.reason for text, unfit in refused.items()}) == (1, reasons)
    assert "twelve" in session.state()["next"]["spoken"]
    with pytest.raises(InputError, match="limit is 5,000"):
        session.add_sentences("text", [f"Line {n}." for n in range(MAX_SENTENCES + 1)])


def test_a_corpus_keeps_its_language(session, corpus, capture):
    session.add_take(TEXT, "a", "USB", capture(TEXT))
    with pytest.raises(InputError, match="being recorded in English"):
        Session(corpus).open("ko")
