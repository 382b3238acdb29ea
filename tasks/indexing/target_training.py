"""Training the small network that predicts each phone's spectrum, pitch, voicing and duration."""

import numpy as np
import pyarrow as pa
from sklearn.neural_network import MLPRegressor

from jogak.storage.arrays import Arrays, Floats, from_column
from jogak.storage.voice.schemas import CONTEXT_COLUMNS, UNIT_CEPSTRA
from jogak.tasks.indexing import statistics
from jogak.tasks.indexing import target_inputs as layout
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable

VERSION = 5

# Up to so many units, a larger network or a longer training predicts no better. Beyond them,
# both grow with the square root of the corpus.
_SMALL_CORPUS = 36_000
_HIDDEN = (192, 128)
_BATCH = 160
_UPDATES = 1_700
_EPOCHS = (5, 60)
_LEARNING_RATE = 0.004
_WEIGHT_DECAY = 0.05
_HELD_OUT = 20  # one utterance in this many is kept for the scores


def train_targets(units: pa.Table, phones: PhoneTable) -> tuple[Arrays, dict[str, float]]:
    """The network's parameters, and its errors on utterances that it was not trained on."""
    utterance = from_column(units["utterance"])
    context = {name: from_column(units[name]) for name in CONTEXT_COLUMNS}
    vectors = phones.articulations
    inputs = layout.encode(context, vectors)
    outputs = layout.measure({name: from_column(units[name]) for name in layout.MEASURED})
    held_out = utterance % _HELD_OUT == _HELD_OUT - 1
    taught = ~held_out & (from_column(units["penalty"]) < 0.9)
    taught |= context["phone"] == PAUSE_ID

    mean, scale = outputs.mean(axis=0), _scales(outputs)
    # The network is told how slurred each unit is, and is later asked only for clear ones.
    gaussians = statistics.estimate(statistics.accumulate(units, len(phones)))
    slurring = np.sqrt(statistics.measure_ambiguity(units, gaussians))[:, None] / 2
    scored = held_out & (context["phone"] != PAUSE_ID)
    asked, inputs = np.pad(inputs[scored], ((0, 0), (0, 1))), inputs[taught]
    inputs = np.hstack([inputs, slurring[taught]])
    network = _fit(inputs, (outputs[taught] - mean) / scale)
    weights, biases = list(network.coefs_), list(network.intercepts_)
    weights[0] = weights[0][:-1]
    weights[-1], biases[-1] = weights[-1] * scale, biases[-1] * scale + mean
    model: Arrays = {"phone_vectors": vectors}
    for layer, (weight, bias) in enumerate(zip(weights, biases, strict=True)):
        # Decayed weights end as denormal numbers, which are very slow to multiply.
        model[f"weights_{layer}"] = np.where(abs(weight) < 1e-8, 0, weight).astype(np.float32)
        model[f"biases_{layer}"] = bias.astype(np.float32)

    if not scored.any():
        return model, {}
    predicted = network.predict(asked) * scale + mean
    return model, _errors(predicted - outputs[scored])


def _scales(outputs: Floats) -> Floats:
    """What counts as an error of one in each output."""
    deviations = outputs.std(axis=0) + 1e-3
    scales = deviations / 2
    # Halfway between raw cepstra, where the level would drown the rest, and standardised ones.
    spectrum = deviations[layout.SPECTRUM]
    scales[layout.SPECTRUM] = np.sqrt(spectrum * np.median(spectrum))
    scales[layout.VOICED] = deviations[layout.VOICED]
    scales[layout.LOG_DURATIONS] /= 1.5
    return np.asarray(scales, dtype=np.float32)


def _fit(inputs: Floats, outputs: Floats) -> MLPRegressor:
    batch = min(_BATCH, len(inputs))
    growth = max(len(inputs) / _SMALL_CORPUS, 1) ** 0.5
    epochs = int(np.clip(round(growth * _UPDATES * batch / len(inputs)), *_EPOCHS))
    network = MLPRegressor(
        hidden_layer_sizes=[64 * round(growth * size / 64) for size in _HIDDEN],
        alpha=_WEIGHT_DECAY,
        batch_size=batch,
        learning_rate_init=_LEARNING_RATE,
        random_state=np.random.RandomState(0),
    )
    for epoch in range(epochs):
        network.partial_fit(inputs, outputs)
        # A constant rate ends on a noisy step, and scikit-learn has no schedule for Adam. This is
        # the one private part of it that Jogak touches, and why its version is capped.
        network._optimizer.learning_rate_init = _LEARNING_RATE * (1 - (epoch + 1) / epochs)
        for weights in network.coefs_:
            weights[abs(weights) < 1e-8] = 1e-8
    return network


def _errors(differences: Floats) -> dict[str, float]:
    def root_mean_square(columns: slice, summed: int = 1) -> float:
        return round(float(np.sqrt(summed * np.mean(differences[:, columns] ** 2))), 3)

    return {
        "cepstral_error_db": root_mean_square(layout.SPECTRUM, UNIT_CEPSTRA),
        "pitch_error_semitones": root_mean_square(layout.PITCH),
        "log_duration_error": root_mean_square(layout.LOG_DURATIONS),
    }
