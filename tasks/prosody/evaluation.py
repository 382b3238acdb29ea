"""Cross-validation of the prosody models, split by sentence."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from jogak.storage.arrays import Array, Hertz
from jogak.storage.errors import InputError
from jogak.tasks.prosody.attributes import punctuation_breaks, text_attributes
from jogak.tasks.prosody.break_marks import with_given_breaks
from jogak.tasks.prosody.features import code
from jogak.tasks.prosody.measures import break_measures, percent, pitch_measures
from jogak.tasks.prosody.model import ProsodyModel, certain
from jogak.tasks.prosody.training import (
    Described,
    Example,
    describe,
    given_breaks,
    train_accents,
    train_breaks,
    train_contour,
    train_pauses,
)
from jogak.tasks.text.language import Language
from jogak.tasks.text.prosody_features import Labels
from jogak.tasks.text.reading import Break, Reading

FOLDS = 10
# All but the last are given the labelled breaks. The paper's method is `likeliest_accents`.
_F0_ROWS = (
    "without_accents", "likeliest_accents", "predicted_accents", "true_accents", "from_text",
)  # fmt: skip

Item = TypeVar("Item")


@dataclass(frozen=True)
class Evaluation:
    folds: int
    utterances: int
    syllables: int
    breaks: dict[str, float]
    break_text: dict[str, float] | None
    pauses: dict[str, float]
    accents: dict[str, float]
    f0: dict[str, dict[str, float]]  # by the names in _F0_ROWS


def cross_validate(
    examples: Sequence[Example],
    break_texts: Sequence[Reading],
    language: Language,
    median_pitch: Hertz,
    *,
    progress: Callable[[int, int], None] = lambda fold, folds: None,
) -> Evaluation:
    """Each sentence is predicted by models that saw neither it nor another take of it."""
    described, features = describe(examples, language), language.prosody
    sentences = sorted({_wording(example.reading) for example in described}, key=code)
    if len(sentences) < 2:
        raise InputError("Cross-validation needs a voice built from at least two sentences.")
    folds = min(FOLDS, len(sentences))
    fold_of = {wording: number % folds for number, wording in enumerate(sentences)}
    example_folds = [fold_of[_wording(example.reading)] for example in described]
    text_folds = [fold_of.get(w, code(w) % folds) for w in map(_wording, break_texts)]

    held: list[Described] = []
    held_texts: list[Reading] = []
    guesses: dict[str, list[Array]] = defaultdict(list)
    for fold in range(folds):
        progress(fold + 1, folds)
        training, testing = _split(described, example_folds, fold)
        training_texts, testing_texts = _split(break_texts, text_folds, fold)
        arrays = train_breaks(training, training_texts, language)
        arrays |= train_pauses(training) | train_accents(training, features)
        without, model = (
            ProsodyModel(arrays | train_contour(training, features, use_accents=use), language)
            for use in (False, True)
        )
        for example in testing:
            reading, labelled = example.reading, example.attributes
            spoken = model.predict(without_given_breaks(reading), "speaker")
            chances = model.accent_chances(reading, labelled)
            true = certain(example.prosody.accents)
            for name, guess in {
                "breaks": spoken.breaks,
                "pauses": spoken.pauses,
                "accents": chances.argmax(axis=1),
                "without_accents": without.contour(reading, labelled, chances, "speaker"),
                "likeliest_accents": model.contour(reading, labelled, chances, "paper"),
                "predicted_accents": model.contour(reading, labelled, chances, "speaker"),
                "true_accents": model.contour(reading, labelled, true, "speaker"),
                "from_text": spoken.contour,
            }.items():
                guesses[name].append(guess)
        guesses["break_text"] += [predict_breaks(text, model, language) for text in testing_texts]
        held += testing
        held_texts += testing_texts

    contour = np.concatenate([example.prosody.contour for example in held])
    readings = [example.reading for example in held]
    true_breaks = [example.prosody.breaks.tolist() for example in held]
    text_breaks = [given_breaks(text) for text in held_texts]
    return Evaluation(
        folds,
        len(held),
        len(contour),
        score_breaks(readings, true_breaks, guesses["breaks"]),
        score_breaks(held_texts, text_breaks, guesses["break_text"]) if held_texts else None,
        _score_pauses(held, np.concatenate(guesses["pauses"])),
        _score_accents(held, np.concatenate(guesses["accents"])),
        {
            name: pitch_measures(contour, np.concatenate(guesses[name]), median_pitch)
            for name in _F0_ROWS
        },
    )


def without_given_breaks(reading: Reading) -> Reading:
    return with_given_breaks(reading, [None] * len(reading.syllables))


def predict_breaks(reading: Reading, model: ProsodyModel, language: Language) -> Array:
    """From the text alone, whatever breaks are given."""
    reading = without_given_breaks(reading)
    return np.array(model.phrase(reading, text_attributes(reading, language))[0])


def score_breaks(
    readings: Sequence[Reading], truths: Sequence[Labels], guesses: Sequence[Array]
) -> dict[str, float]:
    """The last break of each reading is left out, as are those whose truth is unknown (-1)."""
    truth = np.concatenate([[*breaks[:-1], -1] for breaks in truths])
    lengths = [len(word.syllables) for reading in readings for word in reading.words]
    ends_word = np.isin(np.arange(len(truth)), np.cumsum(lengths) - 1)
    known = truth >= 0
    return break_measures(truth[known], np.concatenate(guesses)[known], ends_word[known])


def _score_pauses(examples: Sequence[Described], guess: Array) -> dict[str, float]:
    """Within sentences."""
    inner = np.concatenate([punctuation_breaks(e.reading) for e in examples]) < Break.SENTENCE
    truth = np.concatenate([example.prosody.pauses for example in examples])[inner]
    hits = (truth & guess[inner]).sum()
    return {"precision": percent(hits, guess[inner].sum()), "recall": percent(hits, truth.sum())}


def _score_accents(examples: Sequence[Described], guess: Array) -> dict[str, float]:
    """Over the syllables that carry an accent."""
    truth = np.concatenate([example.prosody.accents for example in examples])
    truth, guess = truth[truth > 0], guess[truth > 0]
    return {
        "accuracy": percent((truth == guess).sum(), len(truth)),
        "majority_class": percent(np.bincount(truth, minlength=1).max(), len(truth)),
    }


def _split(items: Sequence[Item], folds: list[int], fold: int) -> tuple[list[Item], list[Item]]:
    pairs = list(zip(items, folds, strict=True))
    return [item for item, n in pairs if n != fold], [item for item, n in pairs if n == fold]


def _wording(reading: Reading) -> str:
    return "".join(syllable.text for syllable in reading.syllables)
