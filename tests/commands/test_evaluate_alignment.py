import json

import pytest
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.storage.errors import InputError
from jogak.storage.formats.textgrids import write_textgrid

PHONES = ["d", "a", "eu", "M", "ch", "a", "NG"]  # the paper's example, 다음창


def write(folder, labels=PHONES, late=None, name="one"):
    edges = [0.1 * (n + 1) + (late or {}).get(n, 0) for n in range(len(labels) + 1)]
    intervals = [(edges[n], edges[n + 1], label) for n, label in enumerate(labels)]
    write_textgrid(str(folder / f"{name}.TextGrid"), {"phones": intervals}, 1.0)


def run(folder, *options):
    arguments = ["evaluate", "alignment", str(folder / "ours"), str(folder / "theirs"), *options]
    return CliRunner().invoke(make_app(), arguments, catch_exceptions=False)


@pytest.mark.parametrize("labels", [PHONES, list("TAUNCAG")], ids=["same", "another phone set"])
def test_shares_by_pattern(tmp_path, labels):
    write(tmp_path / "ours", late={2: 0.025, 4: 0.035})
    write(tmp_path / "theirs", labels)
    patterns = json.loads(run(tmp_path, "--json").stdout)["patterns"]
    assert {name: list(row.values()) for name, row in patterns.items()} == {
        "S-C-V": [1, 1, 1, 2],
        "V-V": [0, 1, 1, 1],
        "V-C-C-V": [0.6667, 0.6667, 1, 3],
        "V-C-S": [1, 1, 1, 2],
        "total": [0.75, 0.875, 1, 8],
    }
    assert run(tmp_path).stdout.splitlines()[-1].split() == [
        "total",
        "75.0%",
        "87.5%",
        "100.0%",
        "8",
    ]


def test_what_is_missing_counts_as_missed(tmp_path):
    write(tmp_path / "ours", PHONES[:-1])
    write(tmp_path / "theirs")
    write(tmp_path / "theirs", name="two")
    result = run(tmp_path, "--json")
    report = json.loads(result.stdout)
    assert (report["missing"], report["unmatched"]) == (["two"], 2)
    assert report["patterns"]["total"]["within_40ms"] == 6 / 16
    assert "two" in result.stderr


def test_folders_that_cannot_be_compared(tmp_path):
    write(tmp_path / "ours")
    with pytest.raises(InputError, match="theirs is not a folder"):
        run(tmp_path)
    write(tmp_path / "theirs", name="two")
    with pytest.raises(InputError, match="such as 'two'"):
        run(tmp_path)
