"""A voice's prosody models: their cost, how they end sentences, and the paper's own features.

python benchmarks/prosody_models.py VOICE
"""

import argparse
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jogak.storage.files import locate
from jogak.storage.voice.snapshots import open_snapshot
from jogak.tasks.indexing.utterances import labelled_examples
from jogak.tasks.prosody.evaluation import cross_validate, without_given_breaks
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.prosody.training import Example, train
from jogak.tasks.text.language import Language, load_language
from jogak.tasks.text.prosody_features import moods
from jogak.tasks.text.reading import Break
from jogak.tasks.text.zh import prosody as mandarin


def report_costs(examples: Sequence[Example], language: Language) -> None:
    seconds = []
    for part in (examples[::3], examples):
        start = time.process_time()
        arrays, _ = train(part, [], language)
        seconds.append(time.process_time() - start)
    print(f"Training: {seconds[1]:.1f} s, {seconds[1] / seconds[0]:.1f} times a third's")
    readings = [without_given_breaks(reading) for reading, _ in examples]
    costs = []
    for model in (ProsodyModel(None, language), ProsodyModel(arrays, language)):
        start = time.process_time()
        for reading in readings:
            model.predict(reading)
        costs.append(1000 * (time.process_time() - start) / len(readings))
    syllables = np.mean([len(reading.syllables) for reading in readings])
    print(
        f"Prediction: {costs[1]:.2f} ms for {syllables:.0f} syllables, "
        f"{costs[1] / costs[0]:.1f} times the rules alone"
    )


def report_endings(examples: Sequence[Example], language: Language, folds: int = 4) -> None:
    endings = defaultdict(list)
    for fold in range(folds):
        training = [example for number, example in enumerate(examples) if number % folds != fold]
        model = ProsodyModel(train(training, [], language)[0], language)
        for reading, spoken in examples[fold::folds]:
            predicted = model.predict(without_given_breaks(reading), "speaker")
            kinds = moods(reading, language.prosody.question_word)
            for index in np.flatnonzero(spoken.breaks == Break.SENTENCE):
                endings[kinds[index]].append([spoken.contour[index], predicted.contour[index]])
    print("Median F0 of a sentence's last syllable, in semitones: spoken | predicted, held out")
    for kind, pairs in sorted(endings.items()):
        sides = ("".join(f"{point:6.1f}" for point in side) for side in np.median(pairs, axis=0))
        print(f"  {kind:3}{len(pairs):5}", " |".join(sides))


def report_paper_features(examples: Sequence[Example], language: Language, pitch: float) -> None:
    features = replace(
        language.prosody,
        break_templates=mandarin.PAPER_BREAK_TEMPLATES,
        accent_templates=mandarin.PAPER_ACCENT_TEMPLATES,
        contour_templates=mandarin.PAPER_CONTOUR_TEMPLATES,
    )
    result = cross_validate(examples, [], replace(language, prosody=features), pitch)
    print(
        f"The paper's features only: juncture-correct {result.breaks['juncture_correct']:.1f}%, "
        f"accents {result.accents['accuracy']:.1f}%"
    )
    for name, row in result.f0.items():
        print(f"  {name:20}{row['rmse_hz']:6.1f} Hz, correlation {row['correlation']:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    snapshot = open_snapshot(locate(parser.parse_args().voice))
    language, examples = (
        load_language(snapshot.manifest.language),
        labelled_examples(snapshot.table("utterances")),
    )
    report_costs(examples, language)
    report_endings(examples, language)
    if language.prosody is mandarin.FEATURES:
        report_paper_features(examples, language, snapshot.manifest.pitch["median"])


if __name__ == "__main__":
    main()
