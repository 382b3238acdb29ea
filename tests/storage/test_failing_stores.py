"""A store that fails is never taken for an absent file, a bad one or an empty folder."""

import errno
import functools
import http.server
import os
import pickle
import shutil
import threading
import time
from pathlib import Path

import pytest

from jogak import InputError, StorageError
from jogak.storage import files, retrying
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.text_files import read_input
from jogak.storage.voice import snapshots
from jogak.storage.voice.bans import Ban, read_bans, write_bans
from jogak.storage.voice.dictionary import voice_dictionary
from jogak.storage.voice.folder import check_writable
from jogak.storage.voice.pruning import prune, roll_back

VOICE = Path(__file__).parents[1] / "voices/format-1"
ORPHANS = [f"audio/{digit * 20}.arrow" for digit in "012"]
OPERATIONS = {
    "exists": lambda folder: files.exists(f"{folder}/a.txt"),
    "is_folder": files.is_folder,
    "list_files": files.list_files,
    "stamps": files.stamps,
    "stamp": lambda folder: files.stamp(f"{folder}/a.txt"),
    "checksum": lambda folder: files.checksum(f"{folder}/a.txt"),
    "read_input": lambda folder: read_input(f"{folder}/a.txt"),
    "write_bytes": lambda folder: files.write_bytes(f"{folder}/b.txt", b""),
    "remove": lambda folder: files.remove(f"{folder}/b.txt"),
}


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(retrying, "PAUSES", (0, 0))


def fail(monkeypatch, name, number, where, times=1_000):
    """Make a function of `os` fail for the paths that hold `where`."""
    sound, left = getattr(os, name), iter(range(times))

    def failing(path, *args, **kwargs):
        if where in f"{path} {args}" and next(left, None) is not None:
            raise OSError(number, os.strerror(number), str(path))
        return sound(path, *args, **kwargs)

    monkeypatch.setattr(os, name, failing)


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_503_is_tried_again_and_then_named(name, s3):
    files.write_bytes("s3://bucket/folder/a.txt", b"a")
    operate = functools.partial(OPERATIONS[name], "s3://bucket/folder")
    expected, statuses = operate(), iter([503, 503])
    s3.fault = lambda *_: next(statuses, None)
    assert operate() == expected
    s3.fault = lambda *_: 503
    with pytest.raises(StorageError, match=r"s3://bucket/folder.* cannot be ") as failure:
        operate()
    assert not isinstance(failure.value, InputError)
    assert str(pickle.loads(pickle.dumps(failure.value))) == str(failure.value)


@pytest.mark.parametrize("status", [403, 503])
def test_a_transcript_that_the_store_withholds_is_no_bad_recording(status, s3):
    for name in ("a.wav", "a.txt", "b.wav", "b.txt"):
        files.write_bytes(f"s3://bucket/corpus/{name}", "안녕".encode())
    s3.fault = lambda _, key: status if key.endswith("b.txt") else None
    with pytest.raises(StorageError, match=r"b\.txt"):
        read_corpus("s3://bucket/corpus")


@pytest.mark.parametrize("failing", ["m.csv", "m.xlsx", "text", "wav.scp", "etc/txt.done.data"])
def test_nor_is_a_manifest_that_it_withholds(failing, s3):
    for name in {"a.wav", "a.txt", "text", "wav.scp", failing}:
        files.write_bytes(f"s3://bucket/corpus/{name}", b"a a.wav")
    s3.fault = lambda _, key: 503 if key.endswith(f"corpus/{failing}") else None
    with pytest.raises(StorageError, match=failing):
        read_corpus("s3://bucket/corpus")


def test_a_failing_disk_outside_the_corpus_loses_no_recording(tmp_path, monkeypatch):
    (tmp_path / "lists").mkdir()
    for name in ("lists/a.wav", "elsewhere.wav"):
        (tmp_path / name).touch()
    lines = ["a.wav|Yes.", "../elsewhere.wav|No.", f"/{'x' * 300}.wav|Gone."]
    (tmp_path / "lists/m.csv").write_text("\n".join(lines))
    assert len(read_corpus(str(tmp_path / "lists")).recordings) == 2
    fail(monkeypatch, "stat", errno.EIO, "elsewhere")
    with pytest.raises(StorageError, match="elsewhere"):
        read_corpus(str(tmp_path / "lists"))


def test_a_web_server_that_fails_has_not_said_that_a_file_is_absent():
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_error(int(self.path[1:]))

        do_HEAD = do_GET

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            assert not files.exists(f"http://127.0.0.1:{server.server_port}/404")
            with pytest.raises(StorageError, match="503"):
                files.exists(f"http://127.0.0.1:{server.server_port}/503")
        finally:
            server.shutdown()


@pytest.mark.parametrize("number", [errno.EIO, errno.ESTALE, errno.EACCES])
def test_a_failing_disk_hides_no_folder_and_no_ban(number, tmp_path, monkeypatch):
    files.write_bytes(f"{tmp_path}/second/a.wav", b"")
    write_bans(str(tmp_path), [Ban("a")])
    fail(monkeypatch, "scandir", number, "/second")
    fail(monkeypatch, "stat", number, "bans.tsv")
    with pytest.raises(StorageError, match="second"):
        files.list_files(str(tmp_path))
    with pytest.raises(StorageError, match=r"bans\.tsv"):
        read_bans(str(tmp_path))


def test_the_systems_own_folders_may_be_closed(tmp_path, monkeypatch):
    files.write_bytes(f"{tmp_path}/a.wav", b"")
    files.write_bytes(f"{tmp_path}/lost+found/b", b"")
    fail(monkeypatch, "scandir", errno.EACCES, "lost+found")
    assert files.list_files(str(tmp_path)) == ["a.wav"]


def test_a_pointer_that_cannot_be_read_keeps_its_history(s3):
    voice = s3.upload(VOICE, "voice")
    before = snapshots.read_pointer(voice)
    s3.fault = lambda method, key: 503 if method != "PUT" and key.endswith("current.json") else None
    for change in (lambda: snapshots.publish(voice, "0" * 12), lambda: roll_back(voice)):
        with pytest.raises(StorageError):
            change()
    s3.fault = lambda *_: None
    assert snapshots.read_pointer(voice) == before


def test_a_snapshot_that_a_damaged_pointer_forgot_can_be_restored(tmp_path):
    voice = str(shutil.copytree(VOICE, tmp_path / "voice"))
    good = snapshots.read_pointer(voice).current
    files.write_bytes(f"{voice}/current.json", b"{")
    snapshots.publish(voice, "0" * 12)
    assert roll_back(voice, good) == ("0" * 12, good)
    assert [entry.snapshot for entry in snapshots.read_pointer(voice).history] == [good, "0" * 12]


@pytest.mark.parametrize(("refused", "count"), [(ORPHANS[1], 1), ("", 3)], ids=["one", "all"])
def test_pruning_tells_of_refused_deletions(refused, count, s3):
    voice = s3.upload(VOICE, "voice")
    for path in ORPHANS:
        files.write_bytes(f"{voice}/{path}", b"unused")
    s3.fault = lambda method, key: 403 if method == "DELETE" and refused in key else None
    with pytest.raises(StorageError, match=rf"{count} of 3 files.*s3:DeleteObject"):
        prune(voice, keep=1)
    assert sum(files.exists(f"{voice}/{path}") for path in ORPHANS) == count
    s3.fault = lambda *_: None
    assert prune(voice, keep=1).files == count
    assert files.list_files(f"{voice}/.leases") == []


def test_a_name_is_no_pattern_to_delete_by(s3):
    for name in ("a[1]", "a1"):
        files.write_bytes(f"s3://bucket/folder/{name}", b"")
    files.remove("s3://bucket/folder/a[1]")
    assert files.list_files("s3://bucket/folder") == ["a1"]
    files.remove("s3://bucket/folder")
    assert not files.exists("s3://bucket/folder")


@pytest.mark.parametrize("keys", [["voice/"], ["voice", "voice/audio/"], ["voice/audio_$folder$"]])
def test_folder_markers_are_no_files(keys, s3):
    for key in keys:
        s3.storage.call_s3("put_object", Bucket="bucket", Key=key, Body=b"")
    assert files.list_files("s3://bucket/voice") == []
    check_writable("s3://bucket/voice")


def test_a_reader_without_list_permission(s3):
    voice = s3.upload(VOICE, "voice")
    s3.may_list = False
    with pytest.raises(StorageError, match=r"bans\.tsv cannot be read.*s3:ListBucket"):
        read_bans(voice)

    s3.may_list = True
    snapshots.publish(voice, snapshots.open_snapshot(voice).id)
    s3.may_list = False
    assert snapshots.open_snapshot(voice).verify() == []
    assert (read_bans(voice), voice_dictionary(voice)) == ([], {})


def test_a_rename_and_each_new_folder_are_synced(tmp_path, monkeypatch):
    target, synced = tmp_path / "snapshots/new/manifest.json", []
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd), target.exists())))
    files.write_bytes(str(target), b"{}", durable=True)
    expected = [(target, False), *((folder, True) for folder in target.parents[:3])]
    assert [(status.st_ino, named) for status, named in synced] == [
        (path.stat().st_ino, named) for path, named in expected
    ]


def test_windows_waits_for_a_reader_to_close_the_pointer(tmp_path, monkeypatch):
    voice = str(shutil.copytree(VOICE, tmp_path / "voice"))
    monkeypatch.setattr(retrying, "ON_WINDOWS", True)
    fail(monkeypatch, "replace", errno.EACCES, "current.json", times=2)
    snapshots.publish(voice, "0" * 12)
    fail(monkeypatch, "replace", errno.EACCES, "current.json")
    with pytest.raises(StorageError, match="close any program"):
        snapshots.publish(voice, "1" * 12)
    assert snapshots.read_pointer(voice).current == "0" * 12
    assert not list(tmp_path.rglob("*.partial"))


def test_a_local_stamp_shows_an_edit_that_keeps_size_and_time(tmp_path, monkeypatch):
    path = tmp_path / "a.wav"
    path.write_bytes(b"old")
    assert files.stamp(str(path)) is None
    monkeypatch.setattr(time, "time", lambda now=time.time: now() + 3)
    before, status = files.stamps(str(tmp_path)), path.stat()
    assert before == {"a.wav": files.stamp(str(path))}
    while path.stat().st_ctime_ns == status.st_ctime_ns:
        path.write_bytes(b"new")
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert files.stamp(str(path)) not in (None, before["a.wav"])
    with pytest.raises(FileNotFoundError):
        files.stamp(f"{tmp_path}/b.wav")


def test_an_objects_stamp_is_its_listings(s3):
    files.write_bytes("s3://bucket/corpus/a.wav", b"old")
    before = files.stamps("s3://bucket/corpus")
    assert before == {"a.wav": files.stamp("s3://bucket/corpus/a.wav")}
    files.write_bytes("s3://bucket/corpus/a.wav", b"new")
    assert files.stamp("s3://bucket/corpus/a.wav") not in (None, before["a.wav"])
    with pytest.raises(FileNotFoundError):
        files.stamp("s3://bucket/corpus/b.wav")
