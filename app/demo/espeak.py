"""eSpeak NG, which reads the English and Korean corpora."""

import ctypes
from functools import cache, lru_cache

import numpy as np

from jogak.storage.arrays import Floats
from jogak.storage.errors import InputError, JogakError

CREDIT = "This voice is robotic because its source is: eSpeak NG (GPL 3.0) read the corpus."

_SYNCHRONOUS, _UTF8, _END_PAUSE, _RATE_PARAMETER = 2, 1, 0x1000, 1
_WORDS_A_MINUTE = 150
_Callback = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.c_void_p
)


def speak(text: str, voice: str) -> tuple[Floats, int]:
    """Samples and their rate. `voice` is eSpeak's name for it."""
    library, rate = _load()
    _choose(voice)
    blocks = [bytes(rate // 10 * 2)]

    def collect(samples: int, count: int, _events: int) -> int:
        blocks.append(ctypes.string_at(samples, 2 * count) if count > 0 else b"")
        return 0

    callback = _Callback(collect)
    library.espeak_SetSynthCallback(callback)
    data = text.encode() + b"\0"
    size = ctypes.c_size_t(len(data))
    if library.espeak_Synth(data, size, 0, 1, 0, _UTF8 | _END_PAUSE, None, None):
        raise JogakError(f"eSpeak NG could not speak '{text}'.")
    return np.frombuffer(b"".join(blocks), np.int16) / np.float32(32_768), rate


@cache
def _load() -> tuple[ctypes.CDLL, int]:
    try:
        import espeakng_loader
    except ImportError as error:
        raise InputError(
            'This demo needs eSpeak NG. In Jogak\'s folder, run: pip install ".[demo]"'
        ) from error
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    rate = library.espeak_Initialize(_SYNCHRONOUS, 0, espeakng_loader.get_data_path().encode(), 0)
    if rate <= 0:
        raise JogakError("eSpeak NG could not start. Reinstall espeakng-loader.")
    return library, rate


@lru_cache(maxsize=1)  # the library has one voice at a time
def _choose(voice: str) -> None:
    library, _ = _load()
    if library.espeak_SetVoiceByName(voice.encode()):
        raise JogakError(f"eSpeak NG has no voice '{voice}'. Reinstall espeakng-loader.")
    library.espeak_SetParameter(_RATE_PARAMETER, _WORDS_A_MINUTE, 0)
