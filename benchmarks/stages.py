"""The share of each stage in the CPU time of warm synthesis, on one core.

    python benchmarks/stages.py voices/slt prose.tsv [voices/lmy korean-prose.tsv ...]

The texts are lines of ID<TAB>TEXT. The first fifth of them warms the voice, and none is repeated.
"""

import sys
import time
from collections import Counter
from collections.abc import Callable
from typing import Any

from jogak.storage.formats.batch_file import read_batch
from jogak.tasks.joining.renderer import Renderer
from jogak.tasks.selection.selector import Lattice
from jogak.tasks.selection.targets import TargetModel
from jogak.tasks.speaking.choosing import Chooser
from jogak.tasks.speaking.engine import Engine

MOST_SENTENCES = 300
STAGES: dict[str, list[tuple[Any, str]]] = {
    "text": [(Engine, "_read")],
    "prosody": [(Engine, "_plan")],
    "targets": [(TargetModel, "predict")],
    "candidates": [(Lattice, "__init__")],
    "search": [(Lattice, "search")],
    "joining": [(Chooser, "cut"), (Renderer, "render")],
}
spent: Counter[str] = Counter()


def timed(stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
    def timing(*arguments: Any) -> Any:
        began = time.process_time_ns()
        result = function(*arguments)
        spent[stage] += time.process_time_ns() - began
        return result

    return timing


def main() -> None:
    for stage, functions in STAGES.items():
        for owner, name in functions:
            setattr(owner, name, timed(stage, getattr(owner, name)))
    for voice, path in zip(sys.argv[1::2], sys.argv[2::2], strict=True):
        speaker, texts = Engine.open(voice), [text for _, text in read_batch(path)][:MOST_SENTENCES]
        for text in texts[: len(texts) // 5]:
            speaker.speak(text)
        spent.clear()
        texts, began = texts[len(texts) // 5 :], time.process_time_ns()
        seconds = sum(speaker.speak(text).seconds for text in texts)
        whole = time.process_time_ns() - began
        spent["the rest"] = whole - spent.total()
        speed, each = 1e9 * seconds / whole, whole / 1e6 / len(texts)
        print(f"{voice}: {speed:.0f} times real time, {each:.1f} ms a sentence")
        print(" ", ", ".join(f"{stage} {share / whole:.0%}" for stage, share in spent.items()))


if __name__ == "__main__":
    main()
