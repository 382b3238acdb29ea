"""`jogak rules`."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from jogak.tasks.text.ko.compiler import Compilation, Overlap

_PAPER = {"conflicts": 39, "duplicates": 1, "reprocessed": 21}  # Lee and Yim, 2001


def command(
    as_json: Annotated[
        bool, typer.Option("--json", help="Print every conflict and cell as JSON.")
    ] = False,
) -> None:
    """Compile the Korean pronunciation rules, and print their conflicts and the look-up table.

    Example: jogak rules
    """
    from jogak.tasks.text.ko.compiler import standard_rules
    from jogak.tasks.text.ko.rules import CLAUSES, LEGEND

    compiled = standard_rules()
    if as_json:
        print(json.dumps(_as_json(compiled), ensure_ascii=False))
        return
    places, transitions = compiled.net.incidence.shape
    print(f"{len(CLAUSES)} clauses make a net of {places} places and {transitions} transitions.")
    print(f"\n{'':12}{'cells':>7}{'by clause':>11}{'the paper':>11}")
    chains = {compiled.table[boundary].articles for boundary in compiled.reprocessed}
    for name, cells, kinds in (
        ("conflicts", len(compiled.conflicts), len(_by_clauses(compiled.conflicts))),
        ("duplicates", len(compiled.duplicates), len(_by_clauses(compiled.duplicates))),
        ("reprocessed", len(compiled.reprocessed), len(chains)),
    ):
        print(f"{name:12}{cells:7}{kinds:11}{_PAPER[name]:11}")

    print(f"\nClauses. {LEGEND}")
    for clause in CLAUSES:
        print(f"  {clause.article:6}{clause.summary}")
    print("\nConflicts, each resolved by a declared priority")
    for (winner, loser), overlaps in _by_clauses(compiled.conflicts).items():
        example = overlaps[0]
        outputs = (_pair(*cell[:2]) for cell in (example.first, example.second))
        print(f"  {winner} over {loser} ({len(overlaps)}): {_inputs(example)} → ", end="")
        print(*outputs, sep=", not ", end="; ")
        print(example.priority.reason if example.priority else "")
    print("\nDuplicates")
    for (one, other), overlaps in _by_clauses(compiled.duplicates).items():
        print(f"  {one} and {other} ({len(overlaps)}): {_inputs(overlaps[0])}")
    _print_table(compiled)


def _pair(final: str, initial: str) -> str:
    """Two full-width characters, so that the table's columns line up."""
    return (final or "－") + initial.replace("#", "＃")


def _inputs(overlap: "Overlap") -> str:
    return " + ".join(map(str, overlap.boundary))


def _by_clauses(overlaps: Sequence["Overlap"]) -> dict[tuple[str, str], list["Overlap"]]:
    groups = defaultdict(list)
    for overlap in overlaps:
        groups[overlap.first.articles[0], overlap.second.articles[0]].append(overlap)
    return dict(
        sorted(groups.items(), key=lambda group: int(group[0][0].split(".")[0].rstrip("abx")))
    )


def _print_table(compiled: "Compilation") -> None:
    from jogak.tasks.text.ko.places import COLUMNS, ROWS

    print(f"\nThe table: {len(ROWS)} finals by {len(COLUMNS)} initials, in two halves.")
    print("A cell is the new final and initial. － none, ＃ a pause, · no change, * reprocessed")
    for columns in ([c for c in COLUMNS if not c.kind], [c for c in COLUMNS if c.kind]):
        print("\n" + " " * 13 + "".join(f"{_pair(' ', c.letter)}  " for c in columns).rstrip())
        if columns[0].kind:
            print(" " * 13 + " ".join(f"{column.kind:4.4}" for column in columns).rstrip())
        for row in ROWS:
            cells = (compiled.table[row, column] for column in columns)
            marks = (
                _pair(*cell[:2]) + " *"[len(cell.articles) > 1] if cell.articles else " ·   "
                for cell in cells
            )
            print(f"{row.letter or '－'} {row.kind:10}{''.join(marks).rstrip()}")


def _as_json(compiled: "Compilation") -> dict[str, Any]:
    def describe(overlap: "Overlap") -> dict[str, Any]:
        return {
            "final": str(overlap.boundary[0]),
            "initial": str(overlap.boundary[1]),
            "articles": [overlap.first.articles[0], overlap.second.articles[0]],
        }

    table: dict[str, dict[str, Any]] = defaultdict(dict)
    for (row, column), cell in compiled.table.items():
        table[str(row)][str(column)] = cell._asdict()
    return {
        "conflicts": [
            describe(overlap)
            | {"winner": overlap.priority.winner, "reason": overlap.priority.reason}
            for overlap in compiled.conflicts
            if overlap.priority
        ],
        "duplicates": [describe(overlap) for overlap in compiled.duplicates],
        "table": table,
    }
