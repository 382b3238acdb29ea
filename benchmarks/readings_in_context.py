"""Score the Mandarin and Japanese readers on the fifth of their data that a model has not seen.

    python benchmarks/readings_in_context.py zh data/text/zh-polyphones.tsv
    python benchmarks/readings_in_context.py ja data/text/ja-readings.tsv

The shipped models learn from every row, so this first trains one without every fifth row, and
gives it to the reader. Errors are not shown: the held-out rows must not shape the reader.

Mandarin: the marked character's pinyin before tone sandhi. A neutral tone that the label lacks is
an error. Japanese: the whole sentence's kana, without punctuation and with one spelling for each
sound (トウ, トオ and トー are alike, as are ヲ and オ).
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

from jogak.tasks.text.ja.kana import mora_phones, split_morae
from jogak.tasks.text.ja.reader import Reader as JapaneseReader
from jogak.tasks.text.zh.pinyin import parse_pinyin
from jogak.tasks.text.zh.reader import Reader as MandarinReader

TRAINING = Path(__file__).parents[1] / "training"


def mandarin_right(rows: list[list[str]]) -> int:
    reader, right = MandarinReader({}), 0
    with patch("jogak.tasks.text.zh.reader.change_tones"):
        for text, pinyin in rows:
            before, character, after = text.split("▁")
            said = [
                "r5" if place else syllable.pronounced  # 儿 joins the syllable before it
                for syllable in reader.read(before + character + after).syllables
                for place, written in enumerate(syllable.text)
                if written == character
            ]
            if len(said) == text.count(character):
                ours = said[before.count(character)]
                right += pinyin == ours or str(parse_pinyin(pinyin)) == ours
    return right


def japanese_right(rows: list[list[str]]) -> int:
    def sounds(kana: str) -> str:
        phones = [""]
        for mora in split_morae(kana):
            phones += mora_phones(mora, before=phones[-1], after="")
        return re.sub("(?<=o )u", "o", re.sub("(?<=e )i", "e", " ".join(phones)))

    reader = JapaneseReader({})
    return sum(sounds(reader.pronounce(text)) == sounds(kana) for text, kana in rows)


LANGUAGES = {
    "zh": ("mandarin_polyphones.py", "jogak.tasks.text.zh.polyphones.MODEL", mandarin_right),
    "ja": ("japanese_homographs.py", "jogak.tasks.text.ja.homographs.MODEL", japanese_right),
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Score readings that depend on context.")
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("table", type=Path)
    options = parser.parse_args()
    script, model_path, count_right = LANGUAGES[options.language]
    header, *lines = options.table.read_text("utf-8").splitlines()
    held_out = [line.split("\t") for line in lines[4::5]]
    del lines[4::5]
    with tempfile.TemporaryDirectory() as folder:
        table, model = Path(folder, "training.tsv"), Path(folder, "model.arrow")
        table.write_text("\n".join([header, *lines]), "utf-8")
        subprocess.run([sys.executable, TRAINING / script, table, "--out", model], check=True)
        with patch(model_path, model):
            right = count_right(held_out)
    print(f"{right / len(held_out):.1%}: {right} of {len(held_out)} held-out rows")


if __name__ == "__main__":
    main()
