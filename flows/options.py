"""A build's options: those that are given, over those that the voice remembers."""

from collections.abc import Iterable, Mapping
from typing import Any

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import read_input
from jogak.storage.voice.manifest import Manifest
from jogak.storage.voice.options import KINDS, forgotten, read_options
from jogak.tasks.segmentation.aligner import DEFAULT_METHOD

_RATES = range(8_000, 96_001)


def settle(
    voice: Location, last: Manifest | None, given: Mapping[str, Any], forget: Iterable[str]
) -> tuple[dict[str, Any], list[str]]:
    """The options in force, and warnings. Given as None, an option stays; as False, it goes."""
    dropped, warnings = forgotten(forget), []
    remembered = {} if dropped == KINDS.keys() else read_options(voice)
    if last and last.format_version == 1 and not remembered:  # its manifest is all there is
        method = last.build.get("aligner", DEFAULT_METHOD)
        remembered = {"aligner": method} if method != DEFAULT_METHOD else {}
        remembered |= {"sample_rate": last.sample_rate} if last.sample_rate in _RATES else {}
        had_text = last.scores.get("prosody", {}).get("break_texts")
        if had_text and not given["break_text"] and "break_text" not in dropped:
            warnings.append(
                "The voice was last built with --break-text, before it could remember that. "
                "Give it once more to get its phrasing back."
            )
    kept = {name: value for name, value in remembered.items() if name not in dropped}
    options = kept | {name: value for name, value in given.items() if value is not None}
    if options.get("sample_rate", _RATES[0]) not in _RATES:
        raise InputError(f"--sample-rate is {options['sample_rate']}. Give 8000 to 96000, in Hz.")
    for name in ("break_text", "cache"):
        options[name] = options.get(name) and files.locate(options[name])
    if options["break_text"] and not given["break_text"]:
        try:
            read_input(options["break_text"])
        except InputError as error:
            raise InputError(
                f"{voice} was last built with --break-text, but {error} Give that option again, "
                "or build with --forget break-text."
            ) from error
    return {name: options[name] for name in KINDS if options.get(name)}, warnings
