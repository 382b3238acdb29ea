"""Search for the selection weights and the amounts of signal work.

    python benchmarks/tune.py voices/lmy prose.tsv --rounds 6 --sentences 200

Each sentence is spoken twice, with every setting moved at random one way and then the other.
Regressing the difference of the two scores on the moves gives each setting's slope, and the round
steps up the slopes. The result is printed, for weights.py and treatment.py. Never give it the
sentences that a voice is to be judged on. Set OMP_NUM_THREADS=1.
"""

import argparse
import json
from collections.abc import Mapping, Sequence

import numpy as np
from listeners import DistillMos, ExpectedMisses, resample

from jogak import Speech
from jogak.storage.arrays import Floats
from jogak.storage.formats.batch_file import read_batch
from jogak.tasks.speaking.engine import Engine

SHARES = {
    "contour_share", "emphasis", "join_voiceless", "pitch_smoothing", "level_smoothing",
    "spectrum_smoothing", "pitch_pull", "tonal_pitch_pull", "level_pull", "spectrum_pull",
    "duration_pull", "stray_pitch_pull", "sharpening",
}  # fmt: skip
FIXED = {"stand_in", "most_stretch", "most_decibels", "most_semitones", "spectrum"}
MOVES = {"tempo": 0.05, "bad_join": 0.3}
SHARE_MOVE, LOG_MOVE = 0.2, 0.6
MISS_WEIGHT = 5.0  # ten points of expected misses are worth half a point of opinion score
STEP = 0.3  # of a move, for each standard error that a slope stands above zero

Listeners = tuple[DistillMos, ExpectedMisses]


def moved(settings: Mapping[str, float], moves: Floats) -> dict[str, float]:
    return {
        name: float(np.clip(value + SHARE_MOVE * move, 0, 1))
        if name in SHARES
        else float(value * np.exp(MOVES.get(name, LOG_MOVE) * move))
        for (name, value), move in zip(settings.items(), moves, strict=True)
    }


def speak(engine: Engine, text: str, settings: Mapping[str, float]) -> Speech:
    engine.adjust(settings)
    return engine.speak(text)


def rate(listeners: Listeners, speeches: Sequence[Speech], texts: Sequence[str]) -> Floats:
    """A row for each speech: its opinion score, and its share of expected misses."""
    opinion, misses = listeners
    sounds = [resample(speech.samples, speech.sample_rate) for speech in speeches]
    return np.column_stack([list(map(opinion.rough_score, sounds)), misses.scores(sounds, texts)])


def search_round(
    engine: Engine,
    listeners: Listeners,
    texts: Sequence[str],
    settings: dict[str, float],
    random: np.random.Generator,
) -> dict[str, float]:
    moves = random.choice([-1.0, 1.0], (len(texts), len(settings)))
    sides = []
    for sign in (1, -1):
        pairs = zip(texts, sign * moves, strict=True)
        speeches = [speak(engine, text, moved(settings, move)) for text, move in pairs]
        sides.append(rate(listeners, speeches, texts))
    opinion, missed = np.mean(sides, axis=(0, 1))
    print(f"opinion {opinion:.3f}, expected misses {missed:.4f}")
    differences = (sides[0] - sides[1]) / 2 * (1, -MISS_WEIGHT)
    slopes = np.linalg.lstsq(moves, differences)[0]
    error = (differences - moves @ slopes).sum(axis=1).std() / np.sqrt(len(texts) - len(settings))
    for name, (by_opinion, by_misses) in zip(settings, slopes, strict=True):
        print(f"  {name:20}{settings[name]:8.3f}{by_opinion:+8.3f}{by_misses:+8.3f} ±{error:.3f}")
    return moved(settings, (STEP * slopes.sum(axis=1) / error).clip(-1, 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("voice")
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    parser.add_argument("--rounds", type=int, default=6)
    parser.add_argument("--sentences", type=int, default=200, help="in each round")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--fixed", nargs="*", default=[], help="further settings to leave alone")
    arguments = parser.parse_args()

    engine = Engine.open(arguments.voice)
    listeners = DistillMos(), ExpectedMisses(engine.language.code)
    texts = [text for _, text in read_batch(arguments.texts)]
    settings = {
        name: value
        for name, value in (engine.weights._asdict() | engine.treatment._asdict()).items()
        if isinstance(value, float) and name not in {*FIXED, *arguments.fixed}
    }
    random = np.random.default_rng(arguments.seed)
    for _ in range(arguments.rounds):
        chosen = [texts[n] for n in random.permutation(len(texts))[: arguments.sentences]]
        settings = search_round(engine, listeners, chosen, settings, random)
        print(json.dumps({name: round(value, 4) for name, value in settings.items()}), flush=True)


if __name__ == "__main__":
    main()
