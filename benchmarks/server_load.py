"""Many clients on `jogak serve`, with a rebuild published midway.

python benchmarks/server_load.py [CORPUS] [--texts FILE] [--live]

The voice is built without the corpus's last recordings, and rebuilt with them. By default the
rebuild is done beforehand and only published under load; with --live it all runs under load.
Each client asks again as soon as it has the whole answer, so the server is never idle.
"""

import argparse
import http.client
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from jogak.demo.corpus import generate_corpus, load_source
from jogak.server.encoding import CODECS
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.voice import snapshots

JOGAK = shutil.which("jogak", path=str(Path(sys.executable).parent)) or "jogak"
HELD_BACK = 0.05
MOST_SENTENCES = 8  # in a request, so that both whole and streamed answers are measured
FIRST_AUDIO = 100  # bytes, which is past any header


class Answer(NamedTuple):
    first_audio: float  # seconds
    snapshot: str
    failure: str | None


def build(corpus: Path, voice: Path) -> str:
    command = [JOGAK, "build", str(corpus), str(voice), "--json"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise SystemExit(done.stderr)
    return str(json.loads(done.stdout)["snapshot"])


def build_without_some(corpus: Path, voice: Path, aside: Path) -> str:
    recordings = read_corpus(str(corpus)).recordings
    paths = [Path(r.audio) for r in recordings[-max(round(HELD_BACK * len(recordings)), 1) :]]
    if not all(path.is_relative_to(corpus) for path in paths):
        raise SystemExit("Give a corpus whose audio is inside its folder.")
    moved = [path.rename(aside / f"aside{number}") for number, path in enumerate(paths)]
    snapshot = build(corpus, voice)
    for source, target in zip(moved, paths, strict=True):
        source.rename(target)
    return snapshot


@contextmanager
def serving(voice: Path, *options: str) -> Iterator[tuple[psutil.Process, str]]:
    """The server's process, and its host and port."""
    command = [JOGAK, "serve", str(voice), "--port", "0", *options]
    environment = {name: value for name, value in os.environ.items() if name != "JOGAK_API_KEY"}
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, env=environment) as server,
    ):
        try:
            if not (server.stdout and (line := server.stdout.readline().decode())):
                log.seek(0)
                raise SystemExit(log.read())
            yield psutil.Process(server.pid), line.strip().rpartition("//")[2]
        finally:
            server.terminate()


def keep_asking(
    address: str, texts: Sequence[str], audio_format: str, seed: int, stop: threading.Event
) -> list[Answer]:
    chooser, answers = random.Random(seed), []
    with closing(http.client.HTTPConnection(address, timeout=60)) as connection:
        while not stop.is_set():
            text = " ".join(chooser.choices(texts, k=chooser.randint(1, MOST_SENTENCES)))
            body = json.dumps({"input": text, "response_format": audio_format})
            start = time.perf_counter()
            try:
                connection.request("POST", "/v1/audio/speech", body.encode())
                response = connection.getresponse()
                data = response.read(FIRST_AUDIO)
                waited = time.perf_counter() - start
                data += response.read()
            except (OSError, http.client.HTTPException) as error:
                answers.append(Answer(0, "", repr(error)))
                connection.close()
                continue
            is_sound = response.status == 200 and len(data) > FIRST_AUDIO
            failure = None if is_sound else f"{response.status} {data[:200]!r}"
            answers.append(Answer(waited, response.getheader("jogak-snapshot", ""), failure))
    return answers


def watch_memory(server: psutil.Process, stop: threading.Event) -> list[tuple[float, float]]:
    """Megabytes resident, and those of them that are not mapped files."""
    samples = []
    while not stop.wait(0.25):
        memory = server.memory_info()
        samples.append((memory.rss / 1e6, (memory.rss - getattr(memory, "shared", 0)) / 1e6))
    return samples


def report(answers: Sequence[Answer], memory: Sequence[tuple[float, float]], took: float) -> None:
    good = [answer for answer in answers if not answer.failure]
    print(f"{len(answers):,} requests in {took:.0f} s, {len(answers) - len(good)} failed")
    for failure, count in Counter(a.failure for a in answers if a.failure).most_common(5):
        print(f"  {count} times: {failure}")
    print("By snapshot:", dict(Counter(answer.snapshot for answer in good)))
    if good:
        waits = 1_000 * np.percentile([answer.first_audio for answer in good], [50, 95, 100])
        print("First audio: median {:.0f} ms, 95th percentile {:.0f}, most {:.0f}".format(*waits))
    sixths = np.array([np.median(part, axis=0) for part in np.array_split(np.array(memory), 6)])
    for name, megabytes in zip(("resident", "of which private"), sixths.T, strict=True):
        print(f"MB {name}, by sixth of the run:", *(f"{value:.0f}" for value in megabytes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path, help="by default, the demo's")
    parser.add_argument("--texts", help="lines of ID<TAB>TEXT; by default, the demo's Korean")
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--format", choices=CODECS, default="wav")
    parser.add_argument("--live", action="store_true")
    given = parser.parse_args()
    examples = load_source("ko").EXAMPLES
    texts = [text for _, text in read_batch(given.texts)] if given.texts else examples

    with tempfile.TemporaryDirectory() as folder:
        corpus, voice = Path(folder, "corpus"), Path(folder, "voice")
        if given.corpus:
            shutil.copytree(given.corpus, corpus)
        else:
            generate_corpus(corpus)
        first = build_without_some(corpus, voice, Path(folder))
        if not given.live:
            second = build(corpus, voice)
            snapshots.publish(str(voice), first)
        stop = threading.Event()
        with (
            serving(voice, "--max-requests", str(2 * given.clients)) as (server, address),
            ThreadPoolExecutor(given.clients + 1) as pool,
        ):
            start = time.perf_counter()
            memory = pool.submit(watch_memory, server, stop)
            clients = [
                pool.submit(keep_asking, address, texts, given.format, seed, stop)
                for seed in range(given.clients)
            ]
            try:
                time.sleep(given.seconds / 2)
                if given.live:
                    second = build(corpus, voice)
                else:
                    snapshots.publish(str(voice), second)
                time.sleep(given.seconds / 2)
            finally:
                stop.set()
            answers = [answer for client in clients for answer in client.result()]
            report(answers, memory.result(), time.perf_counter() - start)
    if first == second or {answer.snapshot for answer in answers} != {first, second}:
        raise SystemExit("The answers did not come from exactly the two snapshots.")
    if any(answer.failure for answer in answers):
        raise SystemExit("Some requests failed.")


if __name__ == "__main__":
    main()
