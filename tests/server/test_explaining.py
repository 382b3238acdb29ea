from types import SimpleNamespace

import numpy as np

from jogak.server.explaining import show_recording


class OneRecording:
    def column(self, name):
        return ["a"]

    def origin(self, number):
        return "a", 0.0

    def __getitem__(self, number):
        return SimpleNamespace(samples=np.zeros(160, np.int16), f0=np.zeros(2))

    def describe(self, number, column):
        return "我们#1走吧#4。"


def test_a_recording_is_shown_without_its_break_marks():
    engine = SimpleNamespace(recordings=OneRecording(), sample_rate=16_000)
    assert show_recording(engine, "a")["text"] == "我们走吧。"


def test_markdown_and_wrapped_lines_are_explained_as_the_plain_text(client):
    def words(text, **fields):
        return client.post("/page/explain", json={"input": text, **fields}).json()["words"]

    marked = "- **내일** [아침](https://a.example/1)에\n  다시"
    assert words(marked, join_lines=True) == words("내일 아침에 다시")
    assert words(marked) == words("내일 아침에\n다시") != words("내일 아침에 다시")
