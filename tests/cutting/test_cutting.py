import numpy as np
import pytest

from jogak.demo import espeak
from jogak.tasks.cutting.cutter import cut_by_text
from jogak.tasks.cutting.script import read_script
from jogak.tasks.cutting.sections import listen
from jogak.tasks.text.language import load_language

pytestmark = pytest.mark.slow


def kept(corpus, recording):
    """Their texts, having checked that each is what its span says."""
    for one in corpus.recordings:
        assert one.text == recording.heard(one.span.start, one.span.end)
    return " ".join(one.text for one in corpus.recordings)


def test_only_what_agrees_with_a_loose_text_is_kept(tape, sentences, cut, tmp_path):
    read, unread = sentences[:40], sentences[40:]
    slips = {
        "He sold his green tractor on Monday.": "He sold his shabby tractor on Monday.",
        "She found a purse under the bridge.": "She found a magnificent purse under the bridge.",
        "We painted the enormous kitchen last summer.": "We painted the kitchen last summer.",
    }
    recording = tape().read(
        "Chapter six of the Small Book.", "The Small Book", "Read by Jo Bloggs."
    )
    recording.read(*read[:10], read[9], *read[11:20], *slips.values(), *read[20:])
    recording.save(tmp_path / "chapter.flac")
    book = ["The Small Book", *read[:20], *slips, *read[20:30], *read[31:], *unread]
    (tmp_path / "chapter.txt").write_text("\n\n".join(book))

    corpus, summary = cut(tmp_path)

    text = kept(corpus, recording)
    # Of the 38 that are both read and written. eSpeak varies with what it has spoken before.
    assert sum(sentence in text for sentence in read) >= 30
    assert not any(part in text for part in ("Small Book", read[30], *slips.values()))
    assert summary.left_out_minutes["not in the text"] > 0.05
    assert summary.kept_minutes + sum(summary.left_out_minutes.values()) == pytest.approx(
        len(recording.samples) / recording.rate / 60, abs=0.05
    )


def test_the_wrong_book_gives_nothing(tape, sentences, cut, tmp_path):
    tape().read(*sentences[:25]).save(tmp_path / "a.wav")
    (tmp_path / "a.txt").write_text("\n\n".join(sentences[25:]))
    corpus, _ = cut(tmp_path)
    assert corpus.recordings == ()
    assert "no sentence of it was found in a.txt" in corpus.problems[0].message


def test_subtitles_that_are_late_and_split_sentences(tape, sentences, cut, tmp_path):
    def clock(seconds):
        return f"00:{seconds // 60:02.0f}:{seconds % 60:06.3f}".replace(".", ",")

    recording, cues = tape().read(*sentences[:25]).save(tmp_path / "talk.wav"), []
    for start, end, text in recording.said:
        words, middle = text.split(), (start + end) / 2
        for first, last, part in ((start, middle, words[:3]), (middle, end, words[3:])):
            cues.append(
                f"{len(cues) + 1}\n{clock(first + 0.8)} --> {clock(last + 0.8)}\n{' '.join(part)}\n"
            )
    (tmp_path / "talk.srt").write_text("\n".join(cues))
    text = kept(cut(tmp_path)[0], recording)
    assert sum(sentence in text for sentence in sentences[:25]) >= 23


def test_music_noise_and_a_guest_are_left_out_of_labelled_sentences(tape, sentences, cut, tmp_path):
    recording = tape().read(*sentences[:15]).read(*sentences[15:19], voice="en+Annie")
    for text, is_music in zip(sentences[19:23], (True, True, False, False), strict=True):
        speech = espeak.speak(text, "en")[0]
        time = np.arange(len(speech)) / recording.rate
        chord = sum(np.sin(2 * np.pi * hertz * time) for hertz in (330, 415, 494, 660, 988, 1320))
        hiss = np.random.default_rng(1).standard_normal(len(speech))
        recording.add(speech + 0.012 * (chord if is_music else 2 * hiss), text)
    recording.read(*sentences[23:35]).save(tmp_path / "talk.wav")
    labels = [f"{start:.2f}\t{end:.2f}\t{text}\n" for start, end, text in recording.said]
    (tmp_path / "talk.txt").write_text("".join(labels))

    corpus, summary = cut(tmp_path)

    assert [one.text for one in corpus.recordings] == sentences[:15] + sentences[23:35]
    assert corpus.recordings[1].span.start == round(recording.said[1][0], 2)
    for reason, rows in {"other speakers": (15, 19), "music": (19, 21), "noise": (21, 23)}.items():
        seconds = sum(end - start for start, end, _ in recording.said[slice(*rows)])
        assert summary.left_out_minutes[reason] == pytest.approx(seconds / 60, abs=0.03)


def test_silent_and_broken_chapters_are_named(tape, sentences, cut, tmp_path):
    recording = tape().read(*sentences[:25]).save(tmp_path / "1.flac")
    (tmp_path / "2.flac").write_bytes((tmp_path / "1.flac").read_bytes()[:300_000])
    silent = tape()
    silent.samples = np.zeros(70 * silent.rate)
    silent.save(tmp_path / "3.flac")
    (tmp_path / "book.txt").write_text("\n\n".join(sentences))
    corpus, _ = cut(tmp_path)
    assert sentences[3] in kept(corpus, recording)
    assert sorted(problem.message[:6] for problem in corpus.problems) == ["2.flac", "3.flac"]


def test_speech_with_an_empty_text(tape, sentences):
    """As when a recogniser makes nothing of a section."""
    recording, english = tape().read(*sentences[:20]), load_language("en")
    (section,) = listen([(recording.samples, recording.rate)])
    pieces = cut_by_text(section, read_script("", english), None, english.phones)
    assert {piece.reason for piece in pieces} == {"not in the text"}
