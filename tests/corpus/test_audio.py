import io
import struct

import numpy as np
import pytest
import soundfile

from jogak.storage.errors import InputError
from jogak.storage.formats.audio import decode_audio


def tone(rate=16000, seconds=1.0):
    time = np.arange(int(rate * seconds)) / rate
    return 0.5 * np.sin(2 * np.pi * 220 * time) * np.sin(np.pi * time / seconds)


def encode(samples, rate=16000, kind="WAV", subtype=None):
    soundfile.write(data := io.BytesIO(), samples, rate, subtype, format=kind)
    return data.getvalue()


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize(
    ("kind", "subtype", "rate"),
    [
        ("WAV", "PCM_U8", 8000),
        ("WAV", "PCM_16", 22050),
        ("WAVEX", "PCM_24", 96000),
        ("WAV", "PCM_32", 44100),
        ("WAV", "FLOAT", 48000),
        ("FLAC", "PCM_24", 32000),
        ("MP3", None, 44100),
        ("OGG", "VORBIS", 24000),
        ("OGG", "OPUS", 48000),
    ],
)
def test_formats(kind, subtype, rate, channels):
    data = encode(np.tile(tone(rate)[:, None], channels), rate, kind, subtype)
    samples, found = decode_audio(data, "a")
    assert (found, samples.dtype, samples.shape) == (rate, np.float32, (rate,))
    assert np.std(samples - tone(rate)) < 0.01


@pytest.mark.parametrize("gains", [(1, -1), (0, 1), (0, 0, 1, 0, 0, 0)])
def test_channels_that_cancel_or_are_empty_lose_nothing(gains):
    samples, _ = decode_audio(encode(np.outer(tone(), gains)), "a")
    np.testing.assert_allclose(abs(samples), abs(tone()), atol=1e-3)


@pytest.mark.parametrize(("gain", "peak"), [(0.005, 0.0025), (60000, 1)])
def test_levels(gain, peak):
    samples, _ = decode_audio(encode(tone() * gain, subtype="FLOAT"), "a")
    assert abs(samples).max() == pytest.approx(peak, rel=0.01)


def test_a_few_nans_are_repaired():
    damaged = tone()
    damaged[[5, 900]] = np.nan, np.inf
    samples, _ = decode_audio(encode(damaged, subtype="FLOAT"), "a")
    np.testing.assert_allclose(samples, np.nan_to_num(damaged, posinf=0), atol=1e-6)


def test_a_wav_written_to_a_pipe_has_no_length():
    data = bytearray(encode(tone()))
    data[4:8] = data[40:44] = struct.pack("<I", 0xFFFFFFFF)
    assert len(decode_audio(bytes(data), "a")[0]) == 16000


@pytest.mark.parametrize("kind", ["WAV", "FLAC", "MP3", "OGG"])
def test_truncated(kind):
    noisy = tone(seconds=4) + np.random.default_rng(0).normal(0, 0.05, 64000)
    data = encode(noisy, kind=kind)
    with pytest.raises(InputError, match=r"take\.x is (truncated|corrupt)"):
        decode_audio(data[: len(data) * 2 // 3], "take.x")


BAD = {
    "is empty": lambda: b"",
    "is empty.": lambda: encode(np.zeros(0)),
    "is corrupt": lambda: b"RIFF and nothing else",
    "is corrupt: it has NaN": lambda: encode(np.full(16000, np.nan), subtype="FLOAT"),
    "is a Git LFS pointer": lambda: b"version https://git-lfs.github.com/spec/v1",
    "is silent": lambda: encode(np.full(16000, 0.2)),
    "is silent.": lambda: encode(np.random.default_rng(0).normal(0, 0.001, 16000)),
    "is too short": lambda: encode(tone(seconds=0.01)),
    "is longer than 15 minutes": lambda: encode(np.zeros(8000 * 901, np.int16), 8000, "FLAC"),
    "has a sample rate of 10 Hz": lambda: encode(tone(), 10),
}


@pytest.mark.parametrize("cause", BAD)
def test_unusable_audio_is_named(cause):
    with pytest.raises(InputError, match=f"take.wav {cause}"):
        decode_audio(BAD[cause](), "take.wav")
