import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
from typer.testing import CliRunner

from jogak import InputError, Voice
from jogak.cli import make_app
from jogak.storage.formats.textgrids import read_textgrid

TEXT = "내일 아침에 다시 전화 주세요."


def say(*arguments, **options):
    return CliRunner().invoke(make_app(), ["say", *map(str, arguments)], **options)


def samples(source):
    return soundfile.read(source, dtype="int16")[0]


@pytest.fixture(scope="module")
def expected(built_voice):
    return Voice.load(built_voice).say(TEXT)


def test_a_file_with_its_sources_and_textgrid(built_voice, expected, tmp_path):
    wav, grid = tmp_path / "a.wav", tmp_path / "a.TextGrid"
    result = say(built_voice, TEXT, "-o", wav, "--explain", "--textgrid", grid)
    assert np.array_equal(samples(wav), expected.pcm)
    rows = [line.split("\t") for line in result.stdout.splitlines()[1:]]
    assert [row[2] for row in rows] == [source.recording for source in expected.sources]
    tiers = read_textgrid(str(grid)).tiers
    assert [word.label for word in tiers["words"]] == TEXT[:-1].split()
    assert [len(tiers[name]) for name in ("phones", "sources")] == [len(expected.phones), len(rows)]


def test_wrapped_lines_are_joined(built_voice, expected, tmp_path):
    wrapped = TEXT.replace(" ", "\r\n", 2)
    say(built_voice, "-", "--join-lines", "-o", tmp_path / "a.wav", input=wrapped)
    assert np.array_equal(samples(tmp_path / "a.wav"), expected.pcm)


def test_real_pipes_in_an_ascii_locale(built_voice, expected):
    command = [Path(sys.executable).with_name("jogak"), "say", built_voice, "-", "-o", "-"]
    done = subprocess.run(command, input=TEXT.encode(), capture_output=True, env={"LC_ALL": "C"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert np.array_equal(samples(io.BytesIO(done.stdout)), expected.pcm)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp949"])
def test_standard_input_in_any_encoding(built_voice, expected, encoding):
    result = say(built_voice, "-", "--raw", input=f"{TEXT}\r\n".encode(encoding))
    assert result.stdout_bytes == expected.pcm.tobytes()


def test_a_bad_line_does_not_stop_a_batch(built_voice, expected, tmp_path):
    (tmp_path / "batch.tsv").write_text(f"bad\t...\ngood\t{TEXT}\n", "utf-8")
    result = say(built_voice, "--batch", tmp_path / "batch.tsv", "-d", tmp_path / "out")
    assert str(result.exception).startswith("bad: The text has nothing to say")
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["good.wav"]
    assert np.array_equal(samples(tmp_path / "out/good.wav"), expected.pcm)


def test_a_failure_leaves_the_old_file(built_voice, tmp_path):
    (tmp_path / "a.wav").write_bytes(b"old")
    assert isinstance(say(built_voice, "?", "-o", tmp_path / "a.wav").exception, InputError)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [([TEXT], "-o FILE"), ([], "Give TEXT"), (["--batch", "x"], "-d DIR")],
)
def test_missing_arguments(arguments, remedy):
    assert remedy in str(say("voice", *arguments).exception)


def test_a_mistake_is_one_line_and_status_2(spawn, tmp_path):
    process = spawn("jogak", "say", tmp_path / "none", TEXT, "-o", tmp_path / "a.wav")
    output, error = process.communicate()
    assert (process.returncode, output, error.count("\n")) == (2, "", 1)
    assert f"{tmp_path / 'none'} does not exist" in error
