"""The speech route, mostly through OpenAI's own client."""

import base64
import io
import json
import sys
import wave

import av
import numpy as np
import openai
import pytest
import soundfile
import soxr

from jogak import Voice
from jogak.server.encoding import CODECS, encode
from jogak.server.responses import warnings_header

pytestmark = pytest.mark.filterwarnings("ignore::jogak.storage.errors.JogakWarning")

SPEECH = "/v1/audio/speech"
SHORT = "나무 아래에 누나가 있어요. 어서 오세요."
LONG = " ".join([SHORT] * 5)


@pytest.fixture(scope="module")
def speech(client):
    url = str(client.base_url.join("/v1"))
    direct = openai.DefaultHttpxClient(trust_env=False)
    with openai.OpenAI(base_url=url, api_key="dummy", max_retries=0, http_client=direct) as api:
        yield api.audio.speech


@pytest.fixture(scope="module")
def voice(built_voice):
    return Voice.load(built_voice)


def decode(data, name):
    if name == "pcm":
        return np.frombuffer(data, "<i2") / 32_768, 24_000
    if name == "aac":
        with av.open(io.BytesIO(data)) as file:
            frames = list(file.decode(audio=0))
        return np.concatenate([frame.to_ndarray()[0] for frame in frames]), frames[0].rate
    return soundfile.read(io.BytesIO(data))


def likeness(one, other):
    """The best correlation over any delay, since a lossy encoder adds one."""
    size = 1 << (len(one) + len(other)).bit_length()
    products = np.fft.irfft(np.fft.rfft(one, size) * np.fft.rfft(other, size).conj())
    return products.max() / np.linalg.norm(one) / np.linalg.norm(other)


@pytest.mark.parametrize("text", [SHORT, LONG], ids=["short", "long"])
@pytest.mark.parametrize("name", CODECS)
def test_every_format_holds_the_voice_s_speech(speech, voice, name, text):
    answer = speech.create(model="tts-1", voice="voice", input=text, response_format=name)
    assert answer.response.headers["content-type"] == CODECS[name].media_type
    samples, rate = decode(answer.content, name)
    expected = voice.say(text)
    assert len(samples) / rate == pytest.approx(expected.seconds, abs=0.15)
    if name in ("wav", "flac"):
        assert np.array_equal(samples, expected.samples)
    assert likeness(soxr.resample(samples, rate, voice.sample_rate), expected.samples) > 0.9


def test_mp3_is_the_default_and_stock_names_mean_the_only_voice(speech):
    answer = speech.create(model="any", voice="alloy", input=SHORT, instructions="ignored")
    assert soundfile.info(io.BytesIO(answer.content)).format == "MP3"


def test_a_short_wav_has_its_length_and_follows_speed_and_pitch(speech, voice):
    answer = speech.create(
        model="", voice={"id": "voice"}, input=SHORT, response_format="wav", speed=2,
        extra_body={"pitch": 3},
    )  # fmt: skip
    expected = voice.say(SHORT, speed=2, pitch=3).pcm
    with wave.open(io.BytesIO(answer.content)) as file:
        assert file.getnframes() == len(expected)
        assert file.readframes(len(expected)) == expected.tobytes()


def test_a_long_text_is_streamed(speech, voice):
    request = {"model": "tts-1", "voice": "voice", "input": LONG, "response_format": "wav"}
    with speech.with_streaming_response.create(**request) as answer:
        assert answer.headers["transfer-encoding"] == "chunked"
        assert answer.headers["jogak-snapshot"] == voice.snapshot
        assert b"".join(answer.iter_bytes())[44:] == voice.say(LONG).pcm.tobytes()


@pytest.mark.parametrize("rate", [11_025, 48_000, 96_000])
@pytest.mark.parametrize("name", CODECS)
def test_audio_leaves_the_encoder_before_the_next_sentence_is_asked_for(name, rate):
    tone = (8_000 * np.sin(np.arange(2 * rate) * 2_000 / rate)).astype(np.int16)
    parts = iter([tone, tone])
    chunks = encode(parts, rate, name, whole=False)
    first = next(chunks)
    assert parts.__length_hint__() == 1
    assert (len(first) > 1_000) == (name != "flac")
    samples, new_rate = decode(first + b"".join(chunks), name)
    assert len(samples) / new_rate == pytest.approx(4, abs=0.15)


def test_server_sent_events(client):
    request = {"input": LONG, "response_format": "pcm"}
    lines = client.post(SPEECH, json={**request, "stream_format": "sse"}).text.split("\n\n")
    *deltas, done = (json.loads(line.removeprefix("data: ")) for line in lines if line)
    assert len(deltas) >= 10 and done["type"] == "speech.audio.done"
    audio = b"".join(base64.b64decode(delta["audio"]) for delta in deltas)
    assert audio == client.post(SPEECH, json=request).content


def test_ssml(speech, voice):
    document = '<speak>나무<break time="2s"/><sub alias="아래">x</sub></speak>'
    answer = speech.create(model="tts-1", voice="voice", input=document, response_format="wav")
    samples, rate = decode(answer.content, "wav")
    assert len(samples) > 2 * rate and np.array_equal(samples, voice.say(document).samples)


@pytest.mark.parametrize("text", [SHORT, LONG], ids=["short", "long"])
def test_warnings_about_later_sentences_reach_the_header(client, text):
    request = {"input": f"{text} 좋아요 🙂. 今天我们很高兴。", "response_format": "wav"}
    warnings = json.loads(client.post(SPEECH, json=request).headers["jogak-warnings"])
    assert sum("🙂" in warning for warning in warnings) == 1
    assert sum("is in Mandarin" in warning for warning in warnings) == 1


@pytest.mark.parametrize("name", CODECS)
@pytest.mark.parametrize("text", ["👍🏽", "🙂 " * 200, "---", "|--|--|", "```", "\n\n"])
def test_a_chunk_with_no_words_is_silence_and_a_warning(client, text, name):
    answer = client.post(SPEECH, json={"input": text, "response_format": name})
    samples, rate = decode(answer.content, name)
    assert 0.2 < len(samples) / rate < 0.5 and np.abs(samples).max() < 1e-3
    assert "nothing to say" in json.loads(answer.headers["jogak-warnings"])[0]


@pytest.mark.parametrize("text", [SHORT, LONG], ids=["short", "long"])
def test_aac_without_its_extra_is_refused_with_the_remedy(client, monkeypatch, text):
    monkeypatch.setitem(sys.modules, "av", None)
    answer = client.post(SPEECH, json={"input": text, "response_format": "aac"})
    assert answer.status_code == 400 and "[media]" in answer.json()["error"]["message"]


def test_the_header_stays_small_and_plain():
    header = warnings_header([f"{number} 🙂\r\n\x7f" for number in range(1_000)])
    *kept, rest = json.loads(header)
    assert len(header) < 4_000 and header.isascii() and header.isprintable()
    assert rest == f"There are {1_000 - len(kept)} more warnings."


@pytest.mark.parametrize(
    ("change", "param", "message"),
    [
        ({"input": ""}, "input", "nothing to say"),
        ({"input": "🙂 да"}, "input", "nothing to say"),
        ({"input": "今天我们很高兴。"}, "input", "is in Mandarin"),
        ({"input": f"<speak>{LONG}<audio/></speak>"}, "input", "line 1, <audio>"),
        ({"input": "<speak>네" + '<break time="10s"/>' * 31 + "</speak>"}, "input", "add up to"),
        ({"input": "가" * 4_097}, "input", "limit is 4,096"),
        ({"input": 5}, "input", "string"),
        ({"speed": 4.1}, "speed", "less than or equal to 4"),
        ({"response_format": "ogg"}, "response_format", "'aac' or 'pcm'"),
        ({"voice": "other"}, "voice", "no voice 'other'. Choose from: voice"),
    ],
)
def test_a_bad_request_gets_400_and_no_audio(speech, change, param, message):
    with pytest.raises(openai.BadRequestError, match=message.replace("'", ".{1,2}")) as caught:
        speech.create(**{"model": "tts-1", "voice": "voice", "input": SHORT, **change})
    assert (caught.value.param, caught.value.type) == (param, "invalid_request_error")


@pytest.mark.parametrize(
    "body", [b"", b"[]", b'{"input": "\\ud800"}', '{"input": "네"}'.encode("cp949"), b"[" * 9_000]
)
def test_a_body_that_is_not_a_json_object(client, body):
    answer = client.post(SPEECH, content=body)
    assert (answer.status_code, answer.json()["error"]["code"]) == (400, "invalid_json")


def test_json_as_a_shell_script_sends_it(client):
    body = '{"input": "네", "speed": null, "response_format": "WAV"}'.encode("utf-8-sig")
    assert client.post(SPEECH, content=body).status_code == 200


def test_health_voices_and_openapi(client, voice):
    assert client.get("/health").json() == {"status": "ok"}
    assert client.get("/v1/audio/voices").json()["voices"] == [
        {
            "id": "voice", "name": "voice", "language": "ko", "sample_rate": voice.sample_rate,
            "snapshot": voice.snapshot, "stale": False,
        }
    ]  # fmt: skip
    paths = client.get("/openapi.json").json()["paths"]
    assert set(paths) == {SPEECH, "/v1/audio/voices", "/v1/models", "/v1/audio/models", "/health"}
    schema = paths[SPEECH]["post"]["requestBody"]["content"]["application/json"]["schema"]
    assert schema["properties"]["input"]["maxLength"] == 4_096
    assert client.get("/docs").status_code == 404
    assert "ends in /v1" in client.post("/audio/speech").json()["error"]["message"]
