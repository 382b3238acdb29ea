"""How time grows with the size of the input, and how soon input past a limit is refused.

python benchmarks/input_size.py KOREAN_VOICE
"""

import http.client
import io
import json
import socket
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from server_load import serving

from jogak import Voice
from jogak.server.settings import Settings
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.errors import InputError, JogakWarning
from jogak.storage.formats.audio import decode_audio
from jogak.tasks.segmentation.aligner import LONGEST_RECORDING

SENTENCES, ROWS = 20, 2_000  # the usual sizes
REPEATS = 3
SENTENCE = "내일 아침 {}시에 다시 전화 주세요. "
MARKED = (
    '<s><sub alias="내일">D+1</sub> <prosody rate="90%">아침</prosody> <break time="200ms"/>'
    '<say-as interpret-as="cardinal">{}</say-as>시에 <phoneme ph="저놔">전화</phoneme>해요.</s>'
)
ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
REFUSED_SSML = {
    "entities": f'<!DOCTYPE speak [<!ENTITY e0 "하">{ENTITIES}]><speak>&e9;</speak>',
    "nested": "<speak>" + "<s>" * 1_000_000,
    "at most 10 s": '<speak><break time="999999999s"/></speak>',
}


def cpu_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def speaking(voice: Voice, unit: str, frame: str, times: int) -> float:
    text = frame.format("".join(unit.format(n % 12 + 1) for n in range(times * SENTENCES)))
    return cpu_seconds(lambda: sum(part.seconds for part in voice.stream(text)))


def reading_manifest(suffix: str, times: int) -> float:
    """Reading opens no audio, so the recordings are empty."""
    rows = [(f"s{n}.wav", SENTENCE.format(n).strip()) for n in range(times * ROWS)]
    lines = {
        "csv": [",".join(row) for row in [("audio", "text"), *rows]],
        "jsonl": [json.dumps({"audio": audio, "text": text}) for audio, text in rows],
    }[suffix]
    with tempfile.TemporaryDirectory() as folder:
        for audio, _ in rows:
            Path(folder, audio).touch()
        Path(folder, f"metadata.{suffix}").write_text("\n".join(lines), "utf-8")
        if len(read_corpus(folder).recordings) != len(rows):
            raise SystemExit(f"The {suffix} manifest was misread.")
        return cpu_seconds(lambda: read_corpus(folder))


def time_error(work: Callable[[], object], expected: str) -> float:
    start = time.perf_counter()
    try:
        work()
    except InputError as error:
        if expected in str(error):
            return time.perf_counter() - start
        raise
    raise SystemExit(f"There was no refusal that says '{expected}'.")


def time_status(address: str, text: str, expected: int) -> float:
    body = json.dumps({"input": text}).encode()
    with closing(http.client.HTTPConnection(address)) as connection:
        start = time.perf_counter()
        connection.request("POST", "/v1/audio/speech", body)
        if (status := connection.getresponse().status) != expected:
            raise SystemExit(f"The server said {status}, not {expected}.")
        return time.perf_counter() - start


def refusals(voice: Voice, folder: Path) -> Iterator[tuple[str, float]]:
    for expected, document in REFUSED_SSML.items():
        yield f"SSML: {expected}", time_error(partial(voice.say, document), expected)
    rate, audio = 22_050, io.BytesIO()
    tone = np.sin(np.arange(rate) / 10).astype(np.float32) / 2
    soundfile.write(audio, np.tile(tone, round(LONGEST_RECORDING) + 1), rate, format="WAV")
    yield (
        "A recording's length",
        time_error(partial(decode_audio, audio.getvalue(), "a"), "minutes"),
    )

    limit = Settings.max_characters
    with serving(folder, "--max-requests", "1") as (_, address):
        yield "Server: characters", time_status(address, "가" * (limit + 1), 400)
        yield "Server: a 10 MB body", time_status(address, "a" * 10_000_000, 413)
        breaks = "<speak>" + '<break time="10s"/>' * 200 + "</speak>"
        yield "Server: breaks in all", time_status(address, breaks, 400)
        with closing(http.client.HTTPConnection(address)) as busy:
            text = (SENTENCE.format(9) * limit)[:limit]
            request = {"input": text, "response_format": "wav", "speed": 0.25}
            busy.request("POST", "/v1/audio/speech", json.dumps(request))
            busy.sock.recv(1, socket.MSG_PEEK)
            yield "Server: requests at once", time_status(address, "네.", 429)


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    warnings.simplefilter("ignore", JogakWarning)
    voice = Voice.load(sys.argv[1])
    inputs: dict[str, Callable[[int], float]] = {
        "Plain text": partial(speaking, voice, SENTENCE, "{}"),
        "Text with no stops": partial(speaking, voice, SENTENCE.replace(".", ""), "{}"),
        "SSML": partial(speaking, voice, MARKED, "<speak>{}</speak>"),
        "CSV manifest": partial(reading_manifest, "csv"),
        "JSON Lines manifest": partial(reading_manifest, "jsonl"),
    }
    print(f"CPU seconds for {SENTENCES} sentences or {ROWS:,} rows, and for ten times as many")
    for name, measure in inputs.items():
        usual, tenfold = measure(1), measure(10)
        print(f"  {name:<26}{usual:7.3f}{tenfold:8.3f}{tenfold / usual:6.1f} times")
    print("Seconds to refuse")
    slowest = 0.0
    for name, seconds in refusals(voice, Path(sys.argv[1])):
        print(f"  {name:<26}{seconds:7.3f}")
        slowest = max(slowest, seconds)
    if slowest > 1:
        raise SystemExit("A refusal took more than a second.")


if __name__ == "__main__":
    main()
