from types import SimpleNamespace

import numpy as np

from jogak.server.explaining import show_recording


class OneRecording:
    ids = ("a",)

    def __getitem__(self, number):
        return SimpleNamespace(samples=np.zeros(160, np.int16), f0=np.zeros(2))

    def describe(self, number, column):
        return "我们#1走吧#4。"


def test_a_recording_is_shown_without_its_break_marks():
    engine = SimpleNamespace(recordings=OneRecording(), sample_rate=16_000)
    assert show_recording(engine, "a")["text"] == "我们走吧。"
