"""The options that a voice was last built with, which a rebuild uses unless it is given others.

They hold paths, so they stand beside the snapshots and not in them.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import decode_text
from jogak.storage.voice.layout import OPTIONS

KINDS = {
    "language": str,
    "aligner": str,
    "break_text": str,
    "text_in_names": bool,
    "transcribe": str,
    "sample_rate": int,
    "cache": str,
}


def read_options(voice: Location) -> dict[str, Any]:
    location = files.join(voice, OPTIONS)
    try:
        options = json.loads(decode_text(files.read_bytes(location), location))
        if all(type(value) is KINDS[name] for name, value in options.items()):
            return dict(options)
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (ValueError, KeyError, AttributeError):
        pass
    raise InputError(
        f"{location} is damaged, so the voice's options are not known. Build with --forget all, "
        "and give the options that it needs."
    )


def write_options(voice: Location, options: Mapping[str, Any]) -> None:
    location = files.join(voice, OPTIONS)
    data = json.dumps(options, ensure_ascii=False, indent=1, sort_keys=True).encode(
        "utf-8", "backslashreplace"
    )
    # A store may refuse a reader who asks for an absent file, so there it is always written.
    is_needed = options or not files.is_local(voice)
    if files.read_bytes(location) != data if files.exists(location) else is_needed:
        files.write_bytes(location, data, durable=True)


def forgotten(names: Iterable[str]) -> set[str]:
    """The options that `--forget` names, as flags or as keywords."""
    wanted = {name.removeprefix("--").replace("-", "_") for name in names}
    if unknown := wanted - {*KINDS, "all"}:
        choices = ", ".join(name.replace("_", "-") for name in KINDS)
        raise InputError(f"There is no option '{min(unknown)}' to forget. Use {choices} or all.")
    return set(KINDS) if "all" in wanted else wanted


def forget_options(voice: Location, names: Iterable[str]) -> None:
    dropped = forgotten(names)
    known = {} if dropped == KINDS.keys() else read_options(voice)
    write_options(voice, {name: value for name, value in known.items() if name not in dropped})


def as_flags(options: Mapping[str, Any]) -> str:
    flags = {f"--{name.replace('_', '-')}": value for name, value in options.items()}
    return " ".join(flag if value is True else f"{flag} {value}" for flag, value in flags.items())
