import pytest
from typer.testing import CliRunner

from jogak import InputError, JogakWarning
from jogak.cli import make_app

TEXTS = ["내일 아침에 다시 전화 주세요.", "사과 3개는 4,500원인가요? 비싸네요!"] * 6


def jogak(*arguments):
    return CliRunner().invoke(make_app(), list(map(str, arguments)), catch_exceptions=False)


def test_the_audio_is_that_of_say(services, built_voice, tmp_path):
    batch = tmp_path / "batch.tsv"
    batch.write_text("".join(f"s{n}\t{text}\n" for n, text in enumerate(TEXTS)), "utf-8")
    assert (
        "12 files"
        in jogak("synthesize", built_voice, batch, tmp_path / "flow", "--speed", 1.2).stdout
    )
    jogak("say", built_voice, "--batch", batch, "-d", tmp_path / "say", "--speed", 1.2)
    flow, say = (
        {p.name: p.read_bytes() for p in (tmp_path / d).iterdir()} for d in ("flow", "say")
    )
    assert len(flow) == 12
    assert flow == say


def test_a_bad_line_fails_the_run_after_the_rest(services, built_voice, tmp_path):
    batch = tmp_path / "batch.tsv"
    batch.write_text("a1\t今天天气很好，我们去公园吧。\na2\t안녕 привет 친구야.\n", "utf-8")
    with (
        pytest.warns(JogakWarning, match="a2: 'привет' cannot be read"),
        pytest.raises(InputError, match=r"1 of the 2 texts .*\s+a1: .*Mandarin"),
    ):
        jogak("synthesize", built_voice, batch, tmp_path / "out")
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["a2.wav"]


def test_a_missing_voice_or_batch(tmp_path):
    with pytest.raises(InputError, match=r"absent\.tsv does not exist"):
        jogak("synthesize", tmp_path, tmp_path / "absent.tsv", tmp_path / "out")
    (tmp_path / "batch.tsv").write_text("a\t안녕.\n", "utf-8")
    with pytest.raises(InputError, match="has no voice in it"):
        jogak("synthesize", tmp_path, tmp_path / "batch.tsv", tmp_path / "out")
