"""Models that stand in for listeners. Each takes mono speech at 16 kHz, as `resample` gives it.

They need torch, transformers, faster-whisper and distillmos, which are imported only when a model
is made. Nothing here imports Jogak, so they can live in an environment of their own.
"""

import contextlib
import sys
import types
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import librosa
import numpy as np
import soxr
from numpy.typing import NDArray

Audio = NDArray[np.floating[Any]]

RATE = 16_000


def resample(samples: Audio, rate: int) -> Audio:
    return np.asarray(soxr.resample(samples, rate, RATE)).clip(-1, 1)


class DistillMos:
    """An estimate of listeners' opinion of the sound quality, from 1 to 5."""

    _WINDOW, _MARGIN = 122_880, 7_680

    def __init__(self) -> None:
        self._torch = import_module("torch")
        # distillmos imports torchaudio for its own command line only.
        sys.modules["torchaudio"] = types.ModuleType("torchaudio")
        with contextlib.redirect_stdout(sys.stderr):
            model = import_module("distillmos").ConvTransformerSQAModel().eval()
        del sys.modules["torchaudio"]
        self._model = model.to(memory_format=self._torch.channels_last)
        with self._torch.inference_mode():
            self._padding = self._model.cnn(self._torch.zeros(1, self._WINDOW))

    def score(self, audio: Audio) -> float:
        with self._torch.inference_mode():
            return float(self._model(self._torch.from_numpy(audio)[None]))

    def quick_score(self, audio: Audio) -> float:
        """For searches: the first 7.7 s, with the features of the padding computed only once."""
        torch, model = self._torch, self._model
        length = min((len(audio) // self._MARGIN + 2) * self._MARGIN, self._WINDOW)
        padded = np.pad(audio[:length], (0, max(length - len(audio), 0)))
        with torch.inference_mode():
            own = model.cnn(torch.from_numpy(padded / abs(padded).max())[None])
            kept = own.shape[2] - (length < self._WINDOW) * self._MARGIN // 640
            features = torch.cat([own[:, :, :kept], self._padding[:, :, kept:]], dim=2)
            return float(1 + 4 * model.transformer_pool_attn(features.permute(0, 2, 1)))


class Naturalness:
    """NISQA-TTS (Mittag and Möller, 2020): listeners' naturalness score, from 1 to 5.

    The weights are Gabriel Mittag's, from github.com/gabrielmittag/NISQA, under CC BY-NC-SA 4.0, so
    they are not in this repository. `weights` is an .npz file of them, with the layers named conv1
    to conv6, bn1 to bn6, fc_out, lstm and linear, as in `conv1.weight`.
    """

    _PATCH_FRAMES = 15

    def __init__(self, weights: Path) -> None:
        self._torch = torch = import_module("torch")
        self._weights = {name: torch.from_numpy(array) for name, array in np.load(weights).items()}
        self._lstm = torch.nn.LSTM(20, 128, bidirectional=True)
        names = self._lstm.state_dict()
        self._lstm.load_state_dict({name: self._weights[f"lstm.{name}"] for name in names})

    def score(self, audio: Audio) -> float:
        torch, layers = self._torch, self._torch.nn.functional
        mel = librosa.feature.melspectrogram(
            y=_levelled(audio), sr=RATE, n_fft=4096, hop_length=160, win_length=320,
            pad_mode="reflect", power=1, n_mels=48, fmax=8000,
        )  # fmt: skip
        decibels = torch.from_numpy(librosa.amplitude_to_db(mel, amin=1e-4)).float()
        patches = decibels.unfold(1, self._PATCH_FRAMES, 1).transpose(0, 1)[:, None]
        pool_padding = {1: (0, 1), 2: (0, 0), 4: (0, 0)}  # by the layer that the pooling follows
        with torch.inference_mode():
            for n in range(1, 7):
                patches = layers.conv2d(patches, *self._layer(f"conv{n}"), padding=1)
                moments = (self._weights[f"bn{n}.running_{kind}"] for kind in ("mean", "var"))
                patches = layers.batch_norm(patches, *moments, *self._layer(f"bn{n}")).relu()
                if n in pool_padding:
                    patches = layers.max_pool2d(patches, 2, padding=pool_padding[n])
            _, (ends, _) = self._lstm(layers.linear(patches.flatten(1), *self._layer("fc_out")))
            return float(layers.linear(ends.flatten(), *self._layer("linear")))

    def _layer(self, name: str) -> tuple[Any, Any]:
        return self._weights[f"{name}.weight"], self._weights[f"{name}.bias"]


def _levelled(audio: Audio) -> Audio:
    """At -26 dBFS over the frames within 30 dB of the loud ones, since the model hears level."""
    power = np.square(audio[: len(audio) // 320 * 320]).reshape(-1, 320).mean(axis=1)
    active = power[power >= np.percentile(power, 95) / 1000].mean()
    return np.asarray(audio * 10 ** (-26 / 20) / np.sqrt(active), np.float32)


class Recogniser:
    """Whisper through faster-whisper. It may not write digits, so numbers come as spoken."""

    _TEXT_TOKENS = 50_257

    def __init__(self, model: Path) -> None:
        whisper = import_module("faster_whisper").WhisperModel(str(model), compute_type="int8")
        pieces = (whisper.hf_tokenizer.decode([token]) for token in range(self._TEXT_TOKENS))
        self._digits = [token for token, text in enumerate(pieces) if any(map(str.isdigit, text))]
        self._whisper = whisper

    def hear(self, audio: Audio, language: str) -> str:
        segments, _ = self._whisper.transcribe(
            audio, language=language, beam_size=1, temperature=0, max_new_tokens=200,
            without_timestamps=True, suppress_tokens=[-1, *self._digits], no_speech_threshold=None,
        )  # fmt: skip
        return "".join(segment.text for segment in segments).strip()


class ExpectedMisses:
    """The share of a text's tokens that Whisper base would be expected to miss.

    Unlike an error count it moves smoothly, so that a few sentences show a small change.
    """

    _WINDOW = 29 * RATE

    def __init__(self) -> None:
        self._torch = import_module("torch")
        transformers, name = import_module("transformers"), "openai/whisper-base"
        self._processor = transformers.WhisperProcessor.from_pretrained(name)
        self._whisper = transformers.WhisperForConditionalGeneration.from_pretrained(name)
        self._whisper.eval()

    def scores(
        self, sounds: Sequence[Audio], texts: Sequence[str], language: str
    ) -> NDArray[np.float64]:
        """One share for each text. As many sounds as fit are heard in one window."""
        audio = [sound[: self._WINDOW] for sound in sounds]
        shares: list[float] = []
        while (first := len(shares)) < len(audio):
            stop = first + int((np.cumsum([len(a) for a in audio[first:]]) <= self._WINDOW).sum())
            shares += self._window(np.concatenate(audio[first:stop]), texts[first:stop], language)
        return np.array(shares)

    def _window(self, audio: Audio, texts: Sequence[str], language: str) -> list[float]:
        torch, tokenizer = self._torch, self._processor.tokenizer
        parts = [tokenizer.encode(" " + text, add_special_tokens=False) for text in texts]
        words = ["startoftranscript", language, "transcribe", "notimestamps"]
        prompt = tokenizer.convert_tokens_to_ids([f"<|{word}|>" for word in words])
        tokens = torch.tensor([prompt + [token for part in parts for token in part]])
        features = self._processor(audio, sampling_rate=RATE, return_tensors="pt").input_features
        with torch.inference_mode():
            logits = self._whisper(features, decoder_input_ids=tokens[:, :-1]).logits
            chances = logits[0].float().softmax(-1).gather(1, tokens[0, 1:, None])
        missed = 1 - chances[len(prompt) - 1 :, 0].numpy()
        ends = np.cumsum([len(part) for part in parts])[:-1]
        return [float(part.mean()) for part in np.split(missed, ends)]
