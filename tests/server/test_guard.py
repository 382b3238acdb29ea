import asyncio
import json
import socket
import threading
import unicodedata

import pytest

from jogak.server.turns import Turns
from jogak.server.voices import Voices
from jogak.storage.errors import InputError

SPEECH = "/v1/audio/speech"
REQUEST = {"input": "네.", "response_format": "wav"}
# More than the sockets between a server and a client that does not read can hold.
ENDLESS = json.dumps({"input": "나무 아래에 누나가 있어요. " * 250, "response_format": "wav"})


def connect(client, body, length=None):
    connection = socket.create_connection((client.base_url.host, client.base_url.port), 120)
    head = f"POST {SPEECH} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length or len(body)}"
    connection.sendall(f"{head}\r\n\r\n{body}".encode())
    return connection


def status_of(connection):
    return int(connection.recv(12, socket.MSG_WAITALL)[-3:])


def test_the_key_guards_all_but_health_and_the_empty_page(serve, built_voice):
    client = serve(built_voice, api_key="dummy")
    guarded = [
        ("POST", SPEECH),
        ("POST", "/page/explain"),
        ("GET", "/v1/audio/voices"),
        ("GET", "/page/recording?voice=voice&id=demo002"),
    ]
    for method, path in guarded:
        for given in (b"", b"Bearer dumm", b"Basic dummy", b"Bearer \xff", b"Bearer dummy"):
            answer = client.request(method, path, json=REQUEST, headers={"Authorization": given})
            assert answer.status_code == (200 if given == b"Bearer dummy" else 401)
    assert client.get("/health").status_code == client.get("/page/main.js").status_code == 200
    assert client.get("/openapi.json").json()["paths"][SPEECH]["post"]["security"]


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:80", 200), ("[::1]:80", 200), ("a.localhost", 200), ("notlocalhost", 403)],
)
def test_without_a_key_it_answers_only_to_local_names(client, host, status):
    assert client.get("/v1/audio/voices", headers={"Host": host}).status_code == status


def test_a_name_is_never_a_path(serve, folder, built_voice, tmp_path):
    (tmp_path / "unserved").symlink_to(built_voice)
    client = serve(folder)
    for name in ("../unserved", str(tmp_path / "unserved"), str(folder), "voice/.", ".", "a\0"):
        answer = client.post(SPEECH, json={**REQUEST, "voice": name})
        assert answer.json()["error"]["code"] == "voice_not_found"
    query = {"voice": "voice", "id": "../current.json"}
    assert client.get("/page/recording", params=query).status_code == 404
    assert client.get("/page/..%2Fpage.py").status_code == 404


def test_several_voices_are_chosen_by_name(serve, folder, publish, built_voice, tmp_path):
    other = tmp_path / unicodedata.normalize("NFD", "민영")
    other.symlink_to(built_voice)
    changed = publish(scores={})
    client = serve(f"{folder}/", other)
    answers = [client.post(SPEECH, json={**REQUEST, "voice": n}) for n in ("voice", "민영")]
    assert [answer.headers["jogak-snapshot"] == changed for answer in answers] == [True, False]
    for name in ("alloy", None):
        answer = client.post(SPEECH, json={**REQUEST, "voice": name})
        assert "Choose from: voice, 민영." in answer.json()["error"]["message"]
    with pytest.raises(InputError, match="would both be the voice 'voice'"):
        Voices([str(folder), str(built_voice)])


def test_without_the_page_no_recording_is_served(serve, built_voice):
    client = serve(built_voice, page=False)
    for path in ("/", "/page/recording?voice=voice&id=demo002"):
        assert client.get(path).status_code == 404
    assert client.post(SPEECH, json=REQUEST).status_code == 200


def test_a_large_body_is_refused_without_waiting_for_it(client):
    with connect(client, "", length=10**9) as connection:
        assert status_of(connection) == 413
    assert client.post(SPEECH, content=iter([b" " * 10_000] * 10)).status_code == 413


def test_a_body_that_never_comes(serve, built_voice):
    with connect(serve(built_voice, body_patience=0.1), "{", length=100) as connection:
        assert status_of(connection) == 408


def test_a_full_server_refuses_until_a_client_hangs_up(serve, built_voice, eventually):
    client = serve(built_voice, max_requests=1)
    with connect(client, ENDLESS) as connection:
        assert status_of(connection) == 200
        answer = client.post(SPEECH, json=REQUEST)
        assert (answer.status_code, answer.headers["retry-after"]) == (429, "1")
        assert client.get("/health").status_code == 200
    eventually(lambda: client.post(SPEECH, json=REQUEST).status_code == 200)


def test_a_client_that_stops_listening_loses_its_place(serve, built_voice, eventually):
    client = serve(built_voice, max_requests=1, listener_patience=-1e6)  # already used up
    with connect(client, ENDLESS) as connection:
        assert status_of(connection) == 200
        eventually(lambda: client.post(SPEECH, json=REQUEST).status_code == 200)


def test_the_earliest_deadline_goes_first_and_a_cancelled_turn_is_not_lost():
    async def run():
        turns, done, release = Turns(1), [], threading.Event()
        first = asyncio.create_task(turns.run(9, release.wait))
        tasks = [
            asyncio.create_task(turns.run(due, lambda due=due: done.append(due)))
            for due in (3, 0, 1, 2)
        ]
        await asyncio.sleep(0)
        tasks.pop(1).cancel()
        release.set()
        await asyncio.gather(first, *tasks)
        turns.close()
        return done

    assert asyncio.run(run()) == [1, 2, 3]
