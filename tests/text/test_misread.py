"""Kinds of text that users of other tools report misread. The readings are model-labelled."""

import csv
import re
from pathlib import Path

import pytest

from jogak.tasks.text.language import load_language
from jogak.tasks.text.markdown.blocks import read_lines

EXTRAS = {"zh": "rjieba", "ja": "pyopenjtalk"}

with Path(__file__).with_name("misread.tsv").open(encoding="utf-8", newline="") as file:
    ROWS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def bare(text):
    return re.sub(r"[\W_]", "", text)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['language']} {row['kind']}")
def test_it_is_read_rightly(row):
    if extra := EXTRAS.get(row["language"]):
        pytest.importorskip(extra, reason=f"the extra {row['language']} is not installed")
    reader = load_language(row["language"]).reader
    read = reader.spell if row["form"] == "spelled" else reader.pronounce
    assert bare(read(*read_lines([row["text"]]))) in map(bare, row["reading"].split("|"))
