import json

import pytest
from typer.testing import CliRunner

from jogak import Voice
from jogak.cli import make_app
from jogak.tasks.reports.evaluation import summarise
from jogak.tasks.speaking import measuring
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.request import Options

TEXTS = ("내일 아침에 다시 전화 주세요.", "사과 세 개를 같이 먹어요.")


def test_the_flow_measures_the_joins_that_are_spoken(services, built_voice, tmp_path):
    batch = tmp_path / "texts.tsv"
    batch.write_text("".join(f"t{n}\t{text}\n" for n, text in enumerate(TEXTS)), "utf-8")
    arguments = ["evaluate", "voice", str(built_voice), str(batch), "--json"]
    summary = json.loads(CliRunner().invoke(make_app(), arguments).stdout)
    speech = Voice.load(built_voice).say(" ".join(TEXTS))
    everything = summary["join_distortion"]["all"]
    assert everything["joins"] == len(speech.joins)
    assert everything["distance"] < everything["label_distance"]
    assert summary["joins_per_second"] == pytest.approx(len(speech.joins) / speech.seconds, 0.01)
    assert summary["error_rate"] is None


@pytest.mark.parametrize(
    ("heard", "errors"), [("사과 3개를 가치 먹어요", 0), ("사자 세 개를 같이", 4)]
)
def test_errors_are_counted_in_syllables_as_pronounced(built_voice, monkeypatch, heard, errors):
    monkeypatch.setattr(measuring, "recognise", lambda *_: heard)
    text = measuring.measure_text(Engine.open(str(built_voice)), "t", TEXTS[1], Options(), "any")
    assert summarise([text])["error_rate"] == errors / 10
