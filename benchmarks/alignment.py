"""The aligners' speed, their memory on a long recording, and how well they find wrong texts.

    python benchmarks/alignment.py speed|long|screening... CORPUS [--language L] [--aligner A]

Times are CPU times in one process. Set OMP_NUM_THREADS=1 and OPENBLAS_NUM_THREADS=1.
"""

import argparse
import resource
import sys
import time
from collections import Counter
from dataclasses import replace

import numpy as np

from jogak.storage.arrays import Arrays
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import JogakError
from jogak.storage.formats.audio import read_audio
from jogak.tasks.features.analysis import analyse
from jogak.tasks.features.pitch import PitchRange, pitch_histogram, track_pitch
from jogak.tasks.segmentation import aligner
from jogak.tasks.segmentation.alignment import Alignment, AnalysedUtterance
from jogak.tasks.text.language import Language, load_language
from jogak.tasks.text.phones import PhoneTable
from jogak.tasks.text.reading import Reading

LONG_SECONDS = 600
ERRORS_OF_A_KIND = 10
SEEDS = 3


def load(
    recordings: list[Recording], language: Language
) -> tuple[list[AnalysedUtterance], PitchRange]:
    features = [analyse(*read_audio(recording.audio)) for recording in recordings]
    pitch = PitchRange.from_histogram(np.sum([pitch_histogram(one) for one in features], axis=0))
    readings = [language.reader.read(r.text, pronunciation=r.pronunciation) for r in recordings]
    return [
        saying(
            AnalysedUtterance(recording.id, reading, one, track_pitch(one, pitch)),
            reading,
            language,
        )
        for recording, reading, one in zip(recordings, readings, features, strict=True)
    ], pitch


def saying(utterance: AnalysedUtterance, reading: Reading, language: Language) -> AnalysedUtterance:
    forms = tuple(map(language.reader.alternatives, reading.words))
    return replace(utterance, reading=reading, alternatives=forms)


def train(utterances: list[AnalysedUtterance], phones: PhoneTable, method: str) -> Arrays | None:
    model = None
    for _ in range(aligner.training_rounds(method)):
        statistics = aligner.accumulate(utterances, phones, model, method)
        model = aligner.update(statistics, phones)
    return model


def align_all(
    utterances: list[AnalysedUtterance], phones: PhoneTable, model: Arrays | None, method: str
) -> dict[str, Alignment]:
    alignments = {}
    for utterance in utterances:
        try:
            alignments[utterance.id] = aligner.align(utterance, phones, model, method)
        except JogakError:
            continue
    return alignments


def measure_speed(utterances: list[AnalysedUtterance], phones: PhoneTable, method: str) -> None:
    seconds = sum(utterance.features.seconds for utterance in utterances)
    align_all(utterances[:2], phones, train(utterances[:2], phones, method), method)  # compile
    started = time.process_time()
    model = train(utterances, phones, method)
    trained = time.process_time()
    alignments = align_all(utterances, phones, model, method)
    speed = seconds / (time.process_time() - trained)
    doubtful = aligner.screen({name: one.measures for name, one in alignments.items()})
    print(
        f"{method}: training {trained - started:.1f} s, aligning {speed:.0f} times real time; "
        f"{len(utterances) - len(alignments) + len(doubtful)} of {len(utterances)} left out"
    )


def measure_long(
    recordings: list[Recording],
    utterances: list[AnalysedUtterance],
    pitch: PitchRange,
    phones: PhoneTable,
    method: str,
) -> None:
    """Join recordings into one, train on that alone, and compare with aligning them apart."""
    ends = np.cumsum([utterance.features.seconds for utterance in utterances])
    parts = utterances[: int(np.searchsorted(ends, LONG_SECONDS)) + 1]
    apart = align_all(parts, phones, train(parts, phones, "combined"), "combined")
    audio = [read_audio(recording.audio) for recording in recordings[: len(parts)]]
    features = analyse(np.concatenate([samples for samples, _ in audio]), audio[0][1])
    reading = Reading(tuple(word for part in parts for word in part.reading.words))
    whole = AnalysedUtterance("whole", reading, features, track_pitch(features, pitch))
    starts = aligner.align(whole, phones, train([whole], phones, method), method).starts
    offsets = [0, *ends]
    expected = np.concatenate([apart[part.id].starts + offsets[n] for n, part in enumerate(parts)])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    print(
        f"{method}: {features.seconds / 60:.1f} minutes, peak memory {peak / 1e9:.2f} GB, "
        f"{np.mean(np.abs(starts - expected) <= 0.04):.1%} within 40 ms of the separate files"
    )


def spoil(
    utterances: list[AnalysedUtterance], language: Language, seed: int
) -> tuple[list[AnalysedUtterance], dict[str, str]]:
    """Swap texts of nearly equal length, and drop, add or change a polysyllabic word."""
    generator = np.random.default_rng(seed)
    by_length = sorted(utterances, key=lambda utterance: len(utterance.reading.phones))
    pairs = generator.permutation(len(by_length) // 2).tolist()
    readings: dict[str, Reading] = {}
    kinds: dict[str, str] = {}
    for pair in pairs[: ERRORS_OF_A_KIND // 2]:
        first, second = by_length[2 * pair : 2 * pair + 2]
        readings |= {first.id: second.reading, second.id: first.reading}
        kinds |= {first.id: "swapped", second.id: "swapped"}
    vocabulary = [w for one in utterances for w in one.reading.words if len(w.syllables) > 1]
    others = (by_length[2 * pair] for pair in pairs[ERRORS_OF_A_KIND // 2 :])
    sentences = (one for one in others if sum(len(w.syllables) > 1 for w in one.reading.words) > 1)
    for kind, one in zip(["missing", "extra", "wrong"] * ERRORS_OF_A_KIND, sentences, strict=False):
        words = list(one.reading.words)
        place = generator.choice([n for n, word in enumerate(words) if len(word.syllables) > 1])
        new = [] if kind == "missing" else [vocabulary[generator.integers(len(vocabulary))]]
        words[place : place + (kind != "extra")] = new
        readings[one.id], kinds[one.id] = Reading(tuple(words)), f"{kind} word"
    return [saying(u, readings.get(u.id, u.reading), language) for u in utterances], kinds


def measure_screening(utterances: list[AnalysedUtterance], language: Language, method: str) -> None:
    phones = language.phones
    caught: Counter[str] = Counter()
    total: Counter[str] = Counter()
    for seed in range(SEEDS):
        spoilt, kinds = spoil(utterances, language, seed)
        alignments = align_all(spoilt, phones, train(spoilt, phones, method), method)
        reasons = aligner.screen({name: one.measures for name, one in alignments.items()})
        for utterance in spoilt:
            kind = kinds.get(utterance.id, "good")
            total[kind] += 1
            caught[kind] += utterance.id in reasons or utterance.id not in alignments
    print(f"{method}, left out:", ", ".join(f"{k} {caught[k]}/{total[k]}" for k in sorted(total)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measures", nargs="+", choices=("speed", "long", "screening"))
    parser.add_argument("corpus")
    parser.add_argument("--language", default="ko")
    parser.add_argument("--aligner", choices=aligner.METHODS)
    arguments = parser.parse_args()
    language = load_language(arguments.language)
    recordings = list(read_corpus(arguments.corpus).recordings)
    utterances, pitch = load(recordings, language)
    for method in [arguments.aligner] if arguments.aligner else aligner.METHODS:
        if "speed" in arguments.measures:
            measure_speed(utterances, language.phones, method)
        if "screening" in arguments.measures:
            measure_screening(utterances, language, method)
        if "long" in arguments.measures:
            measure_long(recordings, utterances, pitch, language.phones, method)


if __name__ == "__main__":
    main()
