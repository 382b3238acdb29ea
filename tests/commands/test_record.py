import signal

import httpx
import pytest
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.server import listening
from jogak.storage.errors import InputError


def refusal(*arguments):
    error = CliRunner().invoke(make_app("record"), ["record", *map(str, arguments)]).exception
    assert isinstance(error, InputError)
    return str(error)


@pytest.mark.slow
def test_it_offers_the_phrases_says_what_it_left_out_and_stops_quietly(spawn, tmp_path):
    (tmp_path / "phrases.txt").write_text(
        "Night, love. Sleep well.\r\n\r\n안녕하세요\r\n", "utf-16"
    )
    (tmp_path / "story.txt").write_text(
        "We set out at dawn. It was cold.\nЭто было давно и далеко."
    )
    own = ("--phrases", tmp_path / "phrases.txt", "--text", tmp_path / "story.txt")
    studio = spawn("jogak", "record", tmp_path / "mine", *own, "--language", "en", "--port", 0)
    url = studio.stdout.readline().split()[-1]
    assert url.startswith("http://127.0.0.1:")
    state = httpx.get(f"{url}/api/state", trust_env=False, timeout=60).json()
    assert state["next"]["text"] == "Night, love. Sleep well."
    assert "open in another studio" in refusal(tmp_path / "mine")
    studio.send_signal(signal.SIGINT)
    remarks = studio.communicate()[1]
    assert studio.returncode == 0
    assert "'안녕하세요' is left out: it is not English" in remarks
    assert "From --text: 2 added, 1 left out." in remarks
    assert "Traceback" not in remarks


def test_mistakes_are_named(tmp_path):
    (file := tmp_path / "file.txt").write_text("내일 아침에 다시 전화 주세요.", "utf-8")
    new = tmp_path / "new"
    assert "not a folder on this computer" in refusal(file)
    assert "not a folder on this computer" in refusal("memory://corpus")
    assert "There is no language 'fr'" in refusal(new, "--language", "fr")
    assert "does not exist" in refusal(new, "--phrases", tmp_path / "none.txt")
    assert "folder of its own" in refusal(new, "--voice", new)
    assert "is not a voice" in refusal(new, "--voice", tmp_path)
    assert not new.exists()
    assert "Nothing in --text" in refusal(new, "--text", file, "--language", "en", "--port", 0)
    with listening.bind("127.0.0.1", 0) as taken:
        taken.listen()
        assert "another --port" in refusal(new, "--port", taken.getsockname()[1])
