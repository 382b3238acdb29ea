import tracemalloc

import fsspec
import numpy as np
import pytest
import scipy.signal
import soundfile
import soxr

from jogak.storage.errors import InputError
from jogak.storage.formats import long_audio
from jogak.storage.formats.audio import decode_channels
from jogak.storage.formats.decoding import blocks
from jogak.storage.formats.long_audio import audio_seconds, read_spans, stream_audio

RATE, SECONDS = 16_000, 6
SPANS = [(0.7, 1.3), (1.2, 3.00003), (1.25, 1.3), (5.5, 9.0)]


@pytest.fixture(params=["wav", "flac", "mp3", "ogg", "m4b", "webm"])
def recording(request, tmp_path, monkeypatch):
    path = tmp_path / f"a.{request.param}"
    samples = np.random.default_rng(0).uniform(-0.3, 0.3, RATE * SECONDS).astype(np.float32)
    monkeypatch.setattr(blocks, "BLOCK_SAMPLES", 10_000)
    if request.param in ("m4b", "webm"):
        av = pytest.importorskip("av")
        monkeypatch.setattr("jogak.storage.formats.decoding.media.BLOCK_SAMPLES", 10_000)
        with av.open(str(path), "w") as container:
            codec = "aac" if request.param == "m4b" else "libopus"
            stream = container.add_stream(codec, RATE, layout="mono")
            frame = av.AudioFrame.from_ndarray(samples[None], "flt", "mono")
            frame.rate = RATE
            container.mux(stream.encode(frame) + stream.encode(None))
    else:
        soundfile.write(path, samples, RATE)
    return str(path), *decode_channels(path.read_bytes(), "a")


def test_spans_are_the_samples_of_the_whole_file(recording):
    path, whole, rate = recording
    assert audio_seconds(path) == pytest.approx(SECONDS, abs=0.2)
    for (start, end), (channels, found) in zip(SPANS, read_spans(path, SPANS), strict=True):
        assert found == rate
        np.testing.assert_array_equal(channels, whole[round(start * rate) : round(end * rate)])


def test_a_stream_has_no_seams(recording):
    path, whole, rate = recording
    part = np.concatenate([samples for samples, _ in stream_audio(path, 8000, end=5)])
    np.testing.assert_allclose(part, soxr.resample(whole[: 5 * rate, 0], rate, 8000), atol=1e-5)


@pytest.mark.parametrize("start", [0.5, 4])
def test_a_stream_starts_where_it_is_asked_to(recording, start):
    path, whole, rate = recording
    part = np.concatenate([samples for samples, _ in stream_audio(path, start=start, end=5)])
    assert len(part) == (5 - start) * rate
    found = scipy.signal.correlate(whole[:, 0], part, "valid").argmax()
    assert found / rate == pytest.approx(start, abs=0.04)
    assert list(stream_audio(path, start=7)) == []


def test_a_url_is_read_in_parts(recording):
    path, whole, _ = recording
    fsspec.filesystem("memory").put_file(path, url := f"memory://{path}")
    np.testing.assert_array_equal(np.concatenate([s for s, _ in stream_audio(url)]), whole[:, 0])


def test_an_hour_is_never_held_whole(tmp_path, monkeypatch):
    with soundfile.SoundFile(path := str(tmp_path / "a.wav"), "w", 4000, 1) as file:
        file.write(np.zeros(4000 * 3600, np.int16))
    monkeypatch.setattr(blocks, "BLOCK_SAMPLES", 50_000)
    tracemalloc.start()
    try:
        assert sum(len(samples) for samples, _ in stream_audio(path)) == 4000 * 3600
        assert [len(c) for c, _ in read_spans(path, [(0, 1), (3599, 3600)])] == [4000, 4000]
        assert tracemalloc.get_traced_memory()[1] < 3_000_000  # a tenth of the file
    finally:
        tracemalloc.stop()
    with pytest.raises(InputError, match="ends before"):
        list(read_spans(path, [(4000, 4001)]))
    monkeypatch.setattr(long_audio, "MAX_SECONDS", 1800)
    with pytest.raises(InputError, match=r"longer than 0\.5 hours"):
        audio_seconds(path)
