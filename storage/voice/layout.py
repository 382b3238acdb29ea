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


def manifest_path(snapshot_id: str) -> str:
    return f"snapshots/{snapshot_id}/manifest.json"


def likely_language(voice: str) -> str | None:
    """None for a URL, and for anything amiss: opening the voice says what that is."""
    try:
        folder = Path(voice).expanduser()
        current = json.loads((folder / POINTER).read_bytes())["current"]
        return str(json.loads((folder / manifest_path(current)).read_bytes())["language"])
    except (OSError, ValueError, KeyError, TypeError, RuntimeError):
        return None
