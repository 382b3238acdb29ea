import json
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from jogak.storage import files, locks
from jogak.storage.voice.bans import Ban, editing_bans, read_bans
from jogak.storage.voice.dictionary import edit_dictionary, voice_dictionary

HOLDER = """
import sys
from jogak.storage import locks
with getattr(locks, sys.argv[1])(sys.argv[2]):
    print("held", flush=True)
    sys.stdin.read()
"""


@pytest.mark.parametrize("kind", ["locked", "lease"])
def test_a_living_holder_excludes_and_a_dead_one_does_not(kind, tmp_path, spawn):
    lock, voice = getattr(locks, kind), str(tmp_path)
    holder = spawn("python", "-c", HOLDER, kind, voice, stdin=subprocess.PIPE)
    assert holder.stdout.readline() == "held\n"
    with pytest.raises(locks.LockedError, match=f"process {holder.pid} "), lock(voice):
        pass
    holder.kill()
    holder.wait()
    with lock(voice) as confirm:
        confirm()
    assert files.list_files(voice) == []


@pytest.mark.parametrize("kind", ["locked", "lease"])
def test_a_lock_that_was_taken_away_is_noticed(kind, tmp_path):
    with getattr(locks, kind)(str(tmp_path)) as confirm:
        for path in files.list_files(str(tmp_path)):
            (tmp_path / path).unlink()
        with pytest.raises(locks.LockedError, match="was lost"):
            confirm()


def test_another_machine_holds_a_lease_until_it_stops_renewing(tmp_path):
    def claim(age):
        holder = {"machine": ["elsewhere", ""], "process": 1, "renewed": time.time() - age}
        files.write_bytes(f"{tmp_path}/{locks.LEASES}/theirs", json.dumps(holder).encode())

    claim(age=5)
    with pytest.raises(locks.LockedError, match="elsewhere"), locks.lease(str(tmp_path)):
        pass
    claim(age=locks.LEASE_SECONDS + 5)
    with locks.lease(str(tmp_path)) as confirm:
        confirm()


@pytest.mark.parametrize("store", ["disk", "s3"])
def test_simultaneous_edits_all_count_and_wait_for_no_build(store, tmp_path, request):
    if store == "s3":
        request.getfixturevalue("s3")
    voice = str(tmp_path) if store == "disk" else "s3://bucket/voice"
    names = [f"word{number}" for number in range(8 if store == "disk" else 3)]

    def edit(name):
        edit_dictionary(voice, {name: "가"})
        with editing_bans(voice) as bans:
            time.sleep(0.02)
            bans.append(Ban(name))

    with locks.locked(voice), ThreadPoolExecutor(len(names)) as threads:
        list(threads.map(edit, names))
    assert sorted(voice_dictionary(voice)) == names
    assert sorted(ban.recording for ban in read_bans(voice)) == names
    assert files.list_files(voice) == ["bans.tsv", "dictionary.tsv"]
