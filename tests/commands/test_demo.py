import pytest
import soundfile
from typer.testing import CliRunner

from jogak import Voice
from jogak.cli import make_app


@pytest.mark.parametrize(("language", "credit"), [("ko", "robotic"), ("ja", "Mei")])
def test_the_demo_builds_and_speaks(services, tmp_path, language, credit):
    result = CliRunner().invoke(
        make_app(), ["demo", "--out", str(tmp_path), "--language", language]
    )
    assert result.exit_code == 0, result.exception
    assert credit in result.stdout
    assert "jogak build emotiontts_open_db" in result.stdout
    assert Voice.load(tmp_path / f"voice-{language}").language == language
    spoken = [soundfile.read(path) for path in tmp_path.glob("*.wav")]
    assert len(spoken) == 3
    assert all(len(samples) > rate and samples.std() > 0.02 for samples, rate in spoken)
