import json
import unicodedata

import numpy as np
import pytest
import soundfile
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.storage.errors import InputError

TEXT = "내일 다시 전화 주세요."
RATE = 16000


def record(folder, name, text=TEXT, *, gain=0.5, seconds=1.5):
    time = np.arange(int(RATE * seconds)) / RATE
    samples = gain * np.sin(2 * np.pi * 217 * time) * np.sin(np.pi * time / seconds)
    soundfile.write(folder / f"{name}.wav", samples.clip(-1, 1), RATE)
    if text is not None:
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")


def validate(*arguments):
    return CliRunner().invoke(make_app(), ["validate", *map(str, arguments)])


def test_a_clean_corpus(tmp_path):
    record(tmp_path, "a", unicodedata.normalize("NFD", TEXT))
    record(tmp_path, "peak", gain=1)
    result = validate(tmp_path, "--json")
    assert result.exit_code == 0
    utterances = [{"id": name, "text": TEXT, "seconds": 1.5} for name in ("a", "peak")]
    assert json.loads(result.stdout) == {"utterances": utterances, "problems": []}


def test_every_problem_at_once(tmp_path):
    for number in range(8):
        record(tmp_path, f"good{number}")
    record(tmp_path, "clipped", gain=2)
    record(tmp_path, "silent", gain=0)
    record(tmp_path, "corrupt")
    (tmp_path / "corrupt.wav").write_bytes(b"RIFF")
    record(tmp_path, "untold", None)
    (tmp_path / "orphan.txt").write_text(TEXT, encoding="utf-8")
    record(tmp_path, "note", "(재녹음)")
    record(tmp_path, "remark", "이건 빼기", seconds=4)
    record(tmp_path, "english", "the speaker coughed in this one")
    record(tmp_path, "script", "내일 다시 전화 주세요 ดี")
    (tmp_path / "list.tsv").write_text(f"good0\t{TEXT}\ngood0\t{TEXT}", encoding="utf-8")
    causes = {
        "clipped.wav": "is clipped",
        "corrupt.wav": "is corrupt",
        "english.txt": "is not Korean",
        "list.tsv": "duplicate id",
        "note.txt": "editor's note",
        "orphan.txt": "has no recording",
        "remark.wav": "does not fit",
        "script.txt": "unreadable",
        "silent.wav": "is silent",
        "untold.wav": "has no text",
    }

    result = validate(tmp_path, "--json")
    report = json.loads(result.stdout)
    assert result.exit_code == 0
    assert [p["file"] for p in report["problems"]] == [str(tmp_path / name) for name in causes]
    for problem, (name, cause) in zip(report["problems"], causes.items(), strict=True):
        assert problem.keys() == {"file", "message"}
        assert name in problem["message"]
        assert cause in problem["message"]
    kept = [u["id"] for u in report["utterances"] if not u["id"].startswith("good")]
    assert kept == ["clipped", "remark"]

    plain = validate(tmp_path).stdout
    assert "Left out: silent.wav is silent" in plain
    assert "10 usable (0.3 min), 6 left out" in plain


def test_nothing_usable_is_an_error_after_the_report(tmp_path):
    record(tmp_path, "안녕하세요", None)
    result = validate(tmp_path, "--json")
    assert isinstance(result.exception, InputError)
    assert len(json.loads(result.stdout)["problems"]) == 1
    named = json.loads(validate(tmp_path, "--json", "--text-in-names").stdout)
    assert [utterance["text"] for utterance in named["utterances"]] == ["안녕하세요"]


@pytest.mark.parametrize(
    ("extra", "transcript", "spoken"),
    [
        ("pypinyin", "a\t我们#1走吧#4。\n\two3 men5 zou3 ba5", "我们走吧。"),
        ("pyopenjtalk", "a:駅まで歩く。,エキマデアルク。", "エキマデアルク。"),
    ],
)
def test_the_text_is_reported_as_spoken(tmp_path, extra, transcript, spoken):
    pytest.importorskip(extra)
    record(tmp_path, "a", None)
    (tmp_path / "all.txt").write_text(transcript, encoding="utf-8")
    report = json.loads(validate(tmp_path, "--json").stdout)
    assert ([u["text"] for u in report["utterances"]], report["problems"]) == ([spoken], [])
