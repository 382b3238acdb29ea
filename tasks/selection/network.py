"""Running the voice's target network.

Not by matrix products, whose rounding would depend on how many threads BLAS happens to have.
"""

from itertools import pairwise

import numpy as np

from jogak.storage.arrays import Arrays, Floats
from jogak.storage.errors import InputError
from jogak.tasks.indexing import target_inputs as layout
from jogak.tasks.indexing.context import Context
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.kernels.lanes import WIDTH, every, greater, load, store

_PANEL = 4 * WIDTH  # outputs that are summed at once


class Network:
    def __init__(self, arrays: Arrays, phone_count: int) -> None:
        depth = sum(name.startswith("weights_") for name in arrays)
        try:
            self._vectors = vectors = arrays["phone_vectors"]
            layers = [(arrays[f"weights_{n}"], arrays[f"biases_{n}"]) for n in range(depth)]
            sizes = [layout.input_count(vectors), *(len(biases) for _, biases in layers)]
            is_sound = (
                vectors.shape[:2] == (phone_count, 2)
                and [matrix.shape for matrix, _ in layers] == list(pairwise(sizes))
                and sizes[-1] == layout.LOG_DURATIONS.stop
                and all(np.isfinite(values).all() for layer in layers for values in layer)
            )
        except (KeyError, TypeError, ValueError):
            is_sound = False
        if not is_sound:
            raise InputError("The voice's target network is damaged. Build the voice again.")
        self._layers = [_in_panels(np.vstack(layer)) for layer in layers]

    def predict(self, context: Context) -> Floats:
        """A row for each phone, which begins with the outputs of `target_inputs`."""
        values = layout.encode(context.columns, self._vectors)
        for panels in self._layers:
            values = _run_layer(values, panels, -1e30 if panels is self._layers[-1] else 0.0)
        return values


def _in_panels(matrix: Floats) -> Floats:
    """(panels, inputs + 1, _PANEL), from the weights with the biases as their last row."""
    padded = np.pad(matrix, ((0, 0), (0, -matrix.shape[1] % _PANEL)))
    return np.ascontiguousarray(padded.reshape(len(matrix), -1, _PANEL).swapaxes(0, 1), np.float32)


@kernel
def _run_layer(inputs: Floats, panels: Floats, floor: float) -> Floats:
    rows, width = len(inputs), panels.shape[1] - 1
    outputs = np.empty((rows, len(panels) * _PANEL), np.float32)
    # Most inputs are 0, so each row's others are listed first.
    sources, counts = np.empty((rows, width), np.uint32), np.empty(rows, np.int64)
    for row in range(rows):
        count = 0
        for source in range(width):
            sources[row, np.uint64(count)] = source
            count += inputs[row, source] != 0
        counts[row] = count
    for panel in range(len(panels)):
        weights, biases = panels[panel], width * _PANEL
        for row in range(rows):
            a, b = load(weights, biases), load(weights, biases + WIDTH)
            c, d = load(weights, biases + 2 * WIDTH), load(weights, biases + 3 * WIDTH)
            for place in range(counts[row]):
                source = sources[row, place]
                value, at = every(inputs[row, source]), source * _PANEL
                a, b = a + value * load(weights, at), b + value * load(weights, at + WIDTH)
                c = c + value * load(weights, at + 2 * WIDTH)
                d = d + value * load(weights, at + 3 * WIDTH)
            for part, sums in enumerate((a, b, c, d)):
                at = (row * len(panels) + panel) * _PANEL + part * WIDTH
                store(outputs, at, greater(sums, every(floor)))
    return outputs
