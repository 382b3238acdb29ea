"""Audio as recorders, phones, browsers and pipes leave it: read whole, or else named."""

import contextlib
import io
import socket
import struct
import sys
import tracemalloc

import numpy as np
import pytest
import soundfile

from jogak.storage.errors import InputError
from jogak.storage.formats.audio import decode_audio, decode_channels
from jogak.storage.formats.decoding.blocks import decode_blocks

av = pytest.importorskip("av")

RATE, SECONDS = 48000, 3


def speech(rate=RATE, pitch=200):
    """A glide that shows any delay, after a burst that makes an MP3's first frame a large one."""
    time = np.arange(rate * SECONDS) / rate
    burst = np.random.default_rng(0).normal(0, 0.1, len(time)) * (time < 0.1)
    return (0.3 * np.sin(2 * np.pi * pitch * time * (1 + time / 4)) + burst).astype(np.float32)


class Pipe:
    def __init__(self):
        self.data = io.BytesIO()
        self.write, self.getvalue = self.data.write, self.data.getvalue


def record(kind, codec, *, piped=False, tracks=None, video=False, rate=RATE, **options):
    file = Pipe() if piped else io.BytesIO()
    with av.open(file, "w", format=kind, container_options=options) as container:
        if video:
            picture = container.add_stream("mpeg4", 5, width=32, height=32)
        tracks = [speech(rate)] if tracks is None else tracks
        streams = [container.add_stream(codec, rate, layout="mono") for _ in tracks]
        for stream in streams:
            if codec == "libmp3lame":
                stream.codec_context.options = {"flags": "+qscale", "global_quality": "236"}
            elif codec in ("wmav2", "mp2"):
                stream.bit_rate = 96000
        for _ in range(5 * (SECONDS + 2) * video):  # it outlasts the sound
            container.mux(picture.encode(av.VideoFrame(32, 32)))
        for stream, samples in zip(streams, tracks, strict=True):
            frame = av.AudioFrame.from_ndarray(samples[None], "flt", "mono")
            frame.rate, frame.pts = rate, 0
            container.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()


def written(kind, samples=None, **options):
    samples = speech() if samples is None else samples
    soundfile.write(data := io.BytesIO(), samples, RATE, format=kind, **options)
    return data.getvalue()


def delay(data):
    """By how many seconds the sound is late. All of it must be there, and little else."""
    samples, rate = decode_audio(data, "take.wav")
    original = speech(rate)
    assert -0.001 < len(samples) / rate - SECONDS < 0.08
    size = 2 * len(original)
    lag = np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(original, size).conj()).argmax()
    ending = slice(len(original) - rate // 5, len(original) - rate // 50)
    assert np.corrcoef(samples[lag:][ending], original[ending])[0, 1] > 0.95
    return lag / rate


FRAGMENTS = {"movflags": "empty_moov", "frag_duration": "500000", "piped": True}
# Their structure shows a cut.
FRAMED = {
    **{kind: lambda kind=kind: written(kind) for kind in ("RF64", "W64", "AIFF", "AU", "CAF")},
    "big-endian WAV": lambda: written("WAV", endian="BIG"),
    "FLAC": lambda: written("FLAC"),
    "piped FLAC": lambda: record("flac", "flac", piped=True),
    "Ogg FLAC": lambda: record("ogg", "flac"),
    "MP3": lambda: record("mp3", "libmp3lame"),
    "M4A": lambda: record("ipod", "aac"),
    "lossless M4A": lambda: record("ipod", "alac"),
    "lossless CAF": lambda: record("caf", "alac"),
    "WebM": lambda: record("webm", "libopus"),
    "a browser's WebM": lambda: record("webm", "libopus", piped=True, live="1"),
    "MP4 video": lambda: record("mp4", "aac", video=True),
    "QuickTime video": lambda: record("mov", "pcm_s16le", video=True),
    "Matroska video": lambda: record("matroska", "flac", video=True),
    "AVI video": lambda: record("avi", "pcm_s16le", video=True),
    "WavPack": lambda: record("wv", "wavpack"),
}
# Nothing in them states the encoder's delay.
LATE = {
    "piped MP3": lambda: record("mp3", "libmp3lame", piped=True),
    "piped MP3 at 22 kHz": lambda: record("mp3", "libmp3lame", piped=True, rate=22050),
    "MP3 in WAV": lambda: record("wav", "libmp3lame"),
    "AAC": lambda: record("adts", "aac"),
    "a browser's MP4": lambda: record("mp4", "aac", **FRAGMENTS),
    "MPEG-TS": lambda: record("mpegts", "aac"),
    "MPEG-PS": lambda: record("mpeg", "mp2"),
    "FLV": lambda: record("flv", "aac"),
}
# Bare samples with no length, in which a cut cannot show.
PIPED = {
    "WAV": lambda: record("wav", "pcm_s16le", piped=True),
    "RF64": lambda: record("wav", "pcm_s16le", piped=True, rf64="always"),
    "W64": lambda: record("w64", "pcm_s16le", piped=True),
    "AIFF": lambda: record("aiff", "pcm_s16be", piped=True),
    "AU": lambda: record("au", "pcm_s16be", piped=True),
    "CAF": lambda: record("caf", "pcm_s16be", piped=True),
}


@pytest.mark.parametrize("kind", FRAMED)
def test_it_is_whole_and_starts_on_time(kind):
    assert delay(FRAMED[kind]()) < 0.0005


@pytest.mark.parametrize("kind", LATE)
def test_it_is_whole(kind):
    assert delay(LATE[kind]()) < 0.06


@pytest.mark.parametrize("kind", PIPED)
def test_a_header_written_to_a_pipe(kind):
    assert delay(PIPED[kind]()) == 0


@pytest.mark.parametrize("kind", [*FRAMED, *LATE, "WMA"])
def test_a_cut_is_named(kind):
    data = (FRAMED | LATE).get(kind, lambda: record("asf", "wmav2"))()
    decode_audio(data, "take")
    for share in (0.31, 0.5, 0.77, 0.9):
        with pytest.raises(InputError, match=r"take is (corrupt or )?truncated"):
            decode_audio(data[: int(len(data) * share) | 1], "take")


@pytest.mark.parametrize("declared", [0, 4096, 96000])
@pytest.mark.parametrize("silence", [0, 50000])
def test_a_wav_whose_recorder_never_finished_the_header(declared, silence):
    whole = written("WAV", np.concatenate([np.zeros(silence), speech()]))
    data = bytearray(whole)
    data[4:8], data[40:44] = struct.pack("<I", declared + 36), struct.pack("<I", declared)
    np.testing.assert_array_equal(decode_audio(bytes(data), "a")[0], decode_audio(whole, "a")[0])


@pytest.mark.parametrize(
    "extra", [b"LIST\0\x10\0\0" + b"x" * 4096, b"ID3\3\0" + b"x" * 4096, bytes(4096), b"junk"]
)
def test_what_follows_a_wavs_samples_is_not_heard(extra):
    assert len(decode_audio(written("WAV") + extra, "a")[0]) == RATE * SECONDS


def test_tags_around_an_mp3_are_not_frames():
    cover = LATE["piped MP3 at 22 kHz"]()[-16000:]
    tag = b"ID3\3\0\0" + bytes([0, 0, len(cover) >> 7, len(cover) & 127]) + cover
    for data in (written("MP3"), record("mp3", "libmp3lame", piped=True, id3v2_version="0")):
        assert delay(tag + data + b"TAG".ljust(128)) == delay(data)


@pytest.mark.parametrize("kind", [("mp3", "libmp3lame"), ("ogg", "libopus"), ("adts", "aac")])
def test_files_joined_end_to_end(kind):
    samples, rate = decode_audio(record(*kind) + record(*kind), "a")
    assert 0 <= len(samples) / rate - 2 * SECONDS < 0.1


def test_joined_wav_files_are_named():
    with pytest.raises(InputError, match="several files joined"):
        decode_audio(written("WAV") * 2, "a")


def test_a_stream_that_changes_its_rate():
    samples, rate = decode_audio(record("adts", "aac") + record("adts", "aac", rate=24000), "a")
    assert (rate, len(samples) / rate) == (RATE, pytest.approx(2 * SECONDS, abs=0.15))


def test_the_first_track_with_sound_is_used():
    tracks = [0 * speech(), speech(), speech(pitch=700)]
    assert delay(record("mp4", "aac", video=True, tracks=tracks)) == 0
    with pytest.raises(InputError, match="has no sound"):
        decode_audio(record("mp4", "aac", video=True, tracks=[]), "a")


def test_channels_keep_their_places():
    stereo = np.stack([speech(), speech(pitch=700)], axis=1)
    with av.open(io.BytesIO(written("WAV", stereo))) as original:
        file = io.BytesIO()
        with av.open(file, "w", format="matroska") as copy:
            stream = copy.add_stream("alac", RATE, layout="stereo")
            for frame in [*original.decode(audio=0), None]:
                copy.mux(stream.encode(frame))
    np.testing.assert_allclose(decode_channels(file.getvalue(), "a")[0], stereo, atol=1e-4)


def test_a_file_cannot_lead_to_another(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.aac").write_bytes(record("adts", "aac"))
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        url = f"http://127.0.0.1:{server.getsockname()[1]}/other.aac"
        for target in ("other.aac", tmp_path / "other.aac", url):
            for text in (
                f"ffconcat version 1.0\nfile {target}\n",
                f"#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\n{target}\n#EXT-X-ENDLIST\n",
            ):
                with pytest.raises(InputError, match=r"list\.m3u8 is corrupt, or is not audio"):
                    decode_audio(text.encode(), "list.m3u8")
        with pytest.raises(BlockingIOError):
            server.accept()


def test_without_pyav_a_file_is_whole_or_named(monkeypatch):
    whole = [LATE["piped MP3"](), FRAMED["piped FLAC"](), PIPED["RF64"]()]
    named = [FRAMED[kind]() for kind in ("M4A", "WebM", "Ogg FLAC")] + [FRAMED["MP3"]() * 2]
    monkeypatch.setitem(sys.modules, "av", None)
    assert all(delay(data) < 0.06 for data in whole)
    for data in named:
        with pytest.raises(InputError, match=r"take is .*, which needs PyAV.*\[media\]"):
            decode_audio(data, "take")


@pytest.mark.parametrize("kind", [*FRAMED, *LATE])
def test_damage_raises_nothing_but_an_input_error(kind):
    data, random = (FRAMED | LATE)[kind](), np.random.default_rng(1)
    for reach in (60, 60, 200, 600, len(data)):
        damaged = np.frombuffer(data, np.uint8).copy()
        damaged[random.integers(reach, size=4)] = random.integers(256, size=4)
        with contextlib.suppress(InputError):
            assert np.isfinite(decode_audio(damaged.tobytes(), "a")[0]).all()


@pytest.mark.parametrize("kind", [("wav", "pcm_s16le"), ("matroska", "flac")])
def test_blocks_of_a_file_on_disk_are_never_all_in_memory(tmp_path, kind):
    long = np.tile(speech(), 80)
    (tmp_path / "long").write_bytes(record(*kind, tracks=[long]))
    with open(tmp_path / "long", "rb") as file:
        tracemalloc.start()
        frames = sum(len(block.samples) for block in decode_blocks(file, "long"))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert frames == len(long)
    assert peak < long.nbytes / 2
