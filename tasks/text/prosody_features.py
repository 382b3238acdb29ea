"""What the shared prosody machinery needs to know about a language."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ProsodyFeatures:
    accents: tuple[str, ...]  # the names of `Prosody.accents`, from 0 for none
