"""Pictures of an alignment: waveform, spectrogram, spectral variation and boundaries."""

import io
import math
from importlib.util import find_spec

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Floats, Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.audio import read_audio
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation.alignment import Alignment, AnalysedUtterance
from jogak.tasks.segmentation.cues import Cues

_PAGE: Seconds = 12.0
_INCHES_A_SECOND = 3.5
_RATE = 16_000
_WINDOW = 96  # 6 ms: a wide-band spectrogram, which shows formants and bursts
_RANGE_DB = 65.0
_LOW_CONFIDENCE = 0.5


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError('Plots need matplotlib. In Jogak\'s folder, run: pip install ".[plot]"')


def write_plots(
    utterance: AnalysedUtterance, alignment: Alignment, audio: Location, folder: Location
) -> None:
    """`ID.png`, followed by `ID.2.png` and so on where a recording is too long for one picture."""
    require_matplotlib()
    import soxr

    samples, rate = read_audio(audio)
    samples = soxr.resample(samples, rate, _RATE)
    variation, seconds = Cues(utterance).variation, utterance.features.seconds
    pages = math.ceil(seconds / _PAGE)
    for page in range(pages):
        span = (seconds * page / pages, seconds * (page + 1) / pages)
        name = f"{utterance.id}.{page + 1}.png" if page else f"{utterance.id}.png"
        files.write_bytes(files.join(folder, name), _draw(samples, variation, alignment, *span))


def _draw(
    samples: Floats, variation: Floats, alignment: Alignment, start: Seconds, end: Seconds
) -> bytes:
    from matplotlib.figure import Figure

    width = max(6.0, _INCHES_A_SECOND * (end - start))
    figure = Figure(figsize=(width, 6.5))
    figure.subplots_adjust(
        left=0.75 / width, right=1 - 0.15 / width, top=0.95, bottom=0.08, hspace=0.08
    )
    waveform, spectrogram, change = figure.subplots(3, sharex=True, height_ratios=(2, 4, 1.5))

    piece = samples[round(start * _RATE) : round(end * _RATE)]
    waveform.plot(start + np.arange(len(piece)) / _RATE, piece, color="black", linewidth=0.4)
    waveform.set_ylabel("Waveform")
    decibels = _spectrogram(piece)
    spectrogram.imshow(
        decibels,
        origin="lower",
        aspect="auto",
        cmap="gray_r",
        vmin=decibels.max() - _RANGE_DB,
        extent=(start, end, 0, _RATE / 2000),
    )
    spectrogram.set_ylabel("Frequency (kHz)")
    shown = np.arange(round(start / HOP), min(round(end / HOP) + 1, len(variation)))
    change.plot(shown * HOP, variation[shown], color="black", linewidth=0.8)
    change.set(ylabel="Spectral\nvariation", xlabel="Time (s)", xlim=(start, end), ylim=(0, 1))

    visible = np.flatnonzero((alignment.ends > start) & (alignment.starts < end))
    edges = np.union1d(alignment.starts[visible], alignment.ends[visible])
    for axes in (waveform, spectrogram, change):
        axes.vlines(edges, 0, 1, "tab:blue", linewidth=0.7, transform=axes.get_xaxis_transform())
    for number in visible:
        first, last = max(alignment.starts[number], start), min(alignment.ends[number], end)
        if alignment.confidence[number] < _LOW_CONFIDENCE:
            waveform.axvspan(first, last, color="tab:orange", alpha=0.35, linewidth=0)
        # Phone symbols need no font beyond matplotlib's own, as Hangul and hanzi would.
        label = alignment.reading.phones[number]
        transform = waveform.get_xaxis_transform()
        waveform.text((first + last) / 2, 1.04, label, ha="center", size=9, transform=transform)
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=100)
    return picture.getvalue()


def _spectrogram(samples: Floats) -> Floats:
    emphasised = np.pad(samples[1:] - 0.95 * samples[:-1], _WINDOW // 2 + 1)
    windows = np.lib.stride_tricks.sliding_window_view(emphasised, _WINDOW)[:: _WINDOW // 3]
    spectra = np.fft.rfft(windows * np.hanning(_WINDOW), 4 * _WINDOW)
    return np.asarray(20 * np.log10(np.abs(spectra).T + 1e-9))
