"""How the time to read a corpus grows with its size.

python benchmarks/corpus_reading.py [RECORDINGS]
"""

import sys
import tempfile
import time
from pathlib import Path

from jogak.storage.corpus.reader import read_corpus

TEXT = "내일 아침에, 다시 전화 주세요."
LAYOUTS = ("text files", "CP949 text files", "one name in every folder", "CSV", "JSUT")


def lay_out(folder: Path, layout: str, count: int) -> None:
    """Reading decodes no audio, so the recordings are empty."""
    names = [f"{n}/take" if "folder" in layout else f"s{n}" for n in range(count)]
    for name in names:
        audio = folder / f"{name}.wav"
        audio.parent.mkdir(exist_ok=True)
        audio.touch()
        if layout not in ("CSV", "JSUT"):
            audio.with_suffix(".txt").write_text(TEXT, "cp949" if "CP949" in layout else "utf-8")
    if separator := {"CSV": ",", "JSUT": ":"}.get(layout):
        lines = (f"{name}{separator}{TEXT}\n" for name in names)
        (folder / "all.txt").write_text("".join(lines), "utf-8")


def seconds_to_read(layout: str, count: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        lay_out(Path(folder), layout, count)
        start = time.process_time()
        corpus = read_corpus(folder)
        seconds = time.process_time() - start
    if [recording.text for recording in corpus.recordings] != [TEXT] * count:
        raise SystemExit(f"The corpus with {layout} was misread.")
    return seconds


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    for layout in LAYOUTS:
        small, large = (seconds_to_read(layout, size) for size in (count // 10, count))
        print(f"{layout:<26}{large:5.1f} CPU-s for {count:,}, {large / small:.1f} times a tenth")


if __name__ == "__main__":
    main()
