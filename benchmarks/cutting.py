"""How much of a long recording cutting keeps, and how much of that is wrong.

    python benchmarks/cutting.py joined CORPUS UNREAD.tsv WORK   3% of sentences missing, 3% added
    python benchmarks/cutting.py misprinted CORPUS WORK          a wrong word in every fifth one
    python benchmarks/cutting.py mixed CORPUS GUESTS WORK        with guests, music and noise
    python benchmarks/cutting.py chapters FOLDER BOOK WORK       each MP3 alone with the whole book
    python benchmarks/cutting.py hours CORPUS WORK --minutes 180 the command's time and memory

The long recording and its text stay in WORK/source, for `jogak build`.
"""

import argparse
import itertools
import random
import shutil
import subprocess
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import in_process
import long_sources
import psutil
from long_sources import Said

from jogak.flows.cut_corpus import CutResult, CutUtterance
from jogak.storage.formats.batch_file import read_batch

_SLACK = 0.12  # seconds by which the edge of speech is uncertain


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    trials = {trial.__name__: trial for trial in (joined, misprinted, mixed, chapters, hours)}
    parser.add_argument("trial", choices=trials)
    parser.add_argument("inputs", nargs="+")
    parser.add_argument("work", type=Path)
    parser.add_argument("--minutes", type=float, default=float("inf"), help="of the corpus to use")
    arguments = parser.parse_args()
    for name in ("source", "out"):
        shutil.rmtree(arguments.work / name, ignore_errors=True)
    trials[arguments.trial](arguments.inputs, arguments.work, arguments.minutes)


def joined(inputs: Sequence[str], work: Path, minutes: float) -> None:
    said = long_sources.join(long_sources.takes(inputs[0]), work / "source/long.wav", minutes)
    unread = [text for _, text in read_batch(inputs[1])]
    _score(_cut(work, long_sources.loosen([s.text for s in said], unread, random.Random(1))), said)


def misprinted(inputs: Sequence[str], work: Path, minutes: float) -> None:
    said = long_sources.join(long_sources.takes(inputs[0]), work / "source/long.wav", minutes)
    chance, texts = random.Random(1), [one.text for one in said]
    words = [word for text in texts for word in text.split() if word.isalpha()]
    texts[::5] = [long_sources.misprint(text, words, chance) for text in texts[::5]]
    wrong = [u for u in _cut(work, texts).utterances if not _is_right(u, said)]
    planted = sum(
        _letters(text) != _letters(one.text) for text, one in zip(texts, said, strict=True)
    )
    print(f"  {len(wrong)} of {planted} wrong words are in utterances that were kept")


def mixed(inputs: Sequence[str], work: Path, minutes: float) -> None:
    """The guest's sentences are in the text too, so that only the sound can tell."""
    rate = next(long_sources.takes(inputs[0])).rate
    guests = itertools.islice(long_sources.takes(inputs[1], rate), 500, None)
    parts = long_sources.spoil(long_sources.takes(inputs[0]), guests, decibels=15)
    said = long_sources.join(parts, work / "source/long.wav", minutes)
    result = _cut(work, [one.text for one in said if one.text])
    _score(result, said)
    for kind in sorted({one.kind for one in said} - {""}):
        own = [one for one in said if one.kind == kind]
        total = sum(one.end - one.start for one in own)
        print(f"  {kind}: {total / 60:.2f} minutes, of which {_kept(result, own):.1%} kept")


def chapters(inputs: Sequence[str], work: Path, minutes: float) -> None:
    """The share of words counts from the first that is kept to the last."""
    book = Path(inputs[1]).read_text("utf-8-sig")
    words = " ".join(book.split())
    for path in sorted(Path(inputs[0]).glob("*.mp3")):
        for name in ("source", "out"):
            shutil.rmtree(work / name, ignore_errors=True)
        (work / "source").mkdir(parents=True)
        shutil.copy(path, work / "source" / "long.mp3")
        print(path.name)
        kept = _cut(work, [book]).utterances
        anchor = words.index(max((one.text for one in kept), key=len))
        near = words[max(anchor - 12_000, 0) : anchor + 12_000]
        first = near.rindex(kept[0].text, 0, min(anchor, 12_000) + len(kept[0].text) + 400)
        chapter = near[first : near.index(kept[-1].text, first) + len(kept[-1].text)]
        share = sum(len(one.text.split()) for one in kept) / len(chapter.split())
        span = sum(one.end - one.start for one in kept) / (kept[-1].end - kept[0].start)
        print(f"  {share:.1%} of the words and {span:.1%} of the time, from {kept[0].start:.1f} s")
        print(f"  first: {kept[0].text[:70]}\n  last: {kept[-1].text[-70:]}")


def hours(inputs: Sequence[str], work: Path, minutes: float) -> None:
    """The corpus is read over and over, and so its text stands in the book as often."""
    parts = itertools.chain.from_iterable(map(long_sources.takes, itertools.cycle(inputs)))
    said = long_sources.join(parts, work / "source/long.flac", minutes)
    (work / "source/long.txt").write_text("\n\n".join(one.text for one in said), "utf-8")
    started, peaks, cpu = time.monotonic(), Counter[int](), Counter[int]()
    command = psutil.Popen(["jogak", "cut", work / "source", work / "out"], stderr=subprocess.PIPE)
    while command.poll() is None:
        with suppress(psutil.Error):
            for process in (command, *command.children(recursive=True)):
                peaks[process.pid] = max(peaks[process.pid], process.memory_info().rss)
                cpu[process.pid] = round(sum(process.cpu_times()[:2]))
        time.sleep(0.2)
    seconds = time.monotonic() - started
    print(
        f"  {seconds:.0f} s, {said[-1].end / seconds:.0f} times real time; {cpu.total()} CPU-s; "
        f"the largest process has {max(peaks.values()) / 1e6:.0f} MB"
    )


def _cut(work: Path, texts: Sequence[str]) -> CutResult:
    (work / "source/long.txt").write_text("\n\n".join(texts), "utf-8")
    started = time.process_time()
    result = in_process.cut(str(work / "source"), str(work / "out"))
    for line in result.cutting.describe() if result.cutting else ():
        print(f"  {line}")
    print(f"  {time.process_time() - started:.0f} CPU-s")
    return result


def _score(result: CutResult, said: Sequence[Said]) -> None:
    wrong = [one for one in result.utterances if not _is_right(one, said)]
    kept = _kept(result, [one for one in said if not one.kind])
    print(f"  {kept:.1%} of the speech kept; {len(wrong)} of {len(result.utterances)} wrong")
    for one in wrong:
        print(f"    {one.start:.1f} s: {one.text}")


def _kept(result: CutResult, said: Sequence[Said]) -> float:
    shared = sum(max(_overlap(one, other), 0) for one in result.utterances for other in said)
    return shared / sum(one.end - one.start for one in said)


def _is_right(utterance: CutUtterance, said: Sequence[Said]) -> bool:
    """It has all the text of the sentences that it holds whole, and part of one that it cuts."""
    near = [one for one in said if _overlap(utterance, one) > _SLACK]
    text, truth = _letters(utterance.text), "".join(_letters(one.text) for one in near)
    return bool(
        near
        and text in truth
        and truth.startswith(text) == (utterance.start < near[0].start + _SLACK)
        and truth.endswith(text) == (utterance.end > near[-1].end - _SLACK)
    )


def _overlap(utterance: CutUtterance, said: Said) -> float:
    return min(utterance.end, said.end) - max(utterance.start, said.start)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


if __name__ == "__main__":
    main()
