"""Find which way each weight and each amount of signal work should move.

    python benchmarks/tune.py --voice voices/lmy ko.tsv --voice voices/bdl en.tsv \\
        --nisqa nisqa-tts.npz fade=0.01 pitch_pull=0.35 ...

Each sentence is spoken twice, with every named setting moved at random one way and then the other.
Regressing the difference of the scores on the moves gives each setting's slope on each measure. A
round then steps up the slopes, but never where the two opinion models clearly disagree.
"""

import json

import numpy as np
from panel import MEASURES, Panel, make_parser

from jogak.storage.arrays import Floats

SHARE_ENDINGS = (
    "_pull",
    "_smoothing",
    "_share",
    "_keeping",
    "emphasis",
    "sharpening",
    "contrast",
    "_voiceless",
)
MOVES = {"tempo": 0.06, "bad_join": 0.3}
SHARE_MOVE, LOG_MOVE = 0.2, 0.6
WORTH = np.array([1, 1, -0.15, -0.03])  # of each measure, in points of opinion
STEP = 0.3  # of a move, for each standard error that a slope stands above zero


def moved(settings: dict[str, float], moves: Floats) -> dict[str, float]:
    return {
        name: float(np.clip(value + SHARE_MOVE * move, 0, 1))
        if name.endswith(SHARE_ENDINGS)
        else float(value * np.exp(MOVES.get(name, LOG_MOVE) * move))
        for (name, value), move in zip(settings.items(), moves, strict=True)
    }


def search_round(
    panel: Panel, settings: dict[str, float], sentences: int, random: np.random.Generator
) -> dict[str, float]:
    moves = random.choice([-1.0, 1.0], (len(panel.speakers), sentences, len(settings)))
    sides: list[list[Floats]] = [[], []]
    for (engine, texts), own in zip(panel.speakers, moves, strict=True):
        chosen = [texts[n] for n in random.choice(len(texts), sentences, replace=False)]
        for side, sign in zip(sides, (1, -1), strict=True):
            side.append(panel.score(engine, chosen, [moved(settings, sign * move) for move in own]))
    up, down = map(np.concatenate, sides)
    print(dict(zip(MEASURES, np.mean([up, down], axis=(0, 1)).round(3).tolist(), strict=True)))

    flat, differences = np.concatenate(list(moves)), (up - down) / 2
    differences = np.column_stack([differences, differences @ WORTH])
    slopes = np.linalg.lstsq(flat, differences)[0]
    errors = (
        (differences - flat @ slopes).std(axis=0) / (len(flat) - len(settings)) * len(flat) ** 0.5
    )
    for name, row in (*zip(settings, slopes, strict=True), ("standard error", errors)):
        print(f"  {name:20}{settings.get(name, 0):8.3f}", *(f"{value:+8.3f}" for value in row))
    sureness = slopes / np.maximum(errors, 1e-9)
    disputed = (sureness[:, 0] * sureness[:, 1] < 0) & (abs(sureness[:, :2]).min(axis=1) > 2)
    return moved(settings, (STEP * sureness[:, -1] * ~disputed).clip(-1, 1))


def main() -> None:
    parser = make_parser(__doc__, sentences=40)
    parser.add_argument("settings", nargs="+", help="NAME=VALUE: what to tune, and where to start")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    settings = {name: float(value) for name, value in (s.split("=") for s in arguments.settings)}
    panel, random = Panel(arguments), np.random.default_rng(arguments.seed)
    for _ in range(arguments.rounds):
        settings = search_round(panel, settings, arguments.sentences, random)
        print(json.dumps({name: round(value, 4) for name, value in settings.items()}), flush=True)


if __name__ == "__main__":
    main()
