import json
import shutil

import pytest
import soundfile
from prefect import get_client
from prefect.client.schemas.filters import ArtifactFilter
from typer.testing import CliRunner

from jogak import InputError, Voice
from jogak.cli import make_app
from jogak.flows import requests
from jogak.flows.artifacts import artifact_key
from jogak.server.explaining import show_recording
from jogak.storage.corpus.reader import read_corpus
from jogak.tasks.features.recognition import DEFAULT_RECOGNISER
from jogak.tasks.speaking.engine import Engine


def run(*arguments):
    return CliRunner().invoke(make_app(), list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def book(tape, sentences, tmp_path):
    """The folder, and its one chapter."""
    chapter = tape().read(*sentences[:24]).save(tmp_path / "book/ch1.mp3")
    (tmp_path / "book/book.txt").write_text("\n\n".join(sentences))
    return tmp_path / "book", chapter


def test_cut_writes_a_corpus_and_keeps_corrections(book, services, tmp_path):
    (folder, chapter), out = book, tmp_path / "out"
    result = run("cut", folder, out, "--json")
    utterances = json.loads(result.stdout)["utterances"]
    assert "Minutes left out" in result.stderr
    assert len(utterances) >= 18
    for one in utterances:
        assert (one["recording"], one["text"]) == (
            "ch1.mp3",
            chapter.heard(one["start"], one["end"]),
        )
        seconds = soundfile.info(out / f"{one['id']}.wav").duration
        assert seconds == pytest.approx(one["end"] - one["start"], abs=0.001)
    corpus = read_corpus(str(out))
    assert ([one.text for one in corpus.recordings], corpus.problems) == (
        [one["text"] for one in utterances],
        (),
    )
    checked = json.loads(run("validate", folder, "--json").stdout)
    assert [one["id"] for one in checked["utterances"]] == [one["id"] for one in utterances]

    edited, deleted = (out / f"{one['id']}.txt" for one in utterances[:2])
    edited.write_text("As it was said.")
    deleted.unlink()
    run("cut", folder, out)
    assert (edited.read_text(), deleted.exists()) == ("As it was said.", False)


def test_a_build_names_the_original_and_cuts_only_what_is_new(
    book, tape, sentences, services, tmp_path
):
    (folder, chapter), voice = book, tmp_path / "talker"
    first = json.loads(run("build", folder, voice, "--json").stdout)
    assert first["cutting"]["kept_minutes"] > 0.7 * first["cutting"]["minutes"]
    with get_client(sync_client=True) as client:
        shown = client.read_artifacts(
            artifact_filter=ArtifactFilter(key={"any_": [artifact_key(str(voice), "cutting")]})
        )
    assert "not in the text" in shown[0].data

    start, end, text = chapter.said[12]
    source = max(Voice.load(voice).say(text).sources, key=lambda one: one.end - one.start)
    assert source.recording == "ch1.mp3"
    assert start - 0.4 < source.recording_start < source.recording_end < end + 0.4
    page = show_recording(Engine.open(str(voice)), "ch1.mp3", (start + end) / 2)
    assert text in page["text"]
    assert page["offset"] < start
    run("ban", voice, "ch1", start, end)
    for source in Voice.load(voice).say(text).sources:
        assert not start + 0.1 < (source.recording_start + source.recording_end) / 2 < end - 0.1

    cached = {
        path: path.stat().st_mtime_ns
        for stage in ("sections", "pieces")
        for path in (voice / "cache" / stage).glob("*/*")
    }
    tape().read(*sentences[24:27]).save(folder / "ch2.mp3")
    shutil.rmtree(voice / "cache/clips")
    second = json.loads(run("build", folder, voice, "--json").stdout)
    assert second["change"]["edited"] == second["change"]["removed"] == []
    assert {name[:3] for name in second["change"]["added"]} == {"ch2"}
    assert second["analysed"] == len(second["change"]["added"])
    assert cached == {path: path.stat().st_mtime_ns for path in cached}


def test_cut_refuses_a_folder_that_has_other_files(book):
    with pytest.raises(InputError, match="has other files"):
        run("cut", book[0], book[0])


@pytest.mark.parametrize(
    ("arguments", "model"),
    [
        ("cut a b --transcribe", DEFAULT_RECOGNISER),
        ("cut --transcribe a b", DEFAULT_RECOGNISER),
        ("build a --transcribe b --full", DEFAULT_RECOGNISER),
        ("schedule a b --transcribe --keep 3", DEFAULT_RECOGNISER),
        ("validate --transcribe a", DEFAULT_RECOGNISER),
        ("validate --transcribe tiny a", "tiny"),
        ("build a b --transcribe=tiny", "tiny"),
    ],
)
def test_the_model_may_be_left_out(arguments, model, monkeypatch):
    def stop(given):
        raise InputError(given)

    monkeypatch.setattr(requests, "check_corpus", lambda *_, **__: None)
    monkeypatch.setattr(requests, "recogniser_of", stop)
    with pytest.raises(InputError, match=f"^{model}$"):
        run(*arguments.split())
