"""What a speech recogniser hears."""

import logging
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
import soxr

from jogak.storage.arrays import Floats
from jogak.storage.errors import InputError
from jogak.storage.formats.audio import frame_levels
from jogak.storage.formats.cues import Cue
from jogak.tasks.features.whisper_models import model_folder, unloadable

VERSION = 2  # raised whenever `transcribe` hears something else
DEFAULT_RECOGNISER = "openai/whisper-small"

_RATE = 16_000
_WINDOW = 29 * _RATE  # Whisper costs the same for any length up to 30 s
_MOST_TOKENS = 200
_LANGUAGES = ("en", "ko", "zh", "ja")
# Whisper goes on as the text before began. Without one, it leaves these unpunctuated.
_PROMPTS = {"zh": "好，我们开始吧。大家听得见吗？", "ja": "では、始めます。皆さん、聞こえますか？"}
_PAUSE_MS, _MARGIN_MS, _LONGEST_PHRASE = 200, 200, 15.0
_WORD_END = 0.1  # seconds
_SENTENCE_GAP = 0.3  # seconds between the margins of two phrases that end a cue anyway
_PUNCTUATED = re.compile(r"[.!?,;:…。！？，、；：][\"'’”」』]?$")
_LOOPING = 2.4  # times that a text compresses; as in Whisper's paper (Radford et al., 2022)
_UNSURE = -1.0  # mean log probability of a token; the same
_UNHEARD = _RATE  # samples of a phrase without words that are worth another try


class _Phrase(NamedTuple):
    start: int
    end: int


def require_recogniser() -> None:
    if not find_spec("faster_whisper"):
        raise InputError(
            'Recognition needs faster-whisper. In Jogak\'s folder, run: pip install ".[asr]"'
        )


def prepare_recogniser(model: str) -> str:
    """Download and convert a model if need be. The result is its folder on this machine."""
    require_recogniser()
    return model_folder(model)


def recognise(samples: Floats, rate: int, language: str, model: str) -> str:
    """What a Whisper model hears in one sentence."""
    segments, _ = _load(model, language).transcribe(
        _prepared(samples, rate),
        language=language,
        beam_size=1,
        temperature=0,
        max_new_tokens=_MOST_TOKENS,
        without_timestamps=True,
        no_speech_threshold=None,
    )
    return "".join(segment.text for segment in segments).strip()


def transcribe(samples: Floats, rate: int, language: str, model: str) -> list[Cue]:
    """The speech in some minutes of sound, as cues that begin and end at pauses.

    Only speech reaches Whisper, which makes words up for silence and music. Numbers may come as
    digits: forbidden those, it misspells them or loops.
    """
    whisper, audio = _load(model, language), _prepared(samples, rate)
    phrases = _phrases(audio)
    heard = _hear(whisper, audio, phrases, language, _WINDOW)
    # Whisper passes over a sentence, or loops, less often in other company.
    missed = [p for p in phrases if p not in heard and p.end - p.start > _UNHEARD]
    heard |= _hear(whisper, audio, missed, language, _WINDOW // 2)
    cues: list[Cue] = []
    for phrase in sorted(heard):
        cue = Cue(phrase.start / _RATE, phrase.end / _RATE, heard[phrase])
        last = cues[-1] if cues else None
        is_near = last and cue.start - last.end < _SENTENCE_GAP
        is_short = last and cue.end - last.start < _LONGEST_PHRASE
        if last and is_near and is_short and not _PUNCTUATED.search(last.text):
            cues[-1] = Cue(last.start, cue.end, last.text + cue.text)
        else:
            cues.append(cue)
    return [cue._replace(text=cue.text.strip()) for cue in cues]


def detect_language(samples: Floats, rate: int, model: str) -> str:
    """Which of Jogak's languages is spoken, by the first half minute of speech."""
    whisper, audio = _load(model, "en"), _prepared(samples, rate)
    if not whisper.model.is_multilingual:
        return "en"
    window = next(_windows(_phrases(audio), _WINDOW), [_Phrase(0, _WINDOW)])
    best, sureness, chances = whisper.detect_language(_packed(audio, window))
    if best not in _LANGUAGES and sureness > 0.9:
        raise InputError(
            f"The recording seems to be in the language '{best}', which Jogak does not speak. "
            "If that is wrong, give --language."
        )
    return str(max(_LANGUAGES, key=dict(chances).__getitem__))


def _prepared(samples: Floats, rate: int) -> Floats:
    audio: Floats = soxr.resample(np.asarray(samples, np.float32), rate, _RATE)
    peak = float(np.abs(audio).max(initial=0))
    return audio * np.float32(0.5 / max(peak, 0.01)) if peak < 0.5 else audio


def _phrases(audio: Floats) -> list[_Phrase]:
    from faster_whisper.vad import get_speech_timestamps

    found = get_speech_timestamps(
        audio,
        min_silence_duration_ms=_PAUSE_MS,
        speech_pad_ms=_MARGIN_MS,
        max_speech_duration_s=_LONGEST_PHRASE,
    )
    phrases = [_Phrase(int(span["start"]), int(span["end"])) for span in found]
    levels = (frame_levels(audio[start:end].astype(np.float32), _RATE) for start, end in phrases)
    # The detector takes a little of any steady noise for speech.
    return [p for p, level in zip(phrases, levels, strict=True) if level.max() > 2 * level.min()]


def _windows(phrases: Sequence[_Phrase], size: int) -> Iterator[list[_Phrase]]:
    window: list[_Phrase] = []
    for phrase in phrases:
        if window and sum(end - start for start, end in (*window, phrase)) > size:
            yield window
            window = []
        window.append(phrase)
    if window:
        yield window


def _packed(audio: Floats, window: Sequence[_Phrase]) -> Floats:
    return np.concatenate([audio[start:end] for start, end in window])


def _hear(
    whisper: Any, audio: Floats, phrases: Sequence[_Phrase], language: str, size: int
) -> dict[_Phrase, str]:
    """The words of each phrase that has any."""
    from faster_whisper import BatchedInferencePipeline

    heard: dict[_Phrase, str] = {}
    for window in _windows(phrases, size):
        edges = np.cumsum([0, *(end - start for start, end in window)]) / _RATE
        segments, _ = BatchedInferencePipeline(whisper).transcribe(
            _packed(audio, window),
            language=language,
            initial_prompt=_PROMPTS.get(language),
            beam_size=1,
            clip_timestamps=[{"start": 0, "end": edges[-1]}],
            word_timestamps=True,
        )
        for segment in segments:
            is_sound = segment.compression_ratio < _LOOPING and segment.avg_logprob > _UNSURE
            for word in segment.words if is_sound else ():
                # A word's time takes in the pause before it, so its end says more than its start.
                time = max(word.end - _WORD_END, (word.start + word.end) / 2)
                phrase = window[int(np.searchsorted(edges[1:-1], time))]
                heard[phrase] = heard.get(phrase, "") + word.word
    return {phrase: text for phrase, text in heard.items() if any(map(str.isalnum, text))}


def _load(model: str, language: str) -> Any:
    whisper = _open(model)
    if language != "en" and not whisper.model.is_multilingual:
        raise InputError(f"The recogniser '{model}' knows only English. Give a multilingual one.")
    return whisper


@lru_cache(maxsize=1)
def _open(model: str) -> Any:
    folder = prepare_recogniser(model)
    from faster_whisper import WhisperModel

    logging.getLogger("faster_whisper").setLevel(logging.ERROR)
    try:
        return WhisperModel(folder, device="cpu", compute_type="int8", cpu_threads=1)
    except (RuntimeError, ValueError) as error:
        raise unloadable(model, error) from error
