import json

import numpy as np
import pyarrow as pa
import pytest
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.storage.errors import InputError
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import REQUIRED_TABLES, Manifest
from jogak.tasks.text.language import load_language
from jogak.tasks.text.phones import PhoneTable

RICH, PLAIN, SHORT = "푸른 바다에서 커다란 고래가 춤을 춰요.", "나무 아래 누나.", "나무."


@pytest.fixture
def texts(tmp_path):
    path = tmp_path / "prose.txt"
    path.write_text(
        f"{SHORT} {RICH}\n{PLAIN}\n今天我们很高兴。\n{'가나다라 ' * 20}", encoding="utf-8"
    )
    return path


def script(*arguments):
    return CliRunner().invoke(make_app(), ["script", *map(str, arguments)])


def publish_voice(folder, text):
    """A voice that has recorded one text, with its phones numbered in an order of its own."""
    korean = load_language("ko")
    phones = PhoneTable(reversed(list(korean.phones)))
    ids = np.array([0, *(phones.ids[p] for p in korean.reader.read(text).phones), 0], np.uint8)
    units = pa.table({"phone": ids, "tone": np.zeros_like(ids)})
    tables = {**dict.fromkeys(REQUIRED_TABLES[2], units), "phones": phones.to_arrow()}
    stored = {name: snapshots.store(folder, f"tables/{name}", t) for name, t in tables.items()}
    manifest = Manifest("ko", 16000, {"floor": 100, "median": 200, "ceiling": 400}, stored, {}, ())
    snapshots.publish(folder, snapshots.write_manifest(folder, manifest))
    return folder


def test_the_richest_sentence_comes_first(texts):
    result = script(texts, "-n", 2)
    assert result.stdout == f"prose_00002\t{RICH}\nprose_00003\t{PLAIN}\n"
    assert "Chose 2 of 3 sentences" in result.stderr
    assert "1 not Korean, 1 too long to record" in result.stderr
    assert "diphones" in result.stderr


def test_what_a_voice_has_is_not_asked_for_again(texts, tmp_path):
    voice = publish_voice(str(tmp_path / "voice"), RICH)
    result = json.loads(script(texts, "--voice", f"file://{voice}", "--json").stdout)
    assert [sentence["text"] for sentence in result["sentences"]] == [PLAIN, SHORT]
    for counts in result["coverage"].values():
        assert 0 < counts["before"] < counts["random"] < counts["after"] == counts["total"]


def test_text_in_another_language_than_the_voice(tmp_path):
    (tmp_path / "zh.txt").write_text("今天我们很高兴。", encoding="utf-8")
    error = script(tmp_path / "zh.txt", "--voice", publish_voice(str(tmp_path), RICH)).exception
    assert isinstance(error, InputError)
    assert "1 not Korean" in str(error)


def test_tones_count_where_the_language_has_them(tmp_path):
    pytest.importorskip("pypinyin")
    (tmp_path / "zh.txt").write_text("买。\n卖。\n麦。", encoding="utf-8")
    result = json.loads(script(tmp_path / "zh.txt", "--json").stdout)
    assert [sentence["text"] for sentence in result["sentences"]] == ["买。", "卖。"]
    assert result["coverage"]["tones"]["after"] == 2
