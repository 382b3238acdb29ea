"""How strongly neighbouring phones are coarticulated, from the voice's boundary-strength trees."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.text.phones import PhoneTable

_TYPICAL_DIFFERENCE = 600.0  # Hz over three formants


@dataclass(frozen=True)
class Coarticulation:
    """One row for each phone."""

    voicing: Floats  # how likely it is to be voiced
    formant_difference: Floats  # Hz, between it and the next

    @property
    def strength(self) -> Floats:
        """From 0 to 1 after each phone: high where voice runs on with little change of formants."""
        both_voiced = self.voicing * np.append(self.voicing[1:], 0)
        return np.asarray(both_voiced / (1 + self.formant_difference / _TYPICAL_DIFFERENCE))


class BoundaryModel:
    """A voice without the trees falls back to its phone table's voicing."""

    def __init__(self, arrays: Arrays | None, phones: PhoneTable) -> None:
        self._arrays = arrays
        self._voiced = np.array([phone.voiced for phone in phones], dtype=np.float32)

    def predict(self, phone: Integers) -> Coarticulation:
        arrays = self._arrays
        if arrays is None:
            return Coarticulation(self._voiced[phone], np.full(len(phone), _TYPICAL_DIFFERENCE))
        answers = arrays["answers"][np.concatenate([phone[:1], phone, phone[-1:]])]
        questions = np.concatenate([answers[:-2], answers[1:-1], answers[2:]], axis=1)
        consonant, devoicing, difference = (
            _walk(arrays[f"{tree}_nodes"].reshape(-1, 3), arrays[f"{tree}_values"], questions)
            for tree in ("consonant_voicing", "vowel_devoicing", "formant_difference")
        )
        voicing = np.where(arrays["is_vowel"][phone], 1 - devoicing, consonant) * (phone > 0)
        return Coarticulation(voicing, difference)


@kernel
def _walk(nodes: Integers, values: Floats, questions: Floats) -> Floats:
    """Each row's leaf value. A branch that does not lead further down the tree ends the walk."""
    results = np.empty(len(questions), np.float32)
    size = min(len(nodes), len(values))
    for row in range(len(questions)):
        node = 0
        while size and 0 <= nodes[node, 0] < questions.shape[1]:
            child = nodes[node, 2 if questions[row, nodes[node, 0]] > 0.5 else 1]
            if not node < child < size:
                break
            node = child
        results[row] = values[node] if size else 0
    return results
