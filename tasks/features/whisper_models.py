"""Whisper's weights in CTranslate2's format, from a hub name or a folder, without PyTorch."""

import contextlib
import hashlib
import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from jogak.storage.errors import InputError, JogakError
from jogak.tasks.features.weight_files import PICKLES, SAFETENSORS, Tensors, find_weights

_VERSION = 1  # of the conversion
_SIZES = ("tiny", "base", "small", "medium", "large", "turbo")
_FILES = ["*config.json", "*token*.json", "vocab*", "merges.txt", "model.bin"]


def model_folder(model: str) -> str:
    """A folder that CTranslate2 can load. A Transformers model is converted the first time."""
    try:
        source = _find(model)
        if (source / "model.bin").exists():
            if not (source / "tokenizer.json").exists():  # or faster-whisper fetches another's
                raise ValueError("it has no tokenizer.json")
            return str(source)
        if not (weights := find_weights(source)):
            raise ValueError("it has no model.safetensors, pytorch_model.bin or model.bin")
        stamps = [(str(p.resolve()), p.stat().st_size, p.stat().st_mtime_ns) for p in weights]
        key = hashlib.sha256(repr((stamps, _VERSION)).encode()).hexdigest()[:20]
        target = _cache() / key
        if not target.exists():
            _convert_once(source, weights, target)
        return str(target)
    except JogakError:
        raise
    except (OSError, ValueError, KeyError) as error:
        raise unloadable(model, error) from error


def unloadable(model: str, error: Exception) -> InputError:
    cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error).partition("\n")[0]
    return InputError(
        f"The recogniser '{model}' could not be loaded. Give the folder or Hugging Face name of a "
        f"Whisper model. ({cause})"
    )


def _cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "jogak", "recognisers")


def _find(model: str) -> Path:
    """A model that was downloaded before needs no network."""
    if (folder := Path(model).expanduser()).is_dir():
        return folder.resolve()
    if folder.exists() or model.startswith((".", "/", "~")):
        raise ValueError("there is no such folder")
    from huggingface_hub import snapshot_download

    if model.startswith(_SIZES) and "/" not in model:
        model = "openai/whisper-" + model.replace("turbo", "large-v3-turbo", model == "turbo")
    with contextlib.suppress(OSError):
        folder = Path(snapshot_download(model, allow_patterns=_FILES, local_files_only=True))
        if any((folder / name).exists() for name in ("model.bin", SAFETENSORS[0], PICKLES[0])):
            return folder
    try:
        folder = Path(snapshot_download(model, allow_patterns=_FILES + SAFETENSORS))
        if not (find_weights(folder) or (folder / "model.bin").exists()):  # many have both kinds
            snapshot_download(model, allow_patterns=PICKLES)
        return folder
    except Exception as error:  # each release of the hub's client has other network errors
        raise OSError(str(error).strip()) from error


def _convert_once(source: Path, weights: list[Path], target: Path) -> None:
    from filelock import FileLock

    target.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{target}.lock"):
        for abandoned in target.parent.glob(f"{target.name}-*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        if not target.exists():
            with tempfile.TemporaryDirectory(prefix=f"{target.name}-", dir=target.parent) as work:
                (partial := Path(work, "model")).mkdir()
                _convert(source, Tensors(weights), partial)
                partial.rename(target)


def _convert(source: Path, tensors: Tensors, target: Path) -> None:
    from ctranslate2.specs import WhisperSpec

    config = json.loads((source / "config.json").read_bytes())
    if config.get("model_type") != "whisper":
        raise ValueError(f"it is a {config.get('model_type')} model")
    with contextlib.suppress(FileNotFoundError):
        config |= json.loads((source / "generation_config.json").read_bytes())
    layers, heads = config["decoder_layers"], config["decoder_attention_heads"]
    spec = WhisperSpec(config["encoder_layers"], config["encoder_attention_heads"], layers, heads)
    _fill(spec, tensors)

    tokenizer = _tokenizer(source)
    tokenizer.save(str(target / "tokenizer.json"))
    ids = tokenizer.get_vocab()
    tokens = sorted(ids, key=ids.get)[: config["vocab_size"]]
    tokens += [f"<|{0.02 * n:.2f}|>" for n in range(config["vocab_size"] - len(tokens))]
    spec.register_vocabulary(tokens)
    spec.config.suppress_ids = config.get("suppress_tokens") or []
    spec.config.suppress_ids_begin = config.get("begin_suppress_tokens") or []
    spec.config.lang_ids = list(range(ids["<|startoftranscript|>"] + 1, ids["<|translate|>"]))
    upper_heads = [(layer, head) for layer in range(layers // 2, layers) for head in range(heads)]
    spec.config.alignment_heads = config.get("alignment_heads") or upper_heads
    spec.validate()
    spec.optimize(quantization="int8_float32")
    spec.save(str(target))
    mel = {"feature_size": config["num_mel_bins"]}
    (target / "preprocessor_config.json").write_text(json.dumps(mel))


def _fill(spec: Any, tensors: Tensors) -> None:
    def norm(part: Any, name: str) -> None:
        part.gamma, part.beta = tensors[f"{name}.weight"], tensors[f"{name}.bias"]

    def linear(part: Any, *names: str) -> None:
        weights = [tensors[f"{name}.weight"] for name in names]
        biases = [
            np.zeros(len(weight), np.float32) if "k_proj" in name else tensors[f"{name}.bias"]
            for name, weight in zip(names, weights, strict=True)
        ]
        part.weight, part.bias = np.concatenate(weights), np.concatenate(biases)

    def attention(part: Any, name: str, *fused: str) -> None:
        norm(part.layer_norm, f"{name}_layer_norm")
        for projection, letters in zip(part.linear, fused, strict=False):
            linear(projection, *(f"{name}.{letter}_proj" for letter in letters))
        linear(part.linear[-1], f"{name}.out_proj")

    for side, half in (("encoder", spec.encoder), ("decoder", spec.decoder)):
        half.position_encodings.encodings = tensors[f"{side}.embed_positions.weight"]
        norm(half.layer_norm, f"{side}.layer_norm")
        for number, layer in enumerate(half.layer):
            name = f"{side}.layers.{number}"
            attention(layer.self_attention, f"{name}.self_attn", "qkv")
            if side == "decoder":
                attention(layer.attention, f"{name}.encoder_attn", "q", "kv")
            norm(layer.ffn.layer_norm, f"{name}.final_layer_norm")
            linear(layer.ffn.linear_0, f"{name}.fc1")
            linear(layer.ffn.linear_1, f"{name}.fc2")
    linear(spec.encoder.conv1, "encoder.conv1")
    linear(spec.encoder.conv2, "encoder.conv2")
    embeddings = tensors["decoder.embed_tokens.weight"]
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = embeddings


def _tokenizer(source: Path) -> Any:
    """A fine-tuned model is often saved with only the older, separate files."""
    import tokenizers

    if (whole := source / "tokenizer.json").exists():
        json.loads(whole.read_bytes())  # whose error, unlike the library's, has a type
        return tokenizers.Tokenizer.from_file(str(whole))
    added = json.loads((source / "added_tokens.json").read_bytes())
    merges = (source / "merges.txt").read_text("utf-8").splitlines()
    pairs = [tuple(line.split(" ")) for line in merges if line and not line.startswith("#version")]
    vocabulary = json.loads((source / "vocab.json").read_bytes())
    tokenizer: Any = tokenizers.ByteLevelBPETokenizer(vocabulary, pairs)
    tokenizer.add_special_tokens(sorted(added, key=added.get))
    return tokenizer
