"""Alignments as TextGrids, with their prosody labels."""

from collections.abc import Iterable

from jogak.storage import files
from jogak.storage.formats import textgrids
from jogak.tasks.building.aligning import load_alignment, load_analysed
from jogak.tasks.building.records import Aligner, Build, Utterance
from jogak.tasks.prosody.labels import label
from jogak.tasks.prosody.tiers import prosody_tiers
from jogak.tasks.segmentation.export import export_alignment


def export(utterances: Iterable[Utterance], build: Build, aligner: Aligner, *, plot: bool) -> None:
    for utterance in utterances:
        audio, given = utterance.recording.audio, utterance.recording.textgrid
        if given == files.join(build.output, utterance.id + textgrids.SUFFIX):
            continue  # the output would replace the user's own corrections
        analysed = load_analysed(utterance, build, aligner.pitch)
        alignment = load_alignment(utterance, build, aligner)
        prosody = label(alignment, analysed.f0, aligner.pitch.median, build.language)
        tiers = prosody_tiers(alignment, prosody, build.language)
        export_alignment(analysed, alignment, audio, build.output, plot=plot, extra_tiers=tiers)
