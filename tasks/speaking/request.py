"""How to speak a text."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from jogak.storage.errors import InputError
from jogak.tasks.prosody.marks import Contour
from jogak.tasks.text.spans import PITCHES, SPEEDS, check_range

Selection: TypeAlias = Literal["lattice", "longest-match"]
JoinMethod: TypeAlias = Literal["search", "label"]


@dataclass(frozen=True)
class Options:
    speed: float = 1.0  # times the speaker's own
    pitch: float = 0.0  # semitones from the speaker's own
    selection: Selection = "lattice"
    join: JoinMethod = "search"
    join_lines: bool = False  # a single line end is a wrap, not the end of a sentence
    contour: Contour = "clear"

    def __post_init__(self) -> None:
        check_range("speed", self.speed, SPEEDS, "")
        check_range("pitch", self.pitch, PITCHES, " semitones")
        for name, value, kind in (
            ("selection", self.selection, Selection),
            ("join", self.join, JoinMethod),
            ("contour", self.contour, Contour),
        ):
            if value not in get_args(kind):
                raise InputError(f"The {name} is '{value}'. Use {' or '.join(get_args(kind))}.")


DEFAULT_OPTIONS = Options()
