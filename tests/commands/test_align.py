import json

import pytest
import soundfile
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.demo.corpus import generate_corpus
from jogak.storage.errors import InputError
from jogak.storage.formats.textgrids import read_textgrid, write_textgrid
from jogak.tasks.segmentation import plots
from jogak.tasks.text.language import load_language


def run(*arguments):
    return CliRunner().invoke(make_app(), ["align", *map(str, arguments)], catch_exceptions=False)


def phones_of(corpus, name):
    return load_language("ko").reader.read((corpus / f"{name}.txt").read_text("utf-8")).phones


def test_a_corpus_with_a_correction_and_a_bad_file(tmp_path, services):
    pytest.importorskip("espeakng_loader", reason="needs the extra demo")
    pytest.importorskip("matplotlib", reason="needs the extra plot")
    corpus, out = generate_corpus(tmp_path / "corpus", count=4), tmp_path / "out"
    (corpus / "demo004.wav").write_bytes(b"not audio")
    corrected = [
        (round(0.02 * n, 2), round(0.02 * (n + 1), 2), phone)
        for n, phone in enumerate(phones_of(corpus, "demo002"))
    ]
    seconds = soundfile.info(corpus / "demo002.wav").duration
    write_textgrid(str(corpus / "demo002.TextGrid"), {"phones": corrected}, seconds)

    report = json.loads(run(corpus, out, "--plot", "--json").stdout)

    assert report["written"] == 3
    assert [skipped["id"] for skipped in report["skipped"]] == ["demo004"]
    tiers = read_textgrid(str(out / "demo001.TextGrid")).tiers
    assert list(tiers)[:3] == ["words", "syllables", "phones"]
    assert tuple(interval.label for interval in tiers["phones"]) == phones_of(corpus, "demo001")
    assert read_textgrid(str(out / "demo002.TextGrid")).tiers["phones"] == corrected
    assert (out / "demo001.png").read_bytes().startswith(b"\x89PNG")


def test_mistakes_are_refused_before_any_work(tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_text("가", "utf-8")
    with pytest.raises(InputError, match="no aligner 'best'"):
        run(tmp_path, tmp_path / "out", "--aligner", "best")
    monkeypatch.setattr(plots, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install .*\[plot\]"):
        run(tmp_path, tmp_path / "out", "--plot")
