"""What chat front ends ask for besides speech."""

from pathlib import Path

import openai
import pytest

from jogak import InputError
from jogak.server.cors import as_origin

VOICE = Path(__file__).parents[1] / "voices/format-2"
SPEECH = "/v1/audio/speech"
SITE = "http://localhost:3000"
KEY = {"Authorization": "Bearer dummy"}


def preflight(client, origin, path=SPEECH):
    headers = {
        "Origin": origin,
        "Access-Control-Request-Method": "POST",
        "Access-Control-Request-Headers": "authorization,content-type,x-stainless-os",
        "Access-Control-Request-Private-Network": "true",
    }
    return client.options(path, headers=headers)


def test_the_models_as_openai_s_client_and_open_webui_read_them(serve):
    client = serve(VOICE, api_key="dummy")
    url, direct = str(client.base_url.join("/v1")), openai.DefaultHttpxClient(trust_env=False)
    with openai.OpenAI(base_url=url, api_key="dummy", http_client=direct) as api:
        assert [model.id for model in api.models.list()] == ["jogak"]
    assert client.get("/v1/audio/models", headers=KEY).json()["models"][0]["id"] == "jogak"
    assert [client.get(path).status_code for path in ("/v1/models", "/v1/audio/models")] == [
        401
    ] * 2


def test_no_origin_is_allowed_by_default(serve):
    client = serve(VOICE)
    assert not preflight(client, SITE).is_success
    assert (
        "access-control-allow-origin" not in client.get("/health", headers={"Origin": SITE}).headers
    )


def test_a_named_origin_may_call_the_api_and_nothing_else(serve):
    client = serve(VOICE, api_key="dummy", origins=(SITE,))
    allowed = preflight(client, SITE)  # which a browser sends without the key
    assert allowed.status_code == 200
    assert "x-stainless-os" in allowed.headers["access-control-allow-headers"]
    for key, status in ((KEY, 200), ({}, 401)):
        answer = client.post(SPEECH, json={"input": "네"}, headers={"Origin": SITE, **key})
        assert (answer.status_code, answer.headers["access-control-allow-origin"]) == (status, SITE)
        assert "Jogak-Warnings" in answer.headers["access-control-expose-headers"]
    for refused in (
        preflight(client, "http://localhost:3001"),
        preflight(client, SITE, "/page/explain"),
        client.get("/page/recording?voice=format-2&id=demo001", headers={"Origin": SITE, **KEY}),
    ):
        assert "access-control-allow-origin" not in refused.headers


@pytest.mark.parametrize(
    ("given", "origin"),
    [
        ("HTTP://LocalHost:3000/", SITE),
        ("https://chat.example:443", "https://chat.example"),
        ("http://chat.example:443", "http://chat.example:443"),
        ("http://[::1]:80", "http://[::1]"),
        ("app://obsidian.md", "app://obsidian.md"),
        ("*", "*"),
    ],
)
def test_an_origin_as_people_paste_it(given, origin):
    assert as_origin(given) == origin


@pytest.mark.parametrize("given", ["", "null", "localhost:3000", f"{SITE}/chat", "http://*.a.b"])
def test_what_no_browser_would_match_is_refused(given):
    with pytest.raises(InputError, match="is not an origin"):
        as_origin(given)
