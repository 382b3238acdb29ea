"""A voice's language, without the time that it takes to import Arrow."""

import json
from pathlib import Path


def likely_language(voice: str) -> str | None:
    """None for a URL, and for anything amiss: opening the voice says what that is."""
    try:
        folder = Path(voice).expanduser()
        current = json.loads((folder / "current.json").read_bytes())["current"]
        manifest = json.loads((folder / "snapshots" / current / "manifest.json").read_bytes())
        return str(manifest["language"])
    except (OSError, ValueError, KeyError, TypeError, RuntimeError):
        return None
