"""What each method adds, from the paper's plain longest match to the default.

    python benchmarks/ablation.py voices/lmy texts.tsv

Each step adds one method to those before it. The scores are those of listeners.py.
Set OMP_NUM_THREADS=1.
"""

import argparse
from typing import Any

from listeners import DistillMos, ExpectedMisses
from tune import rate

from jogak.storage.formats.batch_file import read_batch
from jogak.tasks.joining.treatment import DEFAULT_TREATMENT
from jogak.tasks.reports.evaluation import summarise
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.measuring import measure_text
from jogak.tasks.speaking.request import Options

# What is switched off in every step before the one that names it.
STEPS: dict[str, dict[str, Any]] = {
    "longest-match": {},
    "lattice": {"selection": "longest-match"},
    "boundaries-and-matches": {"join_strength": 0.0, "matches": 0},
    "pitch-synchronous": {"pitch_synchronous": False, "fade": 0.0},
    "join-search": {"join_method": "label"},
    "corrections": {
        name: 0.0
        for name in DEFAULT_TREATMENT._fields
        if name.endswith(("_pull", "_smoothing", "brightening"))
    },
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("voice")
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    arguments = parser.parse_args()
    engine, texts = Engine.open(arguments.voice), read_batch(arguments.texts)
    listeners = DistillMos(), ExpectedMisses(engine.language.code)
    for number, step in enumerate(STEPS, 1):
        off = {name: v for later in list(STEPS.values())[number:] for name, v in later.items()}
        options = Options(
            selection=off.pop("selection", "lattice"), join=off.pop("join_method", "search")
        )
        engine.adjust({**engine.language.settings, **off})
        speeches = [engine.speak(text, options) for _, text in texts]
        opinion, missed = rate(listeners, speeches, [text for _, text in texts]).mean(axis=0)
        summary = summarise([measure_text(engine, *line, options, None) for line in texts])
        distance = summary["join_distortion"]["all"]["distance"]
        print(
            f"{step:24}{summary['joins_per_second']:5.1f} joins a second{distance:6.2f} dB"
            f"  opinion {opinion:.2f}  expected misses {missed:.1%}",
            flush=True,
        )


if __name__ == "__main__":
    main()
