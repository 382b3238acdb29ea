from collections import Counter

import pytest
import soundfile
from typer.testing import CliRunner

from jogak import Voice
from jogak.cli import make_app
from jogak.demo import english
from jogak.tasks.text.language import load_language


@pytest.mark.parametrize(
    ("flags", "language", "credit", "human"),
    [
        ([], "ko", "robotic", "emotiontts_open_db"),
        (["--language", "en"], "en", "robotic", "cmu_us_slt_arctic"),
        (["--language", "ja"], "ja", "Mei", "emotiontts_open_db"),
    ],
)
def test_the_demo_builds_and_speaks(services, tmp_path, flags, language, credit, human):
    result = CliRunner().invoke(make_app(), ["demo", "--out", str(tmp_path), *flags])
    assert result.exit_code == 0, result.exception
    assert credit in result.stdout
    assert f"jogak build {human}" in result.stdout
    assert Voice.load(tmp_path / f"voice-{language}").language == language
    spoken = [soundfile.read(path) for path in tmp_path.glob("*.wav")]
    assert len(spoken) == 3
    assert all(len(samples) > rate and samples.std() > 0.02 for samples, rate in spoken)


def test_the_english_corpus_has_every_phone_several_times():
    language = load_language("en")
    readings = [language.reader.read(text) for text in english.SENTENCES]
    counts = Counter(phone for r in readings for s in r.syllables for phone in s.phones)
    assert not any(reading.unread for reading in readings)
    assert len(counts) == 40 and min(counts.values()) >= 5
