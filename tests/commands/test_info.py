import json

from typer.testing import CliRunner

from jogak.cli import make_app


def info(*arguments):
    return CliRunner().invoke(make_app(), ["info", *map(str, arguments)])


def test_the_facts_of_a_build(built_voice, first_build):
    facts = json.loads(info(built_voice, "--json").stdout)
    assert (facts["language"], facts["format_version"]) == ("ko", 2)
    assert facts["utterances"] == first_build.utterances
    assert [entry["snapshot"] for entry in facts["snapshots"]] == [first_build.snapshot]
    assert facts["coverage"]["diphones"] > facts["coverage"]["phones"] > 30
    printed = info(built_voice).stdout
    assert "Korean" in printed
    assert f"{first_build.snapshot}  " in printed


def test_a_changed_byte_is_named(voice_copy):
    path = next(voice_copy.glob("audio/*.arrow"))
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)
    assert f"{path} is damaged" in str(info(voice_copy).exception)
