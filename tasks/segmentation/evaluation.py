"""Alignments against reference TextGrids, by speechlet pattern as in Koo and Wang's table 4."""

import posixpath
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from importlib import import_module

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.textgrids import Interval, read_textgrid
from jogak.tasks.segmentation.corrections import spoken_phones
from jogak.tasks.segmentation.speechlets.cases import PATTERNS, pattern_name
from jogak.tasks.text.language import LANGUAGE_NAMES
from jogak.tasks.text.phones import PhoneTable

TOLERANCES_MS = (20, 30, 40)
OTHER, TOTAL = "other", "total"

_SUFFIXES = (".textgrid", ".interval")  # the second is the Baker corpus's name for one
_SHORTEST_PAUSE: Seconds = 0.001


@dataclass(frozen=True)
class Evaluation:
    recordings: int
    missing: list[str]  # references with no alignment; all of their boundaries count as missed
    unmatched: int  # boundaries between phones that the alignment lacks, also counted as missed
    patterns: dict[str, dict[str, float]]  # `boundaries`, and `within_20ms` and so on as shares


def evaluate(alignments: Location, references: Location) -> Evaluation:
    """Compare the `phones` tiers of the TextGrids that have the same name in two folders."""
    found, wanted = _textgrids(alignments), _textgrids(references)
    if not found.keys() & wanted.keys():
        raise InputError(
            f"No TextGrid in {alignments} has the name of one in {references}, such as "
            f"'{min(wanted)}'. Give each reference the name of its recording."
        )
    ours = {name: _phones(found[name]) for name in wanted if name in found}
    table = _table_of([interval.label for tier in ours.values() for interval in tier])
    errors: dict[str, list[float]] = {pattern: [] for pattern in (*PATTERNS, OTHER, TOTAL)}
    unmatched = 0
    for name, location in wanted.items():
        for pattern, error in boundary_errors(ours.get(name, []), _phones(location), table):
            errors[pattern].append(error)
            errors[TOTAL].append(error)
            unmatched += name in ours and error == np.inf
    shares = {pattern: _shares(values) for pattern, values in errors.items() if values}
    return Evaluation(len(wanted), sorted(wanted.keys() - ours.keys()), unmatched, shares)


def boundary_errors(
    ours: Sequence[Interval], reference: Sequence[Interval], table: PhoneTable
) -> list[tuple[str, Seconds]]:
    """The pattern of each reference boundary, and how far ours is from it: infinite if it has none.

    The boundaries are every phone's start, and its end where a pause follows.
    """
    labels = [interval.label.rstrip("0123456789") for interval in reference]
    matcher = SequenceMatcher(None, labels, [interval.label for interval in ours], autojunk=False)
    starts, ends = [np.inf] * len(labels), [np.inf] * len(labels)
    # Too few labels in common means another phone set, which can only be paired in order.
    foreign = len(ours) == len(labels) and matcher.ratio() < 0.8
    blocks = [("", 0, len(labels), 0, len(ours))] if foreign else matcher.get_opcodes()
    for _, first, stop, our_first, our_stop in blocks:
        paired = ours[our_first:our_stop]
        if len(paired) == stop - first:
            starts[first:stop], ends[first:stop], labels[first:stop] = zip(*paired, strict=True)
        elif paired and stop > first:
            starts[first], ends[stop - 1] = paired[0].start, paired[-1].end

    errors: list[tuple[str, Seconds]] = []
    cluster: list[Seconds] = []
    after_silence, after_glide = True, False
    for number, interval in enumerate(reference):
        phone = table[labels[number]] if labels[number] in table.ids else None
        vocalic = phone.quality is not None if phone else labels[number][:1].lower() in "aeiouv"
        cluster.append(abs(starts[number] - interval.start))
        if vocalic:
            # To the paper a glide and its vowel are one phone, so it has no pattern for them.
            name = OTHER if after_glide else pattern_name(after_silence, len(cluster) - 1, False)
            errors += [(name, error) for error in cluster]
            cluster, after_silence = [], False
        after_glide = phone is not None and phone.manner == "glide"
        following = reference[number + 1].start if number + 1 < len(reference) else np.inf
        if following - interval.end >= _SHORTEST_PAUSE:
            name = pattern_name(after_silence, len(cluster), True)
            errors += [(name, error) for error in (*cluster, abs(ends[number] - interval.end))]
            cluster, after_silence, after_glide = [], True, False
    return [(name if name in PATTERNS else OTHER, error) for name, error in errors]


def _shares(errors: list[Seconds]) -> dict[str, float]:
    within = {
        f"within_{ms}ms": round(float(np.mean(np.array(errors) <= ms / 1000 + 1e-9)), 4)
        for ms in TOLERANCES_MS
    }
    return {**within, "boundaries": len(errors)}


def _textgrids(folder: Location) -> dict[str, Location]:
    if not files.is_folder(folder):
        raise InputError(f"{folder} is not a folder. Give a folder of TextGrids.")
    found: dict[str, Location] = {}
    for path in files.list_files(folder):
        name, suffix = posixpath.splitext(posixpath.basename(path))
        if suffix.lower() not in _SUFFIXES or name.startswith("."):
            continue
        if name in found:
            raise InputError(
                f"{found[name]} and {files.join(folder, path)} have the same name. Remove one."
            )
        found[name] = files.join(folder, path)
    if not found:
        raise InputError(f"{folder} has no TextGrids. `jogak align CORPUS DIR` writes them.")
    return found


def _phones(location: Location) -> list[Interval]:
    grid = read_textgrid(location)
    # The Baker corpus names its only tier after the file.
    if len(grid.tiers) == 1:
        grid.tiers["phones"] = grid.tiers.popitem()[1]
    return spoken_phones(grid, location)


def _table_of(labels: list[str]) -> PhoneTable:
    """The language's phones, told from the labels, so that no text reader need be installed."""
    tables: list[PhoneTable] = [
        import_module(f"jogak.tasks.text.{code}.phones").PHONES for code in LANGUAGE_NAMES
    ]
    return max(tables, key=lambda table: sum(label in table.ids for label in labels))
