import shlex
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.storage.voice import snapshots
from jogak.storage.voice.exporting import export_voice
from jogak.tasks.text.language import load_language

SPEECH = "/v1/audio/speech"
TEXT = "나무 아래에 누나가 있어요. "


def say(client, text=TEXT):
    return client.post(SPEECH, json={"input": text, "response_format": "wav"}).raise_for_status()


def listed(client):
    return client.get("/v1/audio/voices").json()["voices"][0]


def test_a_new_snapshot_takes_over_and_no_request_fails(serve, folder, publish):
    client = serve(folder)
    before = say(client, TEXT * 8)
    old, started = before.headers["jogak-snapshot"], threading.Barrier(5, timeout=120)

    def ask_until_it_changes():
        answers = [say(client, TEXT * 8)]
        started.wait()
        while answers[-1].headers["jogak-snapshot"] == old:
            assert len(answers) < 1_000
            answers.append(say(client, TEXT * 8))
        return answers

    with ThreadPoolExecutor(4) as pool:
        clients = [pool.submit(ask_until_it_changes) for _ in range(4)]
        started.wait()
        new = publish(models={})
        histories = [future.result() for future in clients]
    after = say(client, TEXT * 8).content
    assert after != before.content
    for *earlier, last in histories:
        assert {answer.content for answer in earlier} == {before.content}
        assert (last.headers["jogak-snapshot"], last.content) == (new, after)


@pytest.mark.parametrize("damage", ["missing", "one byte", "pointer", "bans"])
def test_a_damaged_change_leaves_the_old_serving(serve, folder, publish, eventually, damage):
    client = serve(folder)
    before, old = say(client).content, listed(client)["snapshot"]
    shards = snapshots.open_snapshot(str(folder)).manifest.shards
    extra = replace(shards[0], path="audio/extra.arrow")
    if damage == "one byte":
        data = bytearray((folder / shards[0].path).read_bytes())
        data[len(data) // 2] ^= 1
        (folder / extra.path).write_bytes(data)
    if damage == "pointer":
        (folder / "current.json").write_text("{")
    elif damage == "bans":
        (folder / "bans.tsv").write_text("demo002\tsoon\tlater\n")
    else:
        publish(shards=(*shards, extra))
    eventually(lambda: listed(client)["stale"])
    assert (listed(client)["snapshot"], say(client).content) == (old, before)

    (folder / "bans.tsv").unlink(missing_ok=True)
    snapshots.publish(str(folder), old)
    eventually(lambda: not listed(client)["stale"])


def test_the_dictionary_is_picked_up(serve, folder, eventually):
    client = serve(folder)
    wanted = say(client, "나무").content
    assert say(client, "XQZ").content != wanted
    (folder / "dictionary.tsv").write_text("XQZ\t나무\n", "utf-8")
    eventually(lambda: say(client, "XQZ").content == wanted)


def test_the_page_s_ban_command_works_as_it_stands(serve, folder, eventually):
    client = serve(folder.rename(folder.with_name("it's a voice")))

    def units():
        return client.post("/page/explain", json={"input": TEXT}).json()["units"]

    def uses_it(other):
        middle = (unit["recording_start"] + unit["recording_end"]) / 2
        is_inside = other["recording_start"] < middle < other["recording_end"]
        return is_inside and other["recording"] == unit["recording"]

    unit = max(units()[1:-1], key=lambda unit: unit["end"] - unit["start"])
    assert CliRunner().invoke(make_app(), shlex.split(unit["ban"])[1:]).exit_code == 0
    eventually(lambda: not any(map(uses_it, units())))


def test_a_server_on_the_network_does_not_tell_its_paths(serve, folder):
    answer = serve(folder, is_loopback=False).post("/page/explain", json={"input": TEXT})
    assert answer.json()["units"][0]["ban"].startswith("jogak ban voice demo")


@pytest.mark.parametrize(
    ("code", "dictionary", "pattern"),
    [
        ("ko", {"Jogak": "조각"}, "Jogak은 {}개의 꽃잎을 밟고 갔다."),
        ("zh", {"Jogak": "zhuo2 ge2"}, "Jogak的行长买了{}个苹果。"),
        ("ja", {"Jogak": "チョガク"}, "Jogakは{}本の木。今日は何人来ますか。"),
    ],
)
def test_threads_may_share_a_reader(code, dictionary, pattern):
    reader = load_language(code, dictionary).reader
    texts = [pattern.format(number) for number in range(60)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            together = list(pool.map(reader.read, texts))
    finally:
        sys.setswitchinterval(interval)
    assert together == [reader.read(text) for text in texts]


def test_an_export_may_be_copied_over_while_it_is_served(serve, tmp_path, eventually):
    voices, served = Path(__file__).parents[1] / "voices", tmp_path / "tiny.jogak"
    served.write_bytes((voices / "export-1.jogak").read_bytes())
    new = export_voice(str(voices / "format-1"), str(tmp_path / "new")).id
    client = serve(served)

    def listed():
        return client.get("/v1/audio/voices").json()["voices"][0]

    def speak():
        return client.post("/v1/audio/speech", json={"input": "어서 오세요.", "voice": "tiny"})

    before = speak()
    served.write_bytes(b"")  # as cp begins
    eventually(lambda: listed()["stale"])
    assert before.is_success and speak().content == before.content
    served.write_bytes((tmp_path / "new").read_bytes())
    eventually(lambda: listed()["snapshot"] == new)
    assert speak().headers["jogak-snapshot"] == new
