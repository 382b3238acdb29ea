"""Festvox's voice folders, as CMU ARCTIC comes: `wav/` and `etc/txt.done.data` among much else."""

import re
from dataclasses import replace

from jogak.storage.corpus.listing import File, Listing

_PROMPTS = "etc/txt.done.data"
# Labels, pitch marks, models, synthetic speech, and the originals with a laryngograph's channel.
_WORKING = re.compile(
    r"(?:etc|lab|wrd|syl|phr|pm\w*|m?cep\w*|f0|lpc|sts|lar|emu|ehmm|festival|festvox|bin|src|group"
    r"|scratch|versions|prompt-\w+|test|wav-\w+|wavn|recording|orig)/"
)


def without_working_files(listing: Listing) -> Listing:
    """Leave out what Festvox keeps under the same names as the recordings and their text."""
    for prompts in [file for file in listing.texts if f"/{file.path}".endswith(f"/{_PROMPTS}")]:
        listing = _trimmed(listing, prompts)
    return listing


def _trimmed(listing: Listing, prompts: File) -> Listing:
    root = prompts.path.removesuffix(_PROMPTS)
    finished = {file.stem for file in listing.audio if file.folder == root + "wav"}
    recorded = finished | {file.stem for file in listing.audio if file.folder == root + "orig"}

    def is_working(file: File) -> bool:
        return file.path.startswith(root) and bool(_WORKING.match(file.path, len(root)))

    def is_derived(file: File) -> bool:
        if file.folder == root + "orig":
            return file.stem in finished
        return is_working(file) and (file.stem in recorded or f"{root}prompt-" in file.path)

    audio = [file for file in listing.audio if not is_derived(file)]
    with_audio = {file.folder for file in audio}
    texts = [
        f for f in listing.texts if f is prompts or f.folder in with_audio or not is_working(f)
    ]
    return replace(listing, audio=audio, texts=texts)
