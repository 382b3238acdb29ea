import json

import pytest


def test_json_goes_to_stdout_and_only_progress_to_stderr(
    services, corpus_copy, voice_copy, add_recordings, spawn
):
    add_recordings(1)
    (corpus_copy / "demo002.wav").write_bytes(b"junk")
    command = ("build", corpus_copy, voice_copy, "--json", "--scheduler", services.scheduler)
    output, log = spawn("jogak", *command, env=services.environment).communicate()
    result = json.loads(output)
    assert (result["utterances"], result["analysed"]) == (24, 1)
    assert result["snapshot"] in (voice_copy / "current.json").read_text()
    assert [skip["id"] for skip in result["skipped"]] == ["demo002"]
    assert "Skipped: demo002.wav is corrupt" in log
    assert all(
        "..." in line or line.startswith(("Skipped", "Warning")) for line in log.splitlines()
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent", "voice"], "absent does not exist"),
        (["empty", "voice"], "empty has no recordings"),
        (["papers", "papers"], "papers is not a voice"),
        (["papers", "papers/thesis.txt"], "thesis.txt is a file"),
        (["papers", "voice", "--language", "fr"], "no language 'fr'"),
        (["papers", "voice", "--break-text", "absent.txt"], "absent.txt does not exist"),
        (["papers", "voice", "--forget", "colour"], "no option 'colour'"),
        (["nonsense://corpus", "voice"], "nonsense://corpus"),
    ],
)
@pytest.mark.slow
def test_mistakes_are_named_at_once(arguments, message, tmp_path, spawn):
    (tmp_path / "empty").mkdir()
    (tmp_path / "papers").mkdir()
    (tmp_path / "papers/thesis.txt").write_text("mine")
    build = spawn("jogak", "build", *arguments, cwd=tmp_path)
    output, log = build.communicate()
    assert (build.returncode, output) == (2, "")
    assert log.startswith("Error: ")
    assert message in log
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["empty", "papers", "thesis.txt"]
