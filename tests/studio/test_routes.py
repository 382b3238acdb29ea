"""What the studio's server refuses."""

import errno
import http.client
from dataclasses import replace

import numpy as np
import pytest

from jogak.storage import files

TEXT = "Please put the kettle on for me."


def test_only_its_own_page_may_write_or_read(client, corpus, capture):
    port = client.base_url.port
    take = client.send_take(TEXT, capture(TEXT), {"Origin": f"http://127.0.0.1:{port}"}).json()
    before = sorted(corpus.rglob("*"))
    for headers in (
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "document"},
        {"Host": f"other.example:{port}", "Origin": f"http://other.example:{port}"},
        {"Host": "localhost.other.example"},
    ):
        assert client.send_take(TEXT, capture(TEXT), headers).status_code == 403
        for path in ("/api/state", "/api/history", f"/api/takes/{take['take']}", "/static/main.js"):
            assert client.get(path, headers=headers).status_code == 403
    for form in ("text/plain", "application/x-www-form-urlencoded", "multipart/form-data", ""):
        assert client.send_take(TEXT, capture(TEXT), {"Content-Type": form}).status_code == 415
    assert client.send_take(TEXT, capture(TEXT), corpus="another").status_code == 409
    assert sorted(corpus.rglob("*")) == before

    page = client.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})
    assert page.status_code == 200
    assert "frame-ancestors 'none'" in page.headers["content-security-policy"]
    sound = client.get(f"/api/takes/{take['take']}", headers={"Host": f"localhost:{port}"})
    assert sound.content == (corpus / f"{take['take']}.wav").read_bytes()
    assert sound.headers["cross-origin-resource-policy"] == "same-origin"


def test_bad_requests_are_refused_and_leave_nothing(client, corpus, capture):
    good = capture(TEXT)
    refused = [
        client.send_take(TEXT, replace(good, samples=np.full(999, np.nan, np.float32))),
        client.send_take(TEXT, replace(good, samples=np.zeros(51 * good.rate, np.float32))),
        client.send_take(TEXT, replace(good, samples=np.zeros(3, np.int8))),
        client.send_take(TEXT, good, rate=0),
        client.send_take(TEXT, good, started=float("inf")),
        client.send_take("../../?", good, keys="many"),
        client.send_take("\ud800", good),
        client.post("/api/takes", json={}),
        client.ask("own", source="language", text="ko"),
        client.ask("own", source="text", text="a" * 200_001),
        client.ask("language", language="fr"),
        client.ask("say", text="There is no voice yet."),
    ]
    assert [answer.status_code for answer in refused] == [400] * len(refused)
    assert client.get("/api/takes/..%2F.studio%2Fstudio.json").status_code == 404
    assert not list(corpus.rglob("studio_*"))


@pytest.mark.parametrize(("route", "size"), [("takes", 40_000_000), ("own", 1_000_000)])
def test_a_body_past_the_limit_is_refused_before_it_is_sent(client, route, size):
    connection = http.client.HTTPConnection("127.0.0.1", client.base_url.port, timeout=60)
    headers = {"Content-Type": "application/json", "Content-Length": str(size)}
    connection.request("POST", f"/api/{route}", headers=headers)
    assert connection.getresponse().status == 413
    connection.close()


def test_a_full_disk_is_named_and_the_take_is_not_acknowledged(client, capture, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(files.os, "fsync", full)
    answer = client.send_take(TEXT, capture(TEXT))
    assert answer.status_code == 500
    assert "space" in answer.json()["error"]["message"]


def test_a_failed_build_gives_its_reason(client, tmp_path, eventually):
    (tmp_path / "voice").write_text("in the way")
    assert client.ask("build").json()["state"] == "running"
    eventually(lambda: client.get("/api/build").json()["state"] == "failed")
    assert "voice is a file" in client.get("/api/build").json()["error"]
