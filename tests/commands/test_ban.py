import numpy as np
import pytest
from typer.testing import CliRunner

from jogak import InputError, Voice
from jogak.cli import make_app

TEXT = "동생은 의자에 앉아서 귤을 까먹었다."

pytestmark = pytest.mark.filterwarnings("ignore::jogak.JogakWarning")


def ban(*arguments):
    return CliRunner().invoke(make_app(), ["ban", *map(str, arguments)])


@pytest.mark.parametrize("selection", ["lattice", "longest-match"])
def test_a_banned_stretch_is_not_heard_until_the_ban_is_lifted(voice_copy, selection):
    def speak():
        return Voice.load(voice_copy).say(TEXT, selection=selection)

    def heard(speech):
        own = [source for source in speech.sources if source.recording == "demo002"]
        return any(source.recording_start < 1.4 and source.recording_end > 1 for source in own)

    before = speak()
    assert heard(before)
    assert ban(voice_copy, "demo002", 1, 1.4).exit_code == 0
    assert ban(voice_copy).stdout == "demo002\t1\t1.4\n"
    assert not heard(speak())
    assert any(source.recording == "demo002" for source in speak().sources)
    assert ban(voice_copy, "demo002", "--lift").exit_code == 0
    assert np.array_equal(speak().pcm, before.pcm)


def test_a_whole_recording(voice_copy):
    ban(voice_copy, "demo002")
    assert all(s.recording != "demo002" for s in Voice.load(voice_copy).say(TEXT).sources)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nobody"], "no recording 'nobody'"),
        (["demo002", 1], "both START and END"),
        (["demo002", 2, 1], "before its end"),
        (["demo002", 90, 91], "ends before 90 s"),
        (["demo002", "--lift"], "no such ban"),
    ],
)
def test_mistakes_change_nothing(voice_copy, arguments, message):
    assert message in str(ban(voice_copy, *arguments).exception)
    assert not (voice_copy / "bans.tsv").exists()


def test_a_bad_line_is_named(voice_copy):
    (voice_copy / "bans.tsv").write_text("demo001\ndemo002\tsoon\t2\n")
    with pytest.raises(InputError, match=r"bans.tsv, line 2"):
        Voice.load(voice_copy)


def test_a_list_written_by_hand(voice_copy):
    (voice_copy / "bans.tsv").write_text("demo002 0.5 1.25\r\ndemo999\r\n")
    result = ban(voice_copy)
    assert result.stdout == "demo002\t0.5\t1.25\ndemo999\n"
    assert "no recording 'demo999'" in result.stderr
