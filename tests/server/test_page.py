"""The listening page, in Chromium."""

import os
import re
import shutil
from importlib.resources import files

import pyarrow as pa
import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.support.wait import WebDriverWait

from jogak.storage.voice import snapshots
from jogak.tasks.text.detection import LANGUAGE_NAMES, detect_language

TEXT = "나무 아래에 누나가 있어요."
MARKUP = '<img src="x" onerror="document.title=1">'
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --no-proxy-server --window-size=1200,1000"
)
# Notes the length of every sound that is started.
LISTENER = """
    window.played = [];
    const start = AudioBufferSourceNode.prototype.start;
    AudioBufferSourceNode.prototype.start = function () {
        played.push(this.buffer.duration);
        start.call(this);
    };
"""


class Page:
    def __init__(self, driver):
        self.driver = driver

    def __getitem__(self, name):
        return self.driver.find_element("id", name)

    def open(self, client):
        self.driver.get_log("browser")
        self.driver.get(str(client.base_url))
        self.driver.execute_script(LISTENER)

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def press(self, *keys):
        for key in keys:
            self.driver.switch_to.active_element.send_keys(key)

    def wait(self, condition):
        WebDriverWait(self.driver, 120, 0.05).until(lambda _: condition())

    def speak(self, text):
        self.wait(self["speak"].is_enabled)
        self["text"].clear()
        self["text"].send_keys(text, Keys.CONTROL, Keys.ENTER)

    @property
    def played(self):
        return self.driver.execute_script("return played")


@pytest.fixture(scope="module")
def page():
    browser, program = shutil.which("chromium"), shutil.which("chromedriver")
    if not (browser and program):
        pytest.skip("chromium and chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in FLAGS.split() + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(program)) as driver:
        yield Page(driver)


def test_speak_then_hear_a_unit_in_its_recording(page, client):
    expected = client.post("/page/explain", json={"input": TEXT}).json()
    page.open(client)
    page.speak(TEXT)
    page.wait(lambda: page.played)
    assert page.played[0] > expected["words"][-1]["end"]
    assert [word.text for word in page.all(".word")] == TEXT.rstrip(".").split()
    assert len(page.all(".unit")) == len(expected["units"])
    assert len(page.all(".join")) == len(expected["joins"]) > 0
    assert all(page.all(curve)[0].size["height"] > 20 for curve in (".wave", ".pitch"))

    unit = expected["units"][2]
    page.all(".unit")[2].click()
    page.wait(lambda: len(page.played) == 2)
    assert (page["recording"].text, page["ban"].text) == (unit["recording"], unit["ban"])
    page["play-unit"].click()
    page["play-recording"].click()
    _, in_context, alone, whole = page.played
    assert alone == pytest.approx(unit["recording_end"] - unit["recording_start"], abs=0.001)
    assert alone < in_context < whole
    page["copy"].click()
    page.wait(lambda: page["copy"].text == "Copied")
    page["text"].clear()
    page["text"].send_keys(Keys.CONTROL, "v")
    assert page["text"].get_property("value") == unit["ban"]

    loaded = page.driver.execute_script("return performance.getEntriesByType('resource')")
    assert loaded and all(entry["name"].startswith(str(client.base_url)) for entry in loaded)
    assert page.driver.get_log("browser") == []


def test_by_keyboard_alone_with_a_key(page, serve, built_voice):
    page.open(serve(built_voice, api_key="dummy"))
    page.wait(page["key"].is_displayed)
    page.press("wrong", Keys.ENTER)
    page.wait(lambda: "not this server's key" in page["error"].text)
    page.press(Keys.CONTROL + "a", "dummy", Keys.ENTER)
    page.wait(page["speak"].is_enabled)
    page.press(*[Keys.TAB] * 4, Keys.ENTER)
    page.wait(lambda: page.played)
    page.press(*[Keys.TAB] * 3, Keys.RIGHT, Keys.RIGHT, Keys.LEFT, Keys.ENTER)
    page.wait(page["source"].is_displayed)
    assert page.all('.unit[aria-pressed="true"]') == [page.all(".unit")[1]]
    page.press(Keys.TAB)
    assert page.driver.switch_to.active_element == page["play-unit"]


def test_users_text_stays_text(page, serve, folder, publish):
    snapshot = snapshots.open_snapshot(str(folder))
    stored = []
    for file in snapshot.manifest.files_of("utterances"):
        table = snapshot.read(file.path)
        for column in ("id", "recording", "text"):
            marked = pa.array([MARKUP + value for value in table[column].to_pylist()])
            table = table.set_column(table.column_names.index(column), column, marked)
        stored.append(snapshots.store(str(folder), "tables/utterances", table))
    publish(sharded_tables={**snapshot.manifest.sharded_tables, "utterances": tuple(stored)})
    page.open(serve(folder.rename(folder.with_name(MARKUP))))

    page.speak(f'{TEXT} `<img src="x">`今天我们很高兴。')
    page.wait(page["speech"].is_displayed)
    assert '<img src="x">' in page["warnings"].text
    page.all(".unit")[0].click()
    page.wait(page["source"].is_displayed)
    assert all(MARKUP in page[name].text for name in ("voice", "recording", "transcript", "ban"))
    page.speak("<speak><img/></speak>")
    page.wait(lambda: "line 1, <img>" in page["error"].text)
    assert page.all("img") == [] and page.driver.title == "Jogak"


def test_every_language_has_a_name_and_a_sample_in_that_language():
    script = (files("jogak.server") / "static" / "main.js").read_text("utf-8")
    rows = re.findall(r'^  (\w+): \["(\w+)", "(.+)"\],$', script, re.MULTILINE)
    assert {code: name for code, name, _ in rows} == LANGUAGE_NAMES
    assert all(detect_language([sample]) == code for code, _, sample in rows)
