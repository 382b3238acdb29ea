"""Seeded faults in builds, rebuilds, pruning and rollbacks, on a disk and in an object store.

python benchmarks/faults.py [--count 1000] [--first SEED]

Each trial copies a small generated voice and breaks one command at a random request to storage.
Then the last good voice has to speak, sample for sample, and the next build has to succeed with
every recording. A kill is a real SIGKILL, of a forked process. This needs Linux.
"""

import argparse
import contextlib
import math
import os
import random
import shutil
import signal
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from pathlib import Path

import fsspec
from fault_injection import DAMAGE, FULL, KILL, KINDS, OUTAGE, REFUSAL, Fault, Store, failing_disk
from in_process import build, remember_arithmetic

from jogak import InputError, JogakError, JogakWarning, Voice
from jogak.demo.corpus import generate_corpus
from jogak.storage import retrying
from jogak.storage.voice import layout, pruning, snapshots

COMMANDS = {"build": 1, "rebuild": 4, "prune": 3, "rollback": 2}  # and how often each is chosen
RECORDINGS = 8
TEXT = "안녕하세요."


class BrokenPromiseError(Exception):
    pass


def require(condition: object, promise: str) -> None:
    if not condition:
        raise BrokenPromiseError(promise)


class Bench:
    """A corpus, and a voice of two snapshots that lacks the corpus's last recording."""

    def __init__(self, scratch: Path, recordings: Path, *, remote: bool) -> None:
        self.root, self.remote = scratch / ("store" if remote else "disk"), remote
        self.folder, self.saved = self.root / "voice", scratch / f"saved-{remote}"
        self.corpus, self.voice = (
            f"{'store://' * remote}{self.root / name}" for name in ("corpus", "voice")
        )
        self.speech: dict[str, bytes] = {}  # of each snapshot that no fault has touched
        (self.root / "corpus").mkdir(parents=True)
        for count in range(RECORDINGS - 2, RECORDINGS + 1):
            if count == RECORDINGS:
                shutil.copytree(self.folder, self.saved)
            for path in sorted(recordings.iterdir())[: 2 * count]:
                shutil.copy(path, self.root / "corpus")
            self.run("build", Fault())
            self.speech[str(self.current())] = self.speak()
        self.older, self.before, _ = self.speech
        self.outcome: dict[str, str] = {}
        for command in COMMANDS:
            self.reset(command)
            self.run(command, Fault())
            self.outcome[command] = str(self.current())
            self.speech[self.outcome[command]] = self.speak()

    def reset(self, command: str) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        if command != "build":
            shutil.copytree(self.saved, self.folder)

    @cache  # noqa: B019
    def count_requests(self, command: str, kind: str) -> int:
        self.reset(command)
        self.run(command, counter := Fault(kind))
        return len(counter.requests)

    def run(self, command: str, fault: Fault) -> None:
        with self._failing(fault):
            if command == "prune":
                pruning.prune(self.voice, keep=1)
            elif command == "rollback":
                pruning.roll_back(self.voice)
            else:
                require(not build(self.corpus, self.voice, language="ko").skipped, "none skipped")

    def speak(self) -> bytes:
        return Voice.load(self.voice).say(TEXT).samples.tobytes()

    def current(self) -> str | None:
        pointer = snapshots.read_pointer(self.voice)
        return pointer.current if pointer else None

    @contextlib.contextmanager
    def _failing(self, fault: Fault) -> Iterator[None]:
        Store.fault = fault
        try:
            with contextlib.nullcontext() if self.remote else failing_disk(self.root, fault):
                yield
        finally:
            Store.fault = Fault()


def strike(bench: Bench, command: str, fault: Fault) -> bool:
    """Whether the command succeeded in spite of the fault."""
    if fault.kind == KILL:
        if not (child := os.fork()):
            try:
                signal.alarm(300)
                bench.run(command, fault)
            finally:
                os._exit(1)
        require(os.waitpid(child, 0)[1] == signal.SIGKILL, "the fault strikes")
        return False
    try:
        bench.run(command, fault)
    except (JogakError, OSError) as error:
        require(fault.kind == DAMAGE or not isinstance(error, InputError), "the store is blamed")
        return False
    finally:
        require(fault.struck, "the fault strikes")
    return True


def check_voice(bench: Bench, command: str, fault: Fault, *, succeeded: bool) -> None:
    """The voice is the old or the new. If that very one was damaged, any other can be restored."""
    damaged = fault.struck[0] if fault.kind == DAMAGE else None
    allowed: set[str | None] = {bench.outcome[command]}
    if not succeeded:
        allowed.add(None if command == "build" else bench.before)
    current = None
    with contextlib.suppress(InputError):
        current = bench.current()
    if damaged == layout.POINTER or (current and damaged and damaged in _paths(bench, current)):
        for spare in (bench.before, bench.older) if command != "build" else ():
            is_kept = (bench.folder / layout.manifest_path(spare)).exists()
            if is_kept and damaged not in _paths(bench, spare):
                pruning.roll_back(bench.voice, spare)
                require(bench.speak() == bench.speech[spare], "an intact snapshot is restored")
                return
    elif damaged and current and current not in bench.speech:  # its models were trained again
        _check_whole(bench)
    else:
        require(current in allowed, "the old voice or the new")
        require(not current or bench.speak() == bench.speech[current], "the same speech")


def _paths(bench: Bench, snapshot: str) -> set[str]:
    paths = {layout.manifest_path(snapshot)}
    with contextlib.suppress(InputError):
        paths |= {file.path for file in snapshots.read_manifest(bench.voice, snapshot).files}
    return paths


def _check_whole(bench: Bench) -> None:
    snapshot = snapshots.open_snapshot(bench.voice)
    require(not snapshot.verify(), "every file is intact")
    require(len(snapshot.table("utterances")) == RECORDINGS, "every recording is there")
    speech = bench.speak()
    require(speech == bench.speech.get(snapshot.id, speech) and any(speech), "the same speech")


def trial(bench: Bench, command: str, kind: str, chance: random.Random) -> bool:
    lengths = {FULL: [math.inf], OUTAGE: [1, 3, math.inf, math.inf], REFUSAL: [1, math.inf]}
    fault = Fault(
        kind,
        start=chance.randrange(bench.count_requests(command, kind)),
        length=chance.choice(lengths.get(kind, [1])),
        one_file=kind != FULL and chance.random() < 0.5,
        late=kind in (KILL, OUTAGE) and chance.random() < 0.3,
        chance=chance,
        folder=bench.folder,
    )
    bench.reset(command)
    try:
        succeeded = strike(bench, command, fault)
        check_voice(bench, command, fault, succeeded=succeeded)
        if succeeded and command == "prune" and kind != DAMAGE:
            require(not pruning.prune(bench.voice, keep=1).files, "what is reported is deleted")
        # A build refuses to guess at damaged options, and its message asks for this.
        forget = ["all"] * (kind == DAMAGE and fault.struck == [layout.OPTIONS])
        build(bench.corpus, bench.voice, forget, language="ko")
        pruning.prune(bench.voice, keep=1, verify=False)
        _check_whole(bench)
    except Exception as error:
        error.add_note(f"At request {fault.start}, striking {fault.struck[:1]}")
        raise
    return succeeded


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1_000)
    parser.add_argument("--first", type=int, default=0, help="the first trial's seed")
    options = parser.parse_args()
    fsspec.register_implementation(Store.protocol, Store)
    retrying.PAUSES = (0.0,) * len(retrying.PAUSES)
    pruning.REMOTE_GRACE = timedelta(0)
    warnings.simplefilter("ignore", JogakWarning)  # so small a voice lacks phones
    remember_arithmetic()
    tally: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        recordings = generate_corpus(Path(scratch, "recordings"), count=RECORDINGS)
        benches = [Bench(Path(scratch), recordings, remote=remote) for remote in (False, True)]
        for seed in range(options.first, options.first + options.count):
            chance, kind = random.Random(seed), KINDS[seed % len(KINDS)]
            bench = chance.choice(benches)
            command = chance.choices(list(COMMANDS), list(COMMANDS.values()))[0]
            tally[kind, command] += 1
            if seed % 50 == 0:
                print(f"Seed {seed}, {sum(os.times()[:4]):.0f} CPU-seconds", file=sys.stderr)
            try:
                tally[kind, "rode out"] += trial(bench, command, kind, chance)
            except Exception:
                tally[kind, "failed"] += 1
                print(f"Seed {seed}: {kind} in {command} of {bench.voice}", file=sys.stderr)
                traceback.print_exc(limit=-4)
    columns = [*COMMANDS, "rode out", "failed"]
    print(f"{'':18}", *(f"{column:>9}" for column in columns))
    for kind in KINDS:
        print(f"{kind:18}", *(f"{tally[kind, column]:9}" for column in columns))
    failed = sum(tally[kind, "failed"] for kind in KINDS)
    print(f"{options.count - failed:,} of {options.count:,} trials passed.")
    print(f"{sum(os.times()[:4]):.0f} CPU-seconds")
    return not failed


if __name__ == "__main__":
    sys.exit(not main())
