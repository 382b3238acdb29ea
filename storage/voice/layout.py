"""Where things lie in a voice's folder. Importing this does not import Arrow, which is slow."""

import json
import re
from pathlib import Path

POINTER = "current.json"
EDITED_FILES = ("bans.tsv", "dictionary.tsv")
OPTIONS = "options.json"
PROBES = "probes.txt"
STORED_PATH = re.compile(r"(audio/|frames/|(tables|models)/[a-z0-9_]+-)[0-9a-f]{20}\.arrow")
MANIFEST_PATH = re.compile(r"snapshots/([0-9a-f]{12})/manifest\.json")
EXPORT_LABEL = "jogak-export.json"  # an export's first member
LABEL_BYTES = 256

_LABELLED = re.compile(
    rb'PK\x03\x04.{26}jogak-export\.json.{17}\{"jogak_export": (\d{1,9})(?:, "language": "(\w+)")?',
    re.DOTALL,
)


def manifest_path(snapshot_id: str) -> str:
    return f"snapshots/{snapshot_id}/manifest.json"


def export_label(head: bytes) -> tuple[int, str] | None:
    """The version and the language of the export that starts with these bytes, if one does."""
    found = _LABELLED.match(head[:LABEL_BYTES])
    return (int(found[1]), (found[2] or b"").decode()) if found else None


def likely_language(voice: str) -> str | None:
    """None for a URL, and for anything amiss: opening the voice says what that is."""
    try:
        folder = Path(voice).expanduser()
        if folder.is_file():
            with folder.open("rb") as file:
                label = export_label(file.read(LABEL_BYTES))
            return label[1] if label else None
        current = json.loads((folder / POINTER).read_bytes())["current"]
        return str(json.loads((folder / manifest_path(current)).read_bytes())["language"])
    except (OSError, ValueError, KeyError, TypeError, RuntimeError):
        return None
