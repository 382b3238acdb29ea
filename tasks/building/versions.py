"""The versions of the stages, which every process of one build has to share."""

from collections.abc import Mapping

from jogak.storage.errors import InputError
from jogak.storage.formats import audio
from jogak.tasks.cutting import cutter, script, sections
from jogak.tasks.features import analysis
from jogak.tasks.indexing import (
    boundary_training,
    index,
    shards,
    statistics,
    target_training,
    units,
)
from jogak.tasks.prosody import labels, training
from jogak.tasks.segmentation import aligner

STAGES = {
    module.__name__: module.VERSION
    for module in (
        audio, analysis, aligner, labels, training, shards, units, index, target_training,
        boundary_training, statistics, sections, script, cutter,
    )
}  # fmt: skip


def check(expected: Mapping[str, int]) -> None:
    """Two checkouts can differ and yet have one release number."""
    if others := [name for name, version in expected.items() if STAGES.get(name) != version]:
        raise InputError(
            f"it has another version of {others[0]}. Install the same Jogak there, and restart it."
        )
