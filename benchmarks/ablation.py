"""What each method adds, from the paper's plain longest match to the default.

    python benchmarks/ablation.py --voice voices/lmy ko.tsv --voice voices/bdl en.tsv \\
        --nisqa nisqa-tts.npz

Each step adds one method to those before it. The last row is the longest match with all the signal
work.
"""

from typing import Any

from panel import Panel, make_parser

from jogak.tasks.joining.treatment import DEFAULT_TREATMENT

_PULLS = [
    name for name in DEFAULT_TREATMENT._fields if name.endswith(("_pull", "ening", "contrast"))
]
_SMOOTHING = [name for name in DEFAULT_TREATMENT._fields if name.endswith("_smoothing")]
_LEARNT = ["join_slope", "join_pitch_slope", "join_learning", "join_formants", "join_aperture"]

# What is switched off in every step before the one that names it.
STEPS: dict[str, dict[str, Any]] = {
    "longest match": {},
    "half-phones": {"selection": "longest-match"},
    "long runs and the learnt join cost": {
        "join": 1.0, "matches": 0, **dict.fromkeys([*_LEARNT, "join_strength", "short_run"], 0.0),
    },
    "periods in phase, and the join-point search": {
        "pitch_synchronous": False, "fade": 0.0, "cutting": "label",
    },
    "smoothing at joins": dict.fromkeys(_SMOOTHING, 0.0),
    "room tone": {"room_tone": 0.0},
    "pulls": dict.fromkeys(_PULLS, 0.0),
}  # fmt: skip


def main() -> None:
    arguments = make_parser(__doc__, sentences=24).parse_args()
    trials = {
        step: {name: v for later in list(STEPS.values())[number:] for name, v in later.items()}
        for number, step in enumerate(STEPS, 1)
    }
    trials["the same with no resampling"] = {"most_resampled": 0.0}
    trials["longest match with signal work"] = {"selection": "longest-match"}
    Panel(arguments).compare(trials, arguments.sentences)


if __name__ == "__main__":
    main()
