"""Training the boundary-strength trees of the paper on non-uniform unit selection (section 2.3).

Two decision trees say whether a consonant is voiced and whether a vowel is devoiced, and a
regression tree gives the formant difference between voiced neighbours.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa
from sklearn.base import clone, is_classifier
from sklearn.metrics import confusion_matrix, r2_score
from sklearn.tree import BaseDecisionTree, DecisionTreeClassifier, DecisionTreeRegressor

from jogak.storage.arrays import Array, Arrays, Flags, from_column
from jogak.tasks.indexing.boundary_features import QUESTIONS, answer_questions
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable

VERSION = 1

_POSITIONS = ("P", "C", "N")  # previous, current and next phone
_HELD_OUT = 5  # one utterance in this many is kept for the scores
_TREE = {"max_depth": 10, "min_samples_leaf": 15, "random_state": 0}


def train_boundaries(units: pa.Table, phones: PhoneTable) -> tuple[Arrays, dict[str, Any]]:
    """The three trees, and for each its held-out scores and its features' importances."""
    phone, voicing = from_column(units["phone"]), from_column(units["voicing"])
    answers = answer_questions(phones)
    inputs = np.hstack([answers[np.roll(phone, offset)] for offset in (1, 0, -1)])
    held_out = from_column(units["utterance"]) % _HELD_OUT == _HELD_OUT - 1
    spoken, voiced = phone != PAUSE_ID, voicing >= 0.5
    vowel = np.array([entry.is_vowel for entry in phones])[phone]
    following = np.roll(from_column(units["start_formants"]), -1, axis=0)
    difference = np.abs(following - from_column(units["end_formants"])).sum(axis=1)
    pair_inputs = inputs.copy()
    pair_inputs[:, : len(QUESTIONS)] = 0  # the paper's regression tree sees only the two phones

    # Classes weigh the same, as the paper's near-equal rates by class show that they did there.
    classifier = DecisionTreeClassifier(class_weight="balanced", **_TREE)
    tasks = {
        "consonant_voicing": (classifier, inputs, voiced, spoken & ~vowel),
        "vowel_devoicing": (classifier, inputs, ~voiced, vowel),
        "formant_difference": (
            DecisionTreeRegressor(**_TREE),
            pair_inputs,
            difference,
            spoken & voiced & np.roll(spoken & voiced, -1),
        ),
    }
    model: Arrays = {"answers": answers, "is_vowel": np.array([p.is_vowel for p in phones])}
    scores: dict[str, Any] = {}
    for name, (untrained, questions, truth, rows) in tasks.items():
        if not rows.any():
            return {}, {}
        tree = clone(untrained).fit(questions[rows], truth[rows])
        model |= {f"{name}_{part}": values for part, values in _parameters(tree).items()}
        scores[name] = {
            "examples": int(rows.sum()),
            "mean": round(float(truth[rows].mean()), 3),
            **_held_out_scores(clone(untrained), questions[rows], truth[rows], held_out[rows]),
            "importances": _importances(tree),
        }
    return model, scores


def _parameters(tree: BaseDecisionTree) -> Arrays:
    """A row of (question, node if no, node if yes) and a value for each node."""
    nodes = tree.tree_
    values = nodes.value[:, 0, :]
    values = values @ tree.classes_.astype(float) if is_classifier(tree) else values[:, 0]
    branches = np.column_stack([nodes.feature, nodes.children_left, nodes.children_right])
    return {"nodes": branches.astype(np.int32), "values": values.astype(np.float32)}


def _held_out_scores(
    tree: BaseDecisionTree, questions: Array, truth: Array, held_out: Flags
) -> dict[str, Any]:
    if held_out.sum() < 2 or held_out.all():
        return {}
    predicted = tree.fit(questions[~held_out], truth[~held_out]).predict(questions[held_out])
    if not is_classifier(tree):
        return {"r_squared": round(float(r2_score(truth[held_out], predicted)), 3)}
    table = confusion_matrix(truth[held_out], predicted, labels=[False, True], normalize="true")
    return {"confusion": table.round(3).tolist()}


def _importances(tree: BaseDecisionTree) -> dict[str, float]:
    """By feature, with the greatest as 100, as the paper prints them."""
    totals: dict[str, float] = defaultdict(float)
    names = [f"{position}_{feature}" for position in _POSITIONS for feature, _ in QUESTIONS]
    for name, importance in zip(names, tree.feature_importances_, strict=True):
        totals[name] += float(importance)
    greatest = max(totals.values())
    return {name: round(100 * total / greatest, 1) for name, total in totals.items() if total}
