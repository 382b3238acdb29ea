import numpy as np
import pytest
from typer.testing import CliRunner

from jogak import Voice
from jogak.cli import make_app
from jogak.storage.errors import InputError


def dictionary(*arguments):
    command = ["dictionary", *map(str, arguments)]
    return CliRunner().invoke(make_app(), command, catch_exceptions=False).stdout


def test_adding_importing_listing_and_removing(voice_copy, tmp_path):
    assert dictionary(voice_copy) == ""
    assert dictionary(voice_copy, "NVDA", "엔비디아") == "1 set, 0 removed, 1 in all.\n"
    (tmp_path / "words.csv").write_bytes(
        "단어,발음\r\n신라면,신나면\r\n효과,효과\r\n".encode("cp949")
    )
    dictionary(voice_copy, "--import", tmp_path / "words.csv")
    dictionary(voice_copy, "--remove", "효과")
    assert dictionary(voice_copy) == "NVDA\t엔비디아\n신라면\t신나면\n"


def test_the_voice_speaks_by_its_dictionary(voice_copy):
    dictionary(voice_copy, "XQ", "나무")
    voice = Voice.load(voice_copy)
    assert np.array_equal(voice.say("XQ").samples, voice.say("나무").samples)


def test_a_mistake_changes_nothing(voice_copy, tmp_path):
    dictionary(voice_copy, "NVDA", "엔비디아")
    (tmp_path / "words.tsv").write_text("가\t까\n나\tな\n", encoding="utf-8")
    for arguments, message in (
        (["--import", tmp_path / "words.tsv"], "words.tsv, line 2: 'な' is not a Korean"),
        (["AMD"], "Give both"),
        (["--remove", "NVDA", "--remove", "AMD"], "no entry 'AMD'"),
    ):
        with pytest.raises(InputError, match=message):
            dictionary(voice_copy, *arguments)
    assert dictionary(voice_copy) == "NVDA\t엔비디아\n"


def test_a_folder_without_a_voice_is_left_alone(tmp_path):
    with pytest.raises(InputError, match="no voice"):
        dictionary(tmp_path, "NVDA", "엔비디아")
    assert not list(tmp_path.iterdir())
