"""Two quick models that stand in for listeners while weights are tuned.

They need torch, transformers and distillmos, which Jogak itself does not use.
"""

import contextlib
import sys
import types
from collections.abc import Sequence
from importlib import import_module

import numpy as np
import soxr

from jogak import Speech
from jogak.storage.arrays import Floats

RATE = 16_000
_MOS_WINDOW = 122_880
_WHISPER_WINDOW = 29 * RATE


class Listeners:
    def __init__(self, language: str) -> None:
        # distillmos imports torchaudio for its own command line only.
        sys.modules["torchaudio"] = types.ModuleType("torchaudio")
        self._torch = torch = import_module("torch")
        torch.set_num_threads(1)
        with contextlib.redirect_stdout(sys.stderr):
            rater = import_module("distillmos").ConvTransformerSQAModel().eval()
        del sys.modules["torchaudio"]
        self._rater = rater.to(memory_format=torch.channels_last)
        transformers, name = import_module("transformers"), "openai/whisper-base"
        self._processor = transformers.WhisperProcessor.from_pretrained(name)
        self._whisper = transformers.WhisperForConditionalGeneration.from_pretrained(name)
        self._whisper.eval().bfloat16()
        prompt = ["startoftranscript", language, "transcribe", "notimestamps"]
        self._prompt = self._processor.tokenizer.convert_tokens_to_ids([f"<|{p}|>" for p in prompt])

    def opinion(self, speech: Speech) -> float:
        """Distill-MOS, from 1 to 5, of the first 7.7 s."""
        torch = self._torch
        with torch.inference_mode(), torch.autocast("cpu", dtype=torch.bfloat16):
            return float(self._rater(torch.from_numpy(_resample(speech)[:_MOS_WINDOW])[None]))

    def doubts(self, speeches: Sequence[Speech], texts: Sequence[str]) -> Floats:
        """For each text, the share of its tokens that Whisper base would be expected to miss.

        Unlike an error count it moves smoothly, so that a few sentences show a small change.
        """
        audio = [_resample(speech)[:_WHISPER_WINDOW] for speech in speeches]
        doubts: list[float] = []
        while (first := len(doubts)) < len(audio):
            stop = first + int(
                (np.cumsum([len(a) for a in audio[first:]]) <= _WHISPER_WINDOW).sum()
            )
            doubts += self._doubts(np.concatenate(audio[first:stop]), texts[first:stop])
        return np.array(doubts)

    def _doubts(self, audio: Floats, texts: Sequence[str]) -> list[float]:
        torch, tokenizer = self._torch, self._processor.tokenizer
        parts = [tokenizer.encode(" " + text, add_special_tokens=False) for text in texts]
        tokens = torch.tensor([self._prompt + [token for part in parts for token in part]])
        features = self._processor(audio, sampling_rate=RATE, return_tensors="pt").input_features
        with torch.inference_mode():
            logits = self._whisper(features.bfloat16(), decoder_input_ids=tokens[:, :-1]).logits
            chances = logits[0].float().softmax(-1).gather(1, tokens[0, 1:, None])
        missed = 1 - chances[len(self._prompt) - 1 :, 0].numpy()
        ends = np.cumsum([len(part) for part in parts])[:-1]
        return [float(part.mean()) for part in np.split(missed, ends)]


def _resample(speech: Speech) -> Floats:
    return np.asarray(soxr.resample(speech.samples, speech.sample_rate, RATE))
