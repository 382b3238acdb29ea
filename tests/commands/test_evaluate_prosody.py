import json
from dataclasses import replace

import numpy as np
import pytest
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.storage.errors import InputError
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import REQUIRED_TABLES, Manifest
from jogak.tasks.indexing.utterances import utterance_table
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.text.language import load_language

pytest.importorskip("pypinyin", reason="needs the extra zh")

SUBJECTS = ["老师", "医生", "朋友", "学生", "经理", "警察"]
TEXTS = [f"{who}#2非常#1喜欢#1{what}#4。" for who in SUBJECTS for what in ("苹果", "音乐")]


def write_voice(folder, texts):
    """Only its utterances are read. Their accents are random, and move their pitch."""
    language, generator = load_language("zh"), np.random.default_rng(0)
    rows = []
    for number, text in enumerate(texts):
        reading = language.reader.read(text)
        prosody = ProsodyModel(None, language).predict(reading)
        accents = generator.choice([1, 3], len(prosody.accents)).astype(np.int8)
        contour = prosody.contour + 2 * (2 - accents[:, None])
        prosody = replace(prosody, accents=accents, contour=contour)
        rows.append(({"id": str(number), "text": text}, reading, prosody))
    voice = str(folder)
    stored = snapshots.store(voice, "tables/utterances", utterance_table(rows))
    pitch = {"floor": 100.0, "median": 200.0, "ceiling": 400.0}
    manifest = Manifest("zh", 16_000, pitch, dict.fromkeys(REQUIRED_TABLES[2], stored), {}, ())
    snapshots.publish(voice, snapshots.write_manifest(voice, manifest))
    return voice


def evaluate(*arguments):
    return CliRunner().invoke(make_app(), ["evaluate", "prosody", *arguments])


def test_only_the_row_of_true_accents_sees_the_held_out_pitch(tmp_path):
    result = evaluate(write_voice(tmp_path, TEXTS * 2), "--json")
    measures = json.loads(result.stdout)
    assert (measures["folds"], measures["utterances"]) == (10, 24)
    assert measures["breaks"]["juncture_correct"] == 100
    assert measures["break_text"] is None
    assert measures["accents"]["accuracy"] < 65
    errors = {name: row["rmse_semitones"] for name, row in measures["f0"].items()}
    assert errors.pop("true_accents") < 1 < 1.7 < min(errors.values())
    assert errors["predicted_accents"] < errors["likeliest_accents"]


def test_the_table_scores_break_text_apart(tmp_path):
    lines = [f"{n:06}\t{who}#3今天#1没有#1上班#4。\n" for n, who in enumerate(SUBJECTS)]
    (tmp_path / "breaks.txt").write_text("".join(lines), encoding="utf-8")
    voice = write_voice(tmp_path / "voice", TEXTS[:3])
    result = evaluate(voice, "--break-text", str(tmp_path / "breaks.txt"))
    assert result.stdout.startswith("3-fold cross-validation of 3 recordings")
    assert "break text" in result.stdout
    assert "with predicted accents" in result.stdout
    assert "Fold 3 of 3" in result.stderr


def test_one_sentence_cannot_be_cross_validated(tmp_path):
    result = evaluate(write_voice(tmp_path, TEXTS[:1] * 3))
    assert isinstance(result.exception, InputError)
    assert "at least two sentences" in str(result.exception)
