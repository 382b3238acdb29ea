"""Alignments as TextGrids, with their prosody labels."""

from collections.abc import Iterable

from jogak.storage import files
from jogak.storage.files import Location
from jogak.storage.formats import textgrids
from jogak.tasks.building.aligning import load_alignment, load_utterance
from jogak.tasks.building.records import Aligned, Aligner, Job
from jogak.tasks.prosody.labels import label
from jogak.tasks.prosody.tiers import prosody_tiers
from jogak.tasks.segmentation.export import export_alignment


def export(
    recordings: Iterable[Aligned], job: Job, aligner: Aligner, folder: Location, *, plot: bool
) -> None:
    for aligned in recordings:
        audio, given = aligned.take.recording.audio, aligned.take.recording.textgrid
        if given == files.join(folder, aligned.take.id + textgrids.SUFFIX):
            continue  # the output would replace the user's own corrections
        utterance = load_utterance(aligned.take, job, aligner.pitch)
        alignment = load_alignment(aligned, job, aligner)
        prosody = label(alignment, utterance.f0, aligner.pitch.median, job.language)
        tiers = prosody_tiers(alignment, prosody, job.language)
        export_alignment(utterance, alignment, audio, folder, plot=plot, extra_tiers=tiers)
