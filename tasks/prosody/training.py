"""Fits the break, pause, accent and F0 models of a voice."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from jogak.storage.arrays import Arrays, Flags, Floats, Integers
from jogak.tasks.prosody.attributes import (
    punctuation_breaks,
    text_attributes,
    with_accents,
    with_breaks,
)
from jogak.tasks.prosody.features import Attributes, code
from jogak.tasks.prosody.fitting import fit_maximum_entropy, fit_regression, make_design
from jogak.tasks.prosody.marks import ACCENT_CLASSES, Prosody
from jogak.tasks.prosody.model import QUESTIONS, prior_accent_scores
from jogak.tasks.prosody.phrasing import (
    BREAK_CLASSES,
    IMPOSSIBLE,
    USUAL_PAUSE_RATES,
    prior_break_scores,
)
from jogak.tasks.text.language import Language
from jogak.tasks.text.prosody_features import Labels, ProsodyFeatures
from jogak.tasks.text.reading import Break, Reading

VERSION = 6  # raised whenever the same examples may give other models, to expire cached ones

Example: TypeAlias = tuple[Reading, Prosody]

_LEAST_SENTENCE = 7  # syllables; isolated words would teach that there are never any breaks
_LEAST_JUNCTURES = 30
_MANY_JUNCTURES = 20_000  # from here on, features seen once cost more room than they are worth
# Breaks are ordered, so a feature has a weight for "at least #1", "at least #2" and "#3".
# The rarer levels have less evidence, and so narrower priors.
_AT_LEAST = np.triu(np.ones((BREAK_CLASSES, BREAK_CLASSES)))[1:] * [[1.0], [0.9], [0.55]]
_PAUSE_PRIOR_COUNT = 5
_ENOUGH_QUESTIONS = 8
# Corpora differ in how freely they mark breaks. Beside break text, these features take up what is
# peculiar to the recordings' marks, and the voice follows the break text.
_RECORDED_TEMPLATES = {"recorded usual_break": 1.0, "recorded edge word_class word_class[+1]": 0.1}


@dataclass(frozen=True)
class Described:
    """An example with its attributes, breaks and accents included."""

    reading: Reading
    prosody: Prosody
    attributes: Attributes


def train(
    examples: Sequence[Example],
    break_texts: Sequence[Reading],
    language: Language,
    *,
    use_accents: bool = True,
) -> tuple[Arrays, dict[str, float]]:
    """The arrays of a `ProsodyModel`, and counts of what they were trained on.

    `break_texts` have given breaks and no audio. `use_accents=False` leaves accents, such as
    C-ToBI's, out of the F0 model. For measures on held-out sentences, see `cross_validate`.
    """
    described, features = describe(examples, language), language.prosody
    arrays = train_breaks(described, break_texts, language)
    if described:
        arrays |= train_pauses(described) | train_accents(described, features)
        arrays |= train_contour(described, features, use_accents=use_accents)
    counts = {
        "utterances": len(described),
        "syllables": sum(len(example.reading.syllables) for example in described),
        "break_texts": len(break_texts),
        "features": sum(len(keys) for name, keys in arrays.items() if name.endswith("_keys")),
    }
    return arrays, dict(counts)


def describe(examples: Sequence[Example], language: Language) -> list[Described]:
    described = []
    for reading, prosody in examples:
        if reading.syllables:
            attributes = with_breaks(text_attributes(reading, language), prosody.breaks.tolist())
            attributes = with_accents(attributes, prosody.accents.tolist())
            described.append(Described(reading, prosody, attributes))
    return described


def train_breaks(
    examples: Sequence[Described], break_texts: Sequence[Reading], language: Language
) -> Arrays:
    texts: list[tuple[Attributes, Labels]] = [
        (text_attributes(reading, language), given_breaks(reading))
        for reading in break_texts
        if reading.syllables
    ]
    templates = dict(language.prosody.break_templates) | (_RECORDED_TEMPLATES if texts else {})
    for example in examples:
        breaks = example.attributes.values["break"]
        if len(breaks) >= _LEAST_SENTENCE:
            texts.append((example.attributes.adding({"recorded": [1] * len(breaks)}), breaks))
    if not texts:
        return {}

    labels = np.concatenate([breaks for _, breaks in texts]).clip(max=Break.MAJOR)
    priors = np.concatenate([prior_break_scores(text, language.prosody) for text, _ in texts])
    rows = np.concatenate([text.values["usual_break"] for text, _ in texts]) < Break.SENTENCE
    rows &= (labels >= 0) & _is_a_choice(priors, labels)
    if rows.sum() < _LEAST_JUNCTURES:
        return {}
    least_count = 2 if rows.sum() > _MANY_JUNCTURES else 1
    design = make_design(templates, (text for text, _ in texts), rows, least_count=least_count)
    weights = fit_maximum_entropy(design, labels[rows], priors[rows], _AT_LEAST)
    return design.table(weights).to_arrays("break")


def given_breaks(reading: Reading) -> list[int]:
    """-1 where none is given."""
    return [-1 if s.given_break is None else s.given_break for s in reading.syllables]


def train_pauses(examples: Sequence[Described]) -> Arrays:
    """How often this speaker pauses at each break, without and with a comma."""
    breaks = np.concatenate([example.prosody.breaks for example in examples])
    pauses = np.concatenate([example.prosody.pauses for example in examples])
    punctuated = np.concatenate([punctuation_breaks(example.reading) for example in examples])
    inner = punctuated < Break.SENTENCE
    cells = (BREAK_CLASSES * (punctuated > 0) + breaks.clip(max=Break.MAJOR))[inner]
    seen, paused = (
        np.bincount(cells, weights, USUAL_PAUSE_RATES.size).reshape(USUAL_PAUSE_RATES.shape)
        for weights in (None, pauses[inner])
    )
    prior = _PAUSE_PRIOR_COUNT
    return {"pause_rates": (paused + prior * USUAL_PAUSE_RATES) / (seen + prior)}


def train_accents(examples: Sequence[Described], features: ProsodyFeatures) -> Arrays:
    labels = np.concatenate([example.prosody.accents for example in examples])
    priors = np.concatenate(
        [prior_accent_scores(e.reading, e.attributes.values["break"], features) for e in examples]
    )
    rows = _is_a_choice(priors, labels)
    if not rows.any():
        return {}
    design = make_design(features.accent_templates, (e.attributes for e in examples), rows)
    each_accent = np.eye(ACCENT_CLASSES)[1 : len(features.accents)]
    weights = fit_maximum_entropy(design, labels[rows], priors[rows], each_accent)
    return design.table(weights).to_arrays("accent")


def train_contour(
    examples: Sequence[Described], features: ProsodyFeatures, *, use_accents: bool = True
) -> Arrays:
    """Each of a syllable's five points has its own regression, on what the rule misses."""
    contour = np.concatenate([example.prosody.contour for example in examples]).astype(np.float64)
    usual = np.concatenate(
        [features.usual_contour(e.reading, e.attributes.values["break"]) for e in examples]
    )
    scale = np.clip(_spread(contour) / max(_spread(usual), 1.0) * 0.8, 0.5, 2.0)
    lengths = [len(example.reading.syllables) for example in examples]
    recordings = np.repeat(np.arange(len(examples)), lengths)
    templates = {
        name: variance
        for name, variance in features.contour_templates.items()
        if use_accents or "accent" not in name
    }
    design = make_design(templates, (example.attributes for example in examples))
    table = design.table(fit_regression(design, contour - scale * usual, recordings))

    boundaries = Counter(end for e in examples for end in e.attributes.values["boundary"])
    questions = [boundaries[code(mood)] for mood in QUESTIONS]
    low, high = np.percentile(contour, [0.5, 99.8])
    return table.to_arrays("contour") | {
        "contour_scale": np.array(scale),
        "question_trust": np.minimum(np.array(questions) / _ENOUGH_QUESTIONS, 1),
        "pitch_limits": np.array([min(low, -4.0), max(high, 4.0)]),
    }


def _is_a_choice(priors: Floats, labels: Integers) -> Flags:
    """The rows that allow their label and at least one other."""
    allowed = priors > IMPOSSIBLE
    chosen: Flags = allowed[np.arange(len(labels)), labels] & (allowed.sum(axis=1) > 1)
    return chosen


def _spread(values: Floats) -> float:
    low, high = np.percentile(values, [10, 90])
    return float(high - low)
