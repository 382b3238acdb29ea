"""What a speech recogniser hears."""

from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import soxr

from jogak.storage.arrays import Floats
from jogak.storage.errors import InputError

DEFAULT_RECOGNISER = "openai/whisper-small"

_RATE = 16_000
_MOST_TOKENS = 200


def require_recogniser() -> None:
    if not (find_spec("torch") and find_spec("transformers")):
        raise InputError(
            "Recognition needs torch and transformers. In Jogak's folder, run: "
            'pip install ".[asr]"'
        )


def recognise(samples: Floats, rate: int, language: str, model: str) -> str:
    """What a Whisper model hears in one sentence."""
    processor, network = _load(model)
    audio = soxr.resample(samples, rate, _RATE)
    features = processor(audio, sampling_rate=_RATE, return_tensors="pt").input_features
    tokens = network.generate(
        features, language=language, task="transcribe", max_new_tokens=_MOST_TOKENS
    )
    return str(processor.batch_decode(tokens, skip_special_tokens=True)[0]).strip()


@lru_cache(maxsize=1)
def _load(model: str) -> tuple[Any, Any]:
    require_recogniser()
    transformers = import_module("transformers")
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    try:
        return (
            transformers.WhisperProcessor.from_pretrained(model),
            transformers.WhisperForConditionalGeneration.from_pretrained(model).eval(),
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"The recogniser '{model}' could not be loaded. Give the folder or Hugging Face name "
            f"of a Whisper model. ({str(error).splitlines()[0]})"
        ) from error
