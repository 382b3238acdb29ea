"""`jogak info`."""

import json
import warnings
from dataclasses import asdict
from typing import Annotated, Any

import typer

from jogak.commands._speaking import VoiceArgument
from jogak.storage.errors import JogakError, JogakWarning


def command(
    voice: VoiceArgument,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print JSON, with the models' scores.")
    ] = False,
) -> None:
    """Check a voice's files, and show its language, size, coverage and snapshots.

    Example: jogak info voices/slt
    """
    facts = _gather(voice)
    if as_json:
        print(json.dumps(facts, ensure_ascii=False))
    else:
        _print(facts)


def _gather(voice: str) -> dict[str, Any]:
    from jogak.storage import files
    from jogak.storage.arrays import from_column
    from jogak.storage.voice.bans import read_bans
    from jogak.storage.voice.manifest import damaged
    from jogak.storage.voice.snapshots import open_snapshot, read_pointer

    location = files.locate(voice)
    snapshot, pointer = open_snapshot(location), read_pointer(location)
    if changed := snapshot.verify():
        where = ", ".join(map(snapshot.locate, changed))
        raise damaged(where, "the checksum does not match", "Build the voice again with --full")
    manifest, utterances = snapshot.manifest, snapshot.table("utterances")
    return {
        "language": manifest.language,
        "format_version": manifest.format_version,
        "snapshot": snapshot.id,
        "sample_rate": manifest.sample_rate,
        "utterances": len(utterances),
        "seconds": round(float(from_column(utterances["seconds"]).sum()), 1),
        "bytes": sum(file.size for file in manifest.files),
        "pitch": manifest.pitch,
        "coverage": manifest.coverage,
        "bans": len(read_bans(location)),
        "snapshots": [asdict(entry) for entry in pointer.history] if pointer else [],
        "tables": {name: file.path for name, file in manifest.tables.items()},
        "sharded_tables": {
            name: [file.path for file in parts] for name, parts in manifest.sharded_tables.items()
        },
        "options": _options(location),
        "scores": manifest.scores,
    }


def _options(voice: str) -> dict[str, Any]:
    """Speaking does not need them, so a voice is sound without."""
    from jogak.storage.voice.options import read_options

    try:
        return read_options(voice)
    except JogakError as error:
        warnings.warn(str(error), JogakWarning, stacklevel=1)
        return {}


def _print(facts: dict[str, Any]) -> None:
    from jogak.storage.voice.options import as_flags
    from jogak.tasks.text.language import LANGUAGE_NAMES

    coverage, pitch = facts["coverage"], facts["pitch"]
    snapshots = [
        f"{entry['snapshot']}  {entry['published']}"
        + "  (current)" * (entry["snapshot"] == facts["snapshot"])
        for entry in reversed(facts["snapshots"])
    ]
    lines = {
        "Language": LANGUAGE_NAMES.get(facts["language"], facts["language"]),
        "Format": f"version {facts['format_version']}",
        "Size": f"{facts['utterances']:,} recordings, {facts['seconds'] / 60:.1f} min at "
        f"{facts['sample_rate']:,} Hz, {facts['bytes'] / 1e6:,.0f} MB",
        "Pitch": f"median {pitch['median']:.0f} Hz",
        "Coverage": f"{coverage['units']:,} units; {coverage['phones']} of "
        f"{coverage['language_phones']} phones, {coverage['diphones']:,} diphones, "
        f"{coverage['triphones']:,} triphones",
        "Missing": " ".join(coverage["missing_phones"]),
        "Rare": " ".join(coverage["rare_phones"]),
        "Options": as_flags(facts["options"]),
        "Bans": facts["bans"],
        "Snapshots": ("\n" + " " * 11).join(snapshots),
    }
    for name, value in lines.items():
        if value:
            print(f"{name + ':':<11}{value}")
