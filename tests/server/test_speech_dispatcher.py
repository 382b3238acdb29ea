"""The route for Speech Dispatcher, and the shipped module inside the real daemon."""

import io
import json
import shutil
import socket
import subprocess
import tempfile
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

from jogak import Voice
from jogak.server.speech_dispatcher import routes
from jogak.server.speech_dispatcher.wording import sentences_of
from jogak.tasks.text.language import load_language

VOICE = Path(__file__).parents[1] / "voices/format-2"
TEXT = "나무 아래에 누나가 있어요."
SHIPPED = files("jogak.server.speech_dispatcher") / "jogak-generic.conf"

pytestmark = pytest.mark.filterwarnings("ignore::jogak.storage.errors.JogakWarning")


def hear(client, **fields):
    answer = client.post(routes.PATH, data={"text": TEXT, **fields})
    return soundfile.read(io.BytesIO(answer.content), dtype="int16")[0].astype(float)


@pytest.mark.parametrize(
    ("message", "words"),
    [
        ("a", "A"),
        ("7", "seven"),
        (".", "dot"),
        ("(", "Left Parenthesis"),
        (" ", "Space"),
        ("shift_a", "Shift A"),
        ("control_alt_delete", "Control Alt delete"),
        ("shift_kp--", "Shift Keypad dash"),
        ("num-lock", "num lock"),
        ("polish", "polish"),
        ("3 .5 or 3  .5", "3.5 or 3  .5"),
        ("<speak> # *a* <b>", "<speak> # *a* <b>"),
    ],
)
def test_characters_and_keys_are_named_and_nothing_is_markup(message, words):
    assert sentences_of(message, load_language("en")) == [words]


@pytest.mark.parametrize("code", ["en", "ko", "zh", "ja"])
def test_every_key_of_a_keyboard_has_a_sound(code):
    language = load_language(code)
    for key in [*map(chr, range(32, 127)), "\t", "f12", "shift_double-quote", "kp-enter"]:
        [name] = sentences_of(key, language)
        assert language.reader.read(name).words, key


def test_rate_pitch_and_volume(serve):
    client = serve(VOICE)
    usual = hear(client)
    assert np.array_equal(usual, Voice.load(VOICE).say(TEXT).pcm)
    assert len(hear(client, rate=50)) == pytest.approx(len(usual) / 2, rel=0.15)
    assert len(hear(client, rate=-100)) == pytest.approx(len(usual) * 4, rel=0.15)
    assert hear(client, volume=0).std() == pytest.approx(usual.std() / 2, rel=0.05)
    assert hear(client, volume=-100).std() < usual.std() / 100
    assert not np.array_equal(hear(client, pitch=30), usual)
    assert client.post(routes.PATH, data={"text": TEXT, "rate": 101}).status_code == 400
    assert client.post(routes.PATH, data={"text": "네" * 4_097}).status_code == 400


@pytest.mark.parametrize(
    ("asked", "text", "chosen"),
    [
        ("bdl", "Open", "bdl"),
        ("ko", "OK", "lmy"),
        ("no_voice", "Open", "slt"),
        ("slt", TEXT, "lmy"),
        ("lmy", "Open the file to read it.", "slt"),
    ],
)
def test_the_voice_asked_for_gives_way_to_one_that_can_read_the_text(asked, text, chosen):
    voices = [
        SimpleNamespace(name=name, engine=SimpleNamespace(language=SimpleNamespace(code=code)))
        for name, code in (("slt", "en"), ("bdl", "en"), ("lmy", "ko"))
    ]
    assert routes._choose(voices, routes._Form(text=text, voice=asked)).name == chosen


def test_what_no_voice_can_read_is_a_tone(serve):
    answer = serve(VOICE).post(routes.PATH, data={"text": "今天我们很高兴。"})
    assert "is in Mandarin" in json.loads(answer.headers["jogak-warnings"])[0]
    assert soundfile.read(io.BytesIO(answer.content))[0].max() > 0.1


@pytest.mark.parametrize(
    ("data", "text"),
    [("café".encode("latin-1"), "café"), ("나무".encode()[:-1], "나\ufffd"), (b"a+b&c", "a+b&c")],
)
def test_the_module_s_encodings(data, text):
    assert routes._Form.parse(b"text=" + b"".join(b"%%%02x" % byte for byte in data)).text == text


def test_the_configuration_names_the_server_and_its_voices(serve, tmp_path):
    (tmp_path / "it's $(odd)").symlink_to(VOICE)
    client = serve(VOICE, tmp_path / "it's $(odd)", api_key="dummy")
    assert client.get(routes.PATH).status_code == client.post(routes.PATH).status_code == 401
    text = client.get(routes.PATH, headers={"Authorization": "Bearer dummy", "Host": "a';b"}).text
    assert f"{client.base_url}{routes.PATH}" in text
    assert text.endswith('first.\nAddVoice "ko" "MALE1" "ko"\nAddVoice "ko" "MALE1" "format-2"\n')


@pytest.fixture
def desktop(serve, spawn, eventually, monkeypatch):
    """A daemon with a home of its own, whose loudspeaker is a file."""
    for program in ("speech-dispatcher", "spd-say", "aplay", "curl"):
        if not shutil.which(program):
            pytest.skip(f"needs {program}")
    client = serve(VOICE, VOICE.with_name("format-1"), api_key="dummy")
    client.headers["Authorization"] = "Bearer dummy"
    forms, parse = [], routes._Form.parse
    monkeypatch.setattr(routes._Form, "parse", lambda body: forms.append(parse(body)) or forms[-1])

    with tempfile.TemporaryDirectory() as folder:  # a socket's path has to be short
        home = Path(folder)
        (modules := home / ".config/speech-dispatcher/modules").mkdir(parents=True)
        (modules / SHIPPED.name).write_bytes(client.get(routes.PATH).content)
        usual = Path("/etc/speech-dispatcher/speechd.conf").read_text("utf-8")
        settings = f'{usual}\nAudioOutputMethod "alsa"\nAudioALSADevice "null"\n'
        (modules.parent / "speechd.conf").write_text(settings, "utf-8")
        (home / "alsa.conf").write_text(
            "pcm.null { type null }\n"
            f'pcm.default {{ type file slave.pcm null file "{home}/heard.raw" format raw }}'
        )
        environment = {
            "PATH": "/usr/bin:/bin",
            "LC_ALL": "C.UTF-8",
            "HOME": folder,
            "XDG_RUNTIME_DIR": folder,
            "ALSA_CONFIG_PATH": f"{home}/alsa.conf",
            "SPEECHD_ADDRESS": f"unix_socket:{home}/socket",
            "JOGAK_API_KEY": "dummy",
        }
        daemon = spawn(
            "speech-dispatcher", "-s", "-t", 0, "-c", "unix_socket", "-S", home / "socket",
            env=environment, cwd=home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
        )  # fmt: skip

        def is_up():
            assert daemon.poll() is None
            with socket.socket(socket.AF_UNIX) as probe:
                return probe.connect_ex(f"{home}/socket") == 0

        def say(text, *options, language="ko-KR"):
            """What the server was sent."""
            forms.clear()
            command = ["spd-say", "-w", "-o", "jogak-generic", "-l", language, *options, "--", text]
            subprocess.run(command, env=environment, check=True, timeout=120)
            return list(forms)

        eventually(is_up)
        say.home, say.client = home, client
        yield say
        daemon.terminate()
        daemon.wait(30)


@pytest.mark.slow
def test_the_real_daemon_speaks_through_the_server(desktop):
    [form] = desktop(TEXT, "-r", "30", "-p", "-20", "-i", "50", "-y", "format-1")
    assert form == routes._Form(text=TEXT, voice="format-1", rate=30, pitch=-20, volume=50)
    heard = np.trim_zeros(np.fromfile(desktop.home / "heard.raw", "<i2"), "b")
    assert np.array_equal(heard, np.trim_zeros(hear(desktop.client, **form.model_dump()), "b"))
    assert desktop(TEXT)[0].voice == "format-2"

    (desktop.home / "private").write_text("secret")
    for text in (
        "it's \"quoted\" ''; touch made; '",
        "$(touch made) `touch made` $HOME ${HOME} $DATA $VOICE",
        "@private",
        "-o made",
        "a&rate=100 + 50% %s \\n \\",
        "Dr. Kim <b>나무</b> &amp;",
    ):
        assert [form.text for form in desktop(text)] == [text]
    assert desktop("café", language="';touch${IFS}made;'")[0].text == "café"
    assert not (desktop.home / "made").exists()

    assert desktop("shift_kp-enter", "-k")[0].text == "shift_kp-enter"
    assert desktop("a", "-c")[0].text == "a"
    [form] = desktop("It is $3.50.", language="en-US")
    assert sentences_of(form.text, load_language("en")) == ["It is $3.50."]
