"""`jogak export`, and every door that opens what it writes."""

import gc
import io
import json
import os
import random
import shutil
import zipfile
import zlib
from pathlib import Path

import numpy as np
import psutil
import pytest
import soundfile
from typer.testing import CliRunner

from jogak import InputError, StorageError, Voice
from jogak.cli import make_app
from jogak.storage.voice import archive
from jogak.storage.voice.layout import likely_language
from jogak.storage.voice.snapshots import open_snapshot

VOICES = Path(__file__).parents[1] / "voices"
TEXT = "나무 아래에 누나가 있어요."
EDITED = {
    "bans.tsv": "# a note\r\ndemo002\r\n".encode("utf-16"),
    "dictionary.tsv": "누나\t나나\n".encode("cp949"),
}

pytestmark = pytest.mark.filterwarnings("ignore::jogak.storage.errors.JogakWarning")


def jogak(*arguments):
    app = make_app(arguments[0])
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def spoken(voice):
    return Voice.load(voice).say(TEXT).pcm.tobytes()


def everything_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def edited_copy(name, tmp_path):
    folder = shutil.copytree(VOICES / name, tmp_path / "voice")
    for file, data in EDITED.items():
        (folder / file).write_bytes(data)
    return folder


@pytest.fixture
def folder(tmp_path):
    return edited_copy("format-2", tmp_path)


@pytest.fixture
def export(folder, tmp_path):
    jogak("export", folder, tmp_path / "voice.jogak")
    return tmp_path / "voice.jogak"


@pytest.mark.parametrize("name", ["format-1", "format-2"])
def test_it_speaks_as_its_folder_does_and_gives_the_folder_back(name, tmp_path):
    folder, file = edited_copy(name, tmp_path), tmp_path / "new/목소리"
    wanted = {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}
    for private in ("cache/x.arrow", "options.json", "probes.txt", "audio/unused.arrow"):
        (folder / private).parent.mkdir(exist_ok=True)
        (folder / private).write_text("{}")
    assert open_snapshot(str(folder)).id in jogak("export", folder, file)
    assert spoken(file) == spoken(folder) != spoken(VOICES / name)
    assert likely_language(str(file)) == "ko"
    assert list(file.parent.iterdir()) == [file]

    with zipfile.ZipFile(file) as opened:
        assert set(opened.namelist()) == {*wanted, "jogak-export.json"}
        opened.extractall(back := tmp_path / "back")
    assert spoken(back) == spoken(folder)
    for source in (back, file):
        jogak("export", source, tmp_path / "again")
        assert (tmp_path / "again").read_bytes() == file.read_bytes()
    jogak("ban", back, "demo003")


def test_an_export_that_users_already_have():
    assert spoken(VOICES / "export-1.jogak") == spoken(VOICES / "format-2")


def test_only_the_current_snapshot_goes(folder, tmp_path):
    shutil.copytree(VOICES / "format-1", folder, dirs_exist_ok=True)
    old, new = "0ec1348b5530", open_snapshot(str(VOICES / "format-2")).id
    history = [{"snapshot": name, "published": "2026-01-01T00:00:00+00:00"} for name in (old, new)]
    (folder / "current.json").write_text(json.dumps({"current": old, "history": history}))
    jogak("export", folder, file := tmp_path / "old.jogak")
    assert json.loads(jogak("info", file, "--json"))["snapshots"] == history[:1]
    with pytest.raises(InputError, match=f"has no snapshot {new}"):
        Voice.load(file, snapshot=new)


def test_it_is_mapped_in_place_and_let_go(export):
    def is_mapped():
        return str(export) in {mapping.path for mapping in psutil.Process().memory_maps()}

    snapshot = open_snapshot(str(export))
    assert is_mapped()
    assert {snapshot.buffer(file).address % 64 for file in snapshot.manifest.files} == {0}
    del snapshot
    gc.collect()
    assert not is_mapped()


def test_the_commands_that_read(export, folder, tmp_path):
    (texts := tmp_path / "texts.txt").write_text(f"{TEXT}\n어서 오세요.\n", "utf-8")
    for command in (
        ["info", "VOICE", "--json"],
        ["ban", "VOICE"],
        ["dictionary", "VOICE"],
        ["pronounce", "--voice", "VOICE", TEXT],
        ["script", texts, "--voice", "VOICE", "--json"],
    ):
        one, other = ([v if a == "VOICE" else a for a in command] for v in (export, folder))
        assert jogak(*one) == jogak(*other) != ""
    jogak("say", export, TEXT, "-o", tmp_path / "a.wav")
    assert soundfile.read(tmp_path / "a.wav", dtype="int16")[0].tobytes() == spoken(folder)


def test_a_flow_s_workers_open_it(services, export, tmp_path):
    from jogak.flows import synthesize

    (tmp_path / "batch.tsv").write_text(f"a\t{TEXT}\n", "utf-8")
    [wav] = synthesize(export, tmp_path / "batch.tsv", tmp_path / "out").files
    assert soundfile.read(wav, dtype="int16")[0].tobytes() == spoken(export)


@pytest.mark.parametrize(
    "command",
    [
        "ban VOICE demo003",
        "ban VOICE demo002 --lift",
        "dictionary VOICE 나무 남우",
        "rollback VOICE",
        "prune VOICE",
        "build CORPUS VOICE",
        "schedule CORPUS VOICE --cron @daily",
    ],
)
def test_the_commands_that_write_say_how_to_get_a_folder(export, folder, tmp_path, command):
    before = everything_in(tmp_path)
    with pytest.raises(InputError, match=r"is an exported voice.*python -m zipfile -e"):
        jogak(*({"VOICE": export, "CORPUS": folder}.get(word, word) for word in command.split()))
    assert everything_in(tmp_path) == before


def test_at_a_url(s3, folder):
    url = s3.upload(folder, "folder.jogak")
    jogak("export", url, "s3://bucket/voice.jogak")
    assert spoken("s3://bucket/voice.jogak") == spoken(url) == spoken(folder)
    with pytest.raises(InputError, match=r"End it in \.jogak"):
        jogak("export", folder, "s3://bucket/voice")
    with pytest.raises(InputError, match="is an exported voice"):
        jogak("prune", "s3://bucket/voice.jogak")


def test_it_replaces_an_export_and_nothing_else(export, folder, tmp_path):
    (tmp_path / "notes.jogak").write_text("mine")
    (tmp_path / "link").symlink_to(folder / "current.json")
    os.mkfifo(tmp_path / "pipe")
    zipped = shutil.make_archive(tmp_path / "zipped", "zip", folder)
    before = everything_in(tmp_path)
    for target in ("notes.jogak", "link", "pipe", "voice", zipped):
        with pytest.raises(InputError, match=r"left as it is|is a folder or a device"):
            jogak("export", folder, tmp_path / target)
    assert everything_in(tmp_path) == before

    voice, expected = Voice.load(export), spoken(folder)
    (tmp_path / "empty").touch()
    (tmp_path / "cut").write_bytes(export.read_bytes()[:1_000])
    for target in (export, tmp_path / "empty", tmp_path / "cut"):
        jogak("export", VOICES / "format-1", target)
        assert spoken(target) == spoken(VOICES / "format-1")
    assert voice.say(TEXT).pcm.tobytes() == expected


@pytest.mark.parametrize("fault", ["audio", "manifest", "bans", "disk"])
def test_a_failure_leaves_the_old_export(export, folder, tmp_path, monkeypatch, fault):
    def fill(_):
        raise OSError(28, "No space left on device")

    if fault == "audio":
        path = max((folder / "audio").iterdir())
        path.write_bytes(path.read_bytes()[:-1] + b"x")
    elif fault == "manifest":
        [path] = folder.glob("snapshots/*/manifest.json")
        path.write_text(path.read_text("utf-8").replace(": 8000", ": 9000"), "utf-8")
    elif fault == "bans":
        (folder / "bans.tsv").write_text("demo001\t2\t1\n")
    else:
        monkeypatch.setattr(os, "fsync", fill)
    before = everything_in(tmp_path)
    with pytest.raises((InputError, StorageError), match=r"is damaged|not a ban|No space"):
        jogak("export", folder, export)
    assert everything_in(tmp_path) == before


def test_any_damage_is_refused(export, tmp_path):
    data, chance = export.read_bytes(), random.Random(0)
    places = [*range(0, 400, 7), *range(-1, -2_000, -41), *chance.sample(range(len(data)), 20)]
    variants = [data[:size] for size in (0, 3, 100, len(data) // 2, -1)] + [data + b"\n"]
    for place in places:
        flipped = bytearray(data)
        flipped[place] ^= 1 << chance.randrange(8)
        variants.append(flipped)
    for number, variant in enumerate(variants):
        (file := tmp_path / f"damaged-{number}").write_bytes(variant)
        with pytest.raises(InputError, match=f"^{file} (is damaged|has no voice)|^A newer"):
            Voice.load(file)
        file.unlink()


def forge(export, change, patch=lambda data: data):
    """As someone would who knows the format, and mends the checksum."""
    with zipfile.ZipFile(io.BytesIO(export.read_bytes())) as opened:
        members = [(name, opened.read(name)) for name in opened.namelist()[1:]]
    with (forged := export.with_name("forged")).open("wb") as file:
        archive.write_archive(file, "ko", change(members))
    data = patch(forged.read_bytes())[:-8]
    forged.write_bytes(data + b"%08x" % zlib.crc32(data))
    return forged


def replacing(end, change):
    return lambda members: [(n, change(d) if n.endswith(end) else d) for n, d in members]


def in_last_entry(offset, value):
    def patch(data):
        place = data.rindex(b"PK\1\2") + offset
        return data[:place] + value + data[place + len(value) :]

    return patch


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    ("change", "patch", "message"),
    [
        (lambda m: [*m, ("../outside", b"x")], None, "does not belong"),
        (lambda m: [*m, ("/audio/a.arrow", b"x")], None, "does not belong"),
        (lambda m: [*m, ("options.json", b"{}")], None, "does not belong"),
        (lambda m: [*m, ("bans.tsv", b"")], None, "does not belong"),
        (lambda m: [x for x in m if x[0] != "bans.tsv"], None, "has no bans.tsv"),
        (lambda m: m[:-1], None, "it is missing"),
        (list, in_last_entry(10, b"\x08"), "not a plain"),  # deflated
        (list, in_last_entry(8, b"\x01"), "not a plain"),  # encrypted
        (list, in_last_entry(40, b"\xff\xa1"), "not a plain"),  # a link
        (list, in_last_entry(24, b"\xff\xff\xff\x7f"), "past the end"),
        (list, in_last_entry(42, bytes(4)), "out of place"),
        (list, in_last_entry(0, b"ZZ"), "is damaged"),
        (list, lambda data: data.replace(b'export": 1', b'export": 2'), "Upgrade Jogak"),
        (replacing("current.json", lambda _: b"[" * 100_000), None, "not a pointer"),
        (replacing("current.json", lambda d: d.replace(b't": "', b't": "../')), None, "not a snap"),
        (replacing("manifest.json", lambda _: b'{"format_version": 1e999}'), None, "not a voice"),
        (replacing("manifest.json", lambda d: d.replace(b'"audio/', b'"../')), None, "inside the"),
        (replacing(".arrow", lambda d: bytes(len(d))), None, "is damaged"),
    ],
)
def test_a_hostile_file_is_refused_and_writes_nothing(export, tmp_path, change, patch, message):
    forged = forge(export, change, *filter(None, [patch]))
    before = everything_in(tmp_path)
    with pytest.raises(InputError, match=message):
        Voice.load(forged).say(TEXT)
    assert everything_in(tmp_path) == before


def test_info_checks_each_file_inside(export):
    assert np.frombuffer(spoken(forge(export, list)), np.int16).any()
    forged = forge(export, replacing(".arrow", lambda data: data[:-1] + b"x"))
    with pytest.raises(InputError, match="checksum does not match"):
        jogak("info", forged)
