"""How much of a sentence's accent survives when only its katakana is known.

    python benchmarks/japanese_transcripts.py ITA_FOLDER

The reference is the reader's own analysis of the sentence in kanji. Every second sentence of the
ITA corpus is scored, as long as both forms have the same number of morae.
"""

import argparse
import json
import time
from collections.abc import Callable
from pathlib import Path

from jogak.tasks.text.ja.engine import analyse
from jogak.tasks.text.ja.kana import to_hiragana
from jogak.tasks.text.ja.phrases import LOW, build_reading
from jogak.tasks.text.ja.reader import Reader
from jogak.tasks.text.reading import Reading


def score(pairs: list[tuple[Reading, str]], read: Callable[[str], Reading]) -> dict[str, float]:
    morae = same_pitch = wanted_ends = found_ends = shared_ends = 0
    for reference, katakana in pairs:
        wanted, got = reference.syllables, read(katakana).syllables
        if len(wanted) != len(got):
            continue
        morae += len(wanted)
        same_pitch += sum(
            (a.tone == LOW) == (b.tone == LOW) for a, b in zip(wanted, got, strict=True)
        )
        for a, b in zip(wanted[:-1], got, strict=False):
            wanted_ends += bool(a.given_break)
            found_ends += bool(b.given_break)
            shared_ends += bool(a.given_break and b.given_break)
    return {
        "morae": morae,
        "high_or_low": round(same_pitch / morae, 3),
        "phrase_end_f1": round(2 * shared_ends / (wanted_ends + found_ends), 3),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ita_folder", type=Path)
    files = sorted(parser.parse_args().ita_folder.glob("*_transcript_utf8.txt"))
    lines = [line for file in files for line in file.read_text("utf-8").splitlines()]
    sentences = [line.split(":", 1)[1].rsplit(",", 1) for line in lines[1::2]]

    started = time.process_time()
    reader = Reader({})
    reader.read("今日は晴れ。")
    loaded = time.process_time()
    reader.read("キョーワハレデス。")
    indexed = time.process_time()
    pairs = [(reader.read(kanji), katakana) for kanji, katakana in sentences]
    finished = time.process_time()

    def directly(text: str) -> Reading:
        return build_reading([(analyse(text), None)])

    result = {
        "jogak": score(pairs, reader.read),
        "open_jtalk": score(pairs, directly),
        "open_jtalk_on_hiragana": score(pairs, lambda text: directly(to_hiragana(text))),
        "cpu_seconds_to_load": round(loaded - started, 2),
        "cpu_seconds_to_index_sounds": round(indexed - loaded, 2),
        "cpu_milliseconds_a_kanji_sentence": round(1000 * (finished - indexed) / len(pairs), 2),
    }
    print(json.dumps(result, indent=2))


if __name__ == "__main__":
    main()
