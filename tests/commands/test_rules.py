import json

from typer.testing import CliRunner

from jogak.cli import make_app


def test_the_report_has_conflicts_the_papers_counts_and_the_table():
    lines = CliRunner().invoke(make_app(), ["rules"]).stdout.splitlines()
    assert next(line for line in lines if line.startswith("conflicts")).split()[-1] == "39"
    assert any(line.startswith("  18 over 9 ") and "ㅇㄴ, not ㄱㄴ" in line for line in lines)
    assert any(line.startswith("ㄺ stem") and "ㄹㄲ" in line for line in lines)


def test_json_has_every_cell_and_resolution():
    report = json.loads(CliRunner().invoke(make_app(), ["rules", "--json"]).stdout)
    assert report["table"]["ㅌ"]["ㅇ:i"] == {"final": "", "initial": "ㅊ", "articles": ["17"]}
    assert {"final": "ㅎ", "initial": "ㄴ", "articles": ["12.3", "18"]} in report["duplicates"]
    assert {c["winner"] for c in report["conflicts"] if c["final"] == "ㅌ"} >= {"17", "18", "23"}
