"""The kernels that predict what a sentence should sound like."""

import numpy as np
from numpy.testing import assert_allclose

from jogak.tasks.indexing import target_inputs as layout
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.selection.network import Network

CATEGORIES = [  # column, rows away, values
    ("role", 0, 4), ("tone", 0, 6), ("accent", 0, 8), ("break_before", 0, 5), ("break_after", 0, 5),
    ("boundary_after", 0, 6), ("ending", 0, 5), ("from_phrase_start", 0, 4),
    ("to_phrase_end", 0, 3), ("from_pause", 0, 3), ("to_pause", 0, 4),
    ("boundary_after", -1, 6), ("tone", -1, 6), ("tone", -2, 6), ("tone", 2, 6),
]  # fmt: skip


def inputs(context, vectors):
    def column(name, away=0):
        values = context[name].take(np.arange(len(context)) + away, mode="clip").astype(int)
        return np.where(values == NO_PHONE, 0, values)

    before, own, after = map(column, ("previous_phone", "phone", "next_phone"))
    return np.column_stack([
        0.4 * vectors[column("previous_phone", -1), 1], vectors[before, 1], vectors[own, 0],
        vectors[own, 1], vectors[after, 0], 0.4 * vectors[column("next_phone", 1), 0],
        *(np.eye(len(vectors))[phone] / 2 for phone in (before, own, after)),
        *(np.eye(n)[column(name, away).clip(0, n - 1)] / 2 for name, away, n in CATEGORIES),
        4 / (4 + column("from_pause")), 4 / (4 + column("to_pause")),
        np.eye(5)[column("ending")] / (1 + column("to_pause")[:, None]) ** 2,
        context["previous_phone"] == NO_PHONE, context["next_phone"] == NO_PHONE,
    ])  # fmt: skip


def outputs(context, model):
    values = inputs(context, model["phone_vectors"])
    for layer in range(2):
        values = np.maximum(values @ model[f"weights_{layer}"] + model[f"biases_{layer}"], 0)
    return values @ model["weights_2"] + model["biases_2"]


def test_encode(sentence):
    context, vectors = sentence.context, sentence.phones.articulations
    assert_allclose(layout.encode(context.columns, vectors), inputs(context, vectors), atol=1e-6)


def test_network(sentence):
    model = sentence.model("targets")
    found = Network(model, len(sentence.phones)).predict(sentence.context)
    assert_allclose(
        found[:, : layout.LOG_DURATIONS.stop], outputs(sentence.context, model), atol=1e-3
    )


def test_read_outputs(sentence):
    raw = outputs(sentence.context, sentence.model("targets"))
    targets, weights = sentence.targets, sentence.weights
    voiced = raw[:, layout.VOICED].clip(0, 1)
    cepstra = raw[:, layout.SPECTRUM].reshape(targets.cepstra.shape)
    cepstra[..., 1:] += weights.emphasis * voiced[..., None] * (cepstra - targets.neutral)[..., 1:]
    log_durations = raw[:, layout.LOG_DURATIONS].clip(-5.3, -0.5) + np.log(weights.tempo)
    assert_allclose(targets.voiced, voiced, atol=1e-4)
    assert_allclose(targets.cepstra, cepstra, atol=1e-3)
    assert_allclose(targets.log_durations, log_durations, atol=1e-4)


def test_mix_in_contour(sentence):
    targets, contour = sentence.targets, sentence.prosody.contour
    quarters = np.exp(targets.log_durations).repeat(2, axis=1) / 2
    times = np.pad(quarters, ((0, 0), (1, 0))).cumsum(dtype=float).reshape(-1, 5)
    pitched = np.array([phone.voiced or phone.is_vowel for phone in sentence.phones])[targets.phone]
    knots = []
    for syllable, points in enumerate(contour):
        rows = np.flatnonzero(sentence.context.syllables == syllable)
        start, end = times[rows[targets.is_vocalic[rows]][0], 0], times[rows[pitched[rows]][-1], -1]
        knots += list(start + (end - start) * (np.arange(len(points)) + 0.5) / len(points))
    own = outputs(sentence.context, sentence.model("targets"))[:, layout.PITCH]
    mixed = own + sentence.weights.contour_share * (np.interp(times, knots, contour.ravel()) - own)
    assert_allclose(targets.pitch, mixed, atol=1e-3)


def test_boundary_trees(sentence):
    model, phone = sentence.model("boundaries"), sentence.targets.phone

    def leaf(tree, row, node=0):
        question, no, yes = model[f"{tree}_nodes"][node]
        answers = model["answers"][phone.take([row - 1, row, row + 1], mode="clip")].ravel()
        if question < 0:
            return model[f"{tree}_values"][node]
        return leaf(tree, row, yes if answers[question] else no)

    consonant, devoicing, difference = (
        np.array([leaf(tree, row) for row in range(len(phone))])
        for tree in ("consonant_voicing", "vowel_devoicing", "formant_difference")
    )
    voicing = np.where(model["is_vowel"][phone], 1 - devoicing, consonant) * (phone > 0)
    assert_allclose(sentence.coarticulation.voicing, voicing)
    assert_allclose(sentence.coarticulation.formant_difference, difference)
