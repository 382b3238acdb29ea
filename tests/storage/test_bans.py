import pytest

from jogak.storage.errors import InputError
from jogak.storage.voice.bans import Ban, read_bans, write_bans

BANS = [Ban("a1", 0.5, 1.25), Ban("인사 2")]
FORMS = {
    "tabs": "recording\tstart\tend\na1\t0.5\t1.25\n인사 2\t\t\n",
    "commas": "Recording,Start,End\r\na1,0.5,1.25\r\n인사 2,,\r\n",
    "semicolons and decimal commas": "sep=;\na1;0,5;1,25\n;;\n인사 2;;\n",
    "quotes": '"a1","0.5","1.25"\n"인사 2","",""\n',
    "full-width digits": "a1\t０．５\t１．２５\n인사 2\n",
    "typed": "# clicks, 1 2\na1 0.5 1.25\n인사 2\n",
    "typed below a header": "recording\tstart\tend\na1, 0.5, 1.25\n인사 2\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_files_as_people_save_them(form, tmp_path):
    (tmp_path / "bans.tsv").write_bytes(FORMS[form].encode("utf-8-sig"))
    assert read_bans(str(tmp_path)) == BANS


def test_times_without_a_recording_are_refused(tmp_path):
    (tmp_path / "bans.tsv").write_text("a1\n\t1\t2\n")
    with pytest.raises(InputError, match="line 2: '1 2' is not a ban"):
        read_bans(str(tmp_path))


@pytest.mark.parametrize("recording", ["take 1 2", "take 3 1", "네, 좋아요", "#12"])
def test_a_ban_is_read_back_as_it_was_written(recording, tmp_path):
    write_bans(str(tmp_path), [Ban(recording)])
    assert read_bans(str(tmp_path)) == [Ban(recording)]


def test_writing_keeps_comments_and_notes(tmp_path):
    path = tmp_path / "bans.tsv"
    path.write_text("# mine\na1\t0.5\t1.25\ta click\na2\n", encoding="utf-8")
    write_bans(str(tmp_path), BANS)
    kept = "recording\tstart\tend\n# mine\na1\t0.5\t1.25\ta click\n인사 2\t\t\n"
    assert path.read_text(encoding="utf-8") == kept
