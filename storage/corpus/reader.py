"""Pairing a corpus's recordings with their text."""

from pathlib import PurePosixPath

from jogak.storage import files
from jogak.storage.corpus.records import Corpus, Problem, Recording
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.text_files import read_text


def read_corpus(location: Location, *, text_in_names: bool = False) -> Corpus:
    """List a corpus and read its text. No audio is opened."""
    root = files.locate(location)
    paths = [PurePosixPath(name) for name in files.list_files(root)]
    audio = {p.stem: str(p) for p in paths if p.suffix.lower() in (".wav", ".flac", ".mp3", ".ogg")}
    if not audio:
        raise InputError(f"{location} has no recordings. Give the folder that holds the audio.")
    texts: dict[str, tuple[str, str, str | None]] = {}
    for path in paths:
        if path.suffix in (".txt", ".lab") and path.stem in audio:
            texts[path.stem] = (read_text(files.join(root, str(path))).strip(), str(path), None)
        elif path.suffix in (".txt", ".csv", ".tsv"):
            lines = [*read_text(files.join(root, str(path))).split("\n"), ""]
            for line, following in zip(lines, lines[1:]):
                cells = line.replace("|", "\t").split("\t")
                if len(cells) > 1:
                    pinyin = following.strip() if following.startswith("\t") else None
                    texts[cells[0]] = (cells[-1], str(path), pinyin)
    recordings, problems = [], []
    for name, file in sorted(audio.items()):
        if name in texts:
            recordings.append(Recording(name, files.join(root, file), *texts[name]))
        else:
            problems.append(Problem(file, f"{file} has no text. Add {name}.txt beside it.", name))
    return Corpus(tuple(recordings), tuple(problems), "text files")
