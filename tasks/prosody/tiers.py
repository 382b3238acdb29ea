"""Prosody labels as TextGrid tiers."""

from jogak.storage.arrays import Seconds
from jogak.tasks.prosody.cues import phone_spans
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.segmentation.alignment import Alignment
from jogak.tasks.text.language import Language


def prosody_tiers(
    alignment: Alignment, prosody: Prosody, language: Language
) -> dict[str, list[tuple[Seconds, Seconds, str]]]:
    """`accents` and `breaks` (the index after a syllable), each labelled on the syllable's span."""
    firsts, lasts = phone_spans(alignment)
    starts, ends = alignment.starts[firsts].tolist(), alignment.ends[lasts].tolist()
    labels = {
        "accents": [language.prosody.accents[accent] for accent in prosody.accents],
        "breaks": [str(strength) for strength in prosody.breaks],
    }
    return {
        name: [interval for interval in zip(starts, ends, texts, strict=True) if interval[2]]
        for name, texts in labels.items()
    }
