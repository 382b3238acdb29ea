"""The studio in Chromium, with a file as the microphone."""

import os
import shutil
import signal
import threading
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest
import soundfile
import soxr
from scipy.signal import correlate
from selenium.common import WebDriverException
from selenium.webdriver import ActionChains, Chrome, ChromeOptions, ChromeService, Keys
from selenium.webdriver.support.wait import WebDriverWait

from jogak.storage.corpus.reader import read_corpus

pytestmark = pytest.mark.slow

TEXT = "Please put the kettle on for me."
MARKUP = "Hello <img src=x> there."
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --no-proxy-server --window-size=1100,1000 "
    "--lang=en --use-fake-device-for-media-stream"
)
NOW = "const { now } = await import('/static/stage.js');"
# The file loops, so keys are timed by the sound itself, however busy the machine is.
BEGIN = """
    const { microphone } = now;
    const press = (key, early = 0) => {
        const down = new KeyboardEvent("keydown", { key, bubbles: true });
        const behind = microphone.time() - microphone.recent.at(-1).end + early;
        Object.defineProperty(down, "timeStamp", { value: down.timeStamp - 1000 * behind });
        document.activeElement.dispatchEvent(down);
    };
    const hear = microphone.onchunk;
    let quiet = 0, since = -1, shown;
    return new Promise((done) => (microphone.onchunk = (chunk) => {
        hear(chunk);
        if (since < 0 && quiet > 35 && chunk.level > -45) {
            since = 0;
            press("r", 0.5);
            shown = [now.phase, primary.ariaLabel, announcer.textContent];
        }
        quiet = chunk.level > -45 ? 0 : quiet + 1;
        if (since >= 0 && ++since === 30) { IN_MID_SENTENCE; done(shown); }
    }));
"""


class Page(Chrome):
    def __getitem__(self, name):
        return self.find_element("id", name)

    def wait(self, condition):
        return WebDriverWait(self, 120, 0.1).until(lambda _: condition())

    def offers(self, *actions):
        self.wait(lambda: self["primary"].get_attribute("data-action") in actions)

    def press(self, key):
        ActionChains(self).pause(0.45).send_keys(key).perform()  # any sooner would be a tremor

    def run(self, script):
        return self.execute_script(f"return (async () => {{ {NOW} {script} }})()")

    def allow(self, setting="granted"):
        permission = {"permission": {"name": "microphone"}, "setting": setting}
        self.execute_cdp_cmd("Browser.setPermission", permission)

    def visit(self, url):
        self.get(url)
        self.wait(lambda: self["action"].text or self["which"].text)

    def begin(self, in_mid_sentence=""):
        """Start a take just before the sentence, and give what a screen reader has meanwhile."""
        if not self.run("return Boolean(now.microphone)"):
            self.press("r")
            self.wait(lambda: self.run("return Boolean(now.microphone)"))
        phase, *spoken = self.run(BEGIN.replace("IN_MID_SENTENCE", in_mid_sentence))
        assert phase == "recording"
        return spoken

    def played(self):
        return self.execute_script("return played")


@pytest.fixture(scope="module")
def microphone(capture, tmp_path_factory):
    """The file and its samples, in a format that Chromium's stand-in need not convert."""
    heard, file = capture(TEXT, before=1, after=1.2), tmp_path_factory.mktemp("sound") / "in.wav"
    samples = np.rint(32_767 * soxr.resample(heard.samples, heard.rate, 44_100)).astype("i2")
    soundfile.write(file, np.column_stack([samples, samples]), 44_100)
    return file, samples


@pytest.fixture(scope="module")
def browser(microphone):
    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        pytest.skip("chromium and chromedriver are not on the PATH")
    options = ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = [*FLAGS.split(), f"--use-file-for-fake-audio-capture={microphone[0]}"]
    for flag in flags + ["--no-sandbox"] * (os.name == "posix" and os.geteuid() == 0):
        options.add_argument(flag)
    with Page(options, ChromeService(shutil.which("chromedriver"))) as page:
        page.set_script_timeout(120)
        yield page


@pytest.fixture
def page(browser):
    """A new tab, which notes the length of every sound that it plays."""
    old = browser.window_handles
    browser.switch_to.window(old[0])
    browser.switch_to.new_window("tab")
    browser.allow()
    listener = """
        window.played = [];
        const { start } = AudioBufferSourceNode.prototype;
        AudioBufferSourceNode.prototype.start = function () {
            played.push(this.buffer.duration), start.call(this);
        };"""
    browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": listener})
    yield browser
    for handle in set(browser.window_handles) - set(old):
        browser.switch_to.window(handle)
        browser.close()


@pytest.fixture
def url(client, session):
    session.add_sentences("phrases", [TEXT])
    return str(client.base_url)


def test_record_hear_redo_and_go_on_by_keyboard(page, url, corpus, microphone):
    page.visit(url)
    assert page["sentence"].text == TEXT
    assert TEXT in page["announcer"].get_attribute("textContent")
    page.press(Keys.SPACE)
    page.offers("record")
    settings = page.run("return now.microphone.track.getSettings()")
    assert {settings[n] for n in ("echoCancellation", "noiseSuppression", "autoGainControl")} == {
        False
    }

    assert page.begin() == ["Record", ""]  # nothing new, so a screen reader stays silent
    page.offers("next", "redo")
    assert "sounds good" in page["announcer"].get_attribute("textContent")
    stored, rate = soundfile.read(corpus / "studio_0001_take1.wav")
    assert rate == settings["sampleRate"]
    speech = np.flatnonzero(np.abs(microphone[1]) > 500)[[0, -1]]
    said = microphone[1][slice(*speech)] / 32_768
    at = correlate(stored, said, "valid").argmax()
    assert np.abs(stored[at : at + len(said)] - said).max() <= 1 / 32_768
    assert (len(stored) - np.ptp(speech)) / rate == pytest.approx(0.6, abs=0.2)
    page.press("h")
    assert page.wait(page.played) == [pytest.approx(len(stored) / rate, abs=0.01)]

    page.begin("press(' ')")
    page.offers("redo")
    assert "cut off" in page["verdict"].text
    assert [one.id for one in read_corpus(str(corpus)).recordings] == ["studio_0001_take1"]
    assert (corpus / ".studio/spare/studio_0001_take2.wav").exists()

    page.press(Keys.ARROW_RIGHT)
    page.offers("record")
    assert page["sentence"].text != TEXT
    assert "sentences: 1" in page["minutes"].text
    page.press(Keys.ARROW_LEFT)
    page.offers("next")
    assert page["sentence"].text == TEXT
    assert page.switch_to.active_element == page["primary"]


def test_a_take_outlives_the_server_and_then_the_tab(page, spawn, corpus, tmp_path):
    def studio(folder, port):
        process = spawn(
            "jogak", "record", folder, "--phrases", phrases, "--language", "en", "--port", port
        )
        return process, process.stdout.readline().split()[-1]

    (phrases := tmp_path / "phrases.txt").write_text(TEXT)
    server, url = studio(corpus, 0)
    page.visit(url)
    page.wait(lambda: page["build-status"].text)
    server.send_signal(signal.SIGKILL)
    page.begin()
    page.wait(lambda: "safe in this browser" in page["problem"].text)
    with pytest.raises(WebDriverException, match="crashed"):
        page.execute_cdp_cmd("Page.crash", {})
    page.close()
    assert not list(corpus.rglob("*.wav"))

    studio(corpus, url.rpartition(":")[2])
    page.switch_to.window(page.window_handles[0])
    page.switch_to.new_window("tab")
    page.visit(url)
    page.wait(page["hear"].is_displayed)
    assert page["sentence"].text == TEXT
    assert [soundfile.info(path).duration > 2 for path in corpus.rglob("*.wav")] == [True]
    assert page.run("return (await import('/static/outbox.js')).leftBehind(now.state.corpus)") == []


def test_a_take_in_progress_outlives_its_tab_but_is_not_used(page, url, session):
    page.visit(url)
    page.begin("microphone.onchunk = () => {}")
    page.run("await (await import('/static/outbox.js')).leftBehind()")  # after any writing
    with pytest.raises(WebDriverException, match="crashed"):
        page.execute_cdp_cmd("Page.crash", {})
    page.close()
    page.switch_to.window(page.window_handles[0])
    page.switch_to.new_window("tab")
    page.visit(url)
    page.wait(lambda: "cut off" in page["verdict"].text)
    assert (len(session.takes.all()), session.takes.in_use()) == (1, [])


def test_a_refused_a_changed_and_an_unplugged_microphone(page, url, client, corpus, capture):
    client.send_take("Good night.", capture("Good night."), microphone="<b>Desk</b>")
    page.allow("denied")
    page.visit(url)
    page.press(Keys.SPACE)
    page.wait(lambda: "not letting" in page["problem"].text)
    page.allow()
    page.press(Keys.SPACE)
    page.wait(lambda: "“<b>Desk</b>” at 22050 Hz" in page["verdict"].text)
    page.begin("now.microphone.track.dispatchEvent(new Event('ended'))")
    page.wait(page["hear"].is_displayed)
    assert "disconnected" in page["problem"].text
    assert "not the one that you used last" in page["verdict"].text
    assert "cut off" in page["verdict"].text
    assert page["action"].text == "Turn on the microphone"
    assert len(list(corpus.rglob("*.wav"))) == 2


def test_a_second_tab_takes_the_microphone_over(page, url):
    page.visit(url)
    page.press(Keys.SPACE)
    page.offers("record")
    first = page.current_window_handle
    page.switch_to.new_window("tab")
    page.visit(url)
    page.press(Keys.SPACE)
    page.offers("record")
    page.switch_to.window(first)
    page.offers("turnOn")
    assert "Another tab" in page["problem"].text


def test_hands_free_goes_on_by_itself(page, url, session):
    page.visit(url)
    page["settings"].click()
    page["hands-free"].click()
    page["primary"].click()
    page.offers("record")
    page.begin()
    page.wait(lambda: len(session.takes.all()) > 1)
    first, second, *_ = session.takes.all()
    assert first.text == TEXT != second.text
    page.run("localStorage.clear()")


def test_a_browser_with_only_web_audio_records_too(page, url, corpus):
    page.visit(url)
    page.run("delete window.MediaStreamTrackProcessor")
    page.begin()
    page.offers("next", "redo")
    assert page.run("return now.microphone.context.state") == "running"
    assert [soundfile.read(path)[0].std() > 0.03 for path in corpus.rglob("*.wav")] == [True]


def test_own_words_stay_text_and_a_refusal_has_its_reason(page, client):
    page.visit(str(client.base_url))
    page["own"].click()
    page["own-text"].send_keys(f"{MARKUP}\n<i>Ask</i> Дмитрий about it when you see him.")
    page["add-phrases"].click()
    page.wait(lambda: "cannot be read: < > Дмитрий" in page["own-result"].text)
    assert "<i>Ask</i>" in page["own-result"].text
    assert page["sentence"].text == MARKUP
    assert page["own-text"].get_property("value").startswith("<i>Ask")
    assert not page.find_elements("css selector", "img, main i")


def test_another_site_can_neither_write_nor_read_nor_frame_it(page, url, session, tmp_path):
    class Site(SimpleHTTPRequestHandler):
        def __init__(self, *arguments):
            super().__init__(*arguments, directory=tmp_path)

    with HTTPServer(("127.0.0.1", 0), Site) as site:
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        (tmp_path / "index.html").write_text(f'<iframe src="{url}"></iframe>')
        page.get(f"http://localhost:{site.server_port}")
        site.shutdown()
    outcomes = page.execute_script(
        """
        const [url, corpus] = arguments;
        const body = JSON.stringify({ corpus, source: "phrases", text: "Planted here." });
        const headers = { "Content-Type": "application/json" };
        return Promise.allSettled([
            fetch(`${url}/api/state`).then((answer) => answer.json()),
            fetch(`${url}/api/own`, { method: "POST", body, headers }),
            fetch(`${url}/api/own`, { method: "POST", body, mode: "no-cors" }),
        ]).then((all) => all.map((one) => one.status));""",
        url,
        session.saved.id,
    )
    assert outcomes[:2] == ["rejected", "rejected"]
    assert session.saved.phrases == [TEXT]
    page.switch_to.frame(0)
    assert not page.find_elements("id", "primary")


def test_choose_the_language_in_the_page(page, spawn, corpus):
    page.visit(spawn("jogak", "record", corpus, "--port", 0).stdout.readline().split()[-1])
    page.press(Keys.ENTER)
    page.wait(lambda: page["sentence"].text)
    assert page["sentence"].get_attribute("lang") == "en"


def test_one_button_builds_the_voice_and_it_speaks(page, spawn, services, corpus_copy):
    flags = ("--port", 0, "--scheduler", services.scheduler)
    studio = spawn("jogak", "record", corpus_copy, *flags, env=services.environment)
    page.visit(studio.stdout.readline().split()[-1])
    page.wait(lambda: "rough" in page["build-status"].text)
    page["build"].click()
    page.wait(lambda: "Building, step" in page["build-status"].text)
    sentence = page["sentence"].text
    page["skip"].click()
    page.wait(lambda: page["sentence"].text != sentence)
    assert page["build-bar"].is_displayed()
    WebDriverWait(page, 600, 0.5).until(lambda _: not page["build-bar"].is_displayed())
    assert "Recordings used: 24" in page["build-status"].text, page["build-error"].text
    page["say-text"].send_keys("나무 아래에 누나가 있어요.", Keys.ENTER)
    assert WebDriverWait(page, 600, 0.2).until(Page.played)[0] > 1
