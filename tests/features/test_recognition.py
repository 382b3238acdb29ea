from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from rapidfuzz import fuzz

from jogak.demo.english import speak
from jogak.storage.errors import InputError
from jogak.tasks.features import recognition, whisper_models

pytest.importorskip("faster_whisper")
pytestmark = pytest.mark.slow

TINY = "openai/whisper-tiny"
SENTENCES = ["Good morning, and welcome to the show.", "There are many people in the room."]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    """The model's folder as the hub has it."""
    try:
        folder = whisper_models._find(TINY)
    except OSError as error:
        pytest.skip(f"{TINY} cannot be downloaded: {error}")
    cache = tmp_path_factory.mktemp("recognisers")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(whisper_models, "_cache", lambda: cache)
        yield folder


def copy(published, folder, *left_out):
    for file in published.iterdir():
        if file.name not in left_out:
            (folder / file.name).symlink_to(file)
    return str(folder)


def test_a_model_is_converted_once(published):
    with ThreadPoolExecutor(3) as pool:
        (folder,) = set(pool.map(recognition.prepare_recogniser, [TINY, "tiny", str(published)]))
    assert [path for path in Path(folder).parent.iterdir() if path.is_dir()] == [Path(folder)]
    assert recognition.prepare_recogniser(folder) == folder


def test_speech_is_timed_and_silence_is_not_heard(published):
    (first, rate), (second, _) = map(speak, SENTENCES)
    hiss = np.random.default_rng(0).normal(0, 0.003, 35 * rate)
    sound = np.concatenate([hiss[: 2 * rate], first, hiss, second])
    cues = recognition.transcribe(sound, rate, "en", TINY)
    assert fuzz.ratio(" ".join(cue.text for cue in cues), " ".join(SENTENCES)) > 80
    assert cues[0].start == pytest.approx(2, abs=0.5)
    assert cues[-1].start == pytest.approx(37 + len(first) / rate, abs=0.5)
    assert recognition.transcribe(hiss, rate, "en", TINY) == []
    assert recognition.detect_language(sound, rate, TINY) == "en"
    assert fuzz.ratio(recognition.recognise(first, rate, "en", TINY), SENTENCES[0]) > 80


def test_a_tokenizer_in_separate_files_is_the_same(published, tmp_path):
    older = whisper_models._tokenizer(Path(copy(published, tmp_path, "tokenizer.json")))
    assert older.get_vocab() == whisper_models._tokenizer(published).get_vocab()


def test_a_folder_that_is_no_model_says_why(published, tmp_path):
    with pytest.raises(InputError, match="no such folder"):
        recognition.prepare_recogniser(str(tmp_path / "absent"))
    with pytest.raises(InputError, match=r"has no model\.safetensors"):
        recognition.prepare_recogniser(copy(published, tmp_path, "model.safetensors"))
    (tmp_path / "model.safetensors").write_text("version https://git-lfs.github.com/spec/v1")
    with pytest.raises(InputError, match="Git LFS pointer"):
        recognition.prepare_recogniser(str(tmp_path))
