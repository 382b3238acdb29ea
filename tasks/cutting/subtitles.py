"""What to make of a text that comes with times."""

from collections import Counter
from collections.abc import Sequence
from statistics import median

from jogak.storage.arrays import Seconds
from jogak.storage.formats.cues import Cue
from jogak.tasks.cutting.script import ends_sentence
from jogak.tasks.cutting.utterances import LONGEST, SHORTEST
from jogak.tasks.text.wrapping import join_lines

_PUNCTUATED_SHARE = 0.1
_LONG_GAP: Seconds = 3.0


def of_main_speaker(cues: Sequence[Cue]) -> list[Cue]:
    """Those of the speaker who says most, and those that name nobody."""
    said: Counter[str] = Counter()
    for cue in cues:
        said[cue.speaker or ""] += len(cue.text)
    main = max(said, key=said.__getitem__, default="")
    return [cue for cue in cues if cue.speaker in (main, None)]


def are_utterances(cues: Sequence[Cue], seconds: Seconds) -> bool:
    """Whether the cues are sentences, and not single words or whole paragraphs."""
    lengths = [min(cue.end, seconds) - cue.start for cue in cues]
    return bool(lengths) and median(lengths) >= SHORTEST and max(lengths) <= 1.5 * LONGEST


def running_text(cues: Sequence[Cue]) -> str:
    """A subtitle ends where the screen is full. Only without punctuation does that say anything."""
    is_punctuated = sum(ends_sentence(cue.text) for cue in cues) > _PUNCTUATED_SHARE * len(cues)
    is_words = bool(cues) and median(cue.end - cue.start for cue in cues) < SHORTEST
    parts = []
    for cue, following in zip(cues, [*cues[1:], None], strict=False):
        runs_on = (
            following and following.start - cue.end < _LONG_GAP and (is_punctuated or is_words)
        )
        parts += [" ".join(cue.text.split()), "\n" if runs_on else "\n\n"]
    return "".join(join_lines(["".join(parts)]))
