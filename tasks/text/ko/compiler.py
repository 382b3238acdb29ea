"""From the rules to one look-up table, by way of a Petri net (Lee and Yim, 2001).

Every clause becomes transitions with two input places, the final and the next initial, and one
or two output places. The merged incidence matrix is searched for duplicates and conflicts,
compressed to a table of finals by initials, and reprocessed until no result would change again.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from jogak.storage.arrays import Integers
from jogak.storage.errors import JogakError
from jogak.tasks.text.ko.hangul import FINALS, INITIALS
from jogak.tasks.text.ko.places import COLUMNS, ROWS, Left, Right
from jogak.tasks.text.ko.rules import CLAUSES, PRIORITIES, Clause, Priority

# The rows of the incidence matrix: both kinds of input place, then both kinds of output place.
_FIRST_COLUMN = len(ROWS)
_FIRST_FINAL = _FIRST_COLUMN + len(COLUMNS)
_FIRST_INITIAL = _FIRST_FINAL + len(FINALS)
_PLACES = _FIRST_INITIAL + len(INITIALS)

Boundary: TypeAlias = tuple[Left, Right]


class Cell(NamedTuple):
    """What is spoken at a boundary, and the articles that made it so, in order."""

    final: str
    initial: str
    articles: tuple[str, ...] = ()


@dataclass(frozen=True)
class Net:
    incidence: Integers  # (places, transitions): -1 for an input and +1 for an output
    articles: tuple[str, ...]  # of each transition


@dataclass(frozen=True)
class Overlap:
    """Two transitions with the same inputs: a duplicate if their outputs agree, or a conflict."""

    boundary: Boundary
    first: Cell
    second: Cell
    priority: Priority | None

    @property
    def is_duplicate(self) -> bool:
        return self.first[:2] == self.second[:2]


@dataclass(frozen=True)
class Compilation:
    net: Net
    duplicates: tuple[Overlap, ...]
    conflicts: tuple[Overlap, ...]
    reprocessed: tuple[Boundary, ...]
    table: Mapping[Boundary, Cell]


@cache
def standard_rules() -> Compilation:
    return compile_rules(CLAUSES, PRIORITIES)


def compile_rules(clauses: Sequence[Clause], priorities: Sequence[Priority]) -> Compilation:
    """Raises JogakError if a conflict has no declared winner or reprocessing never ends."""
    net = _merge(clauses)
    declared = {(p.winner, loser): p for p in priorities for loser in p.losers.split()}
    overlaps: list[Overlap] = []
    compressed: dict[Boundary, Cell] = {}
    for boundary, rivals in _transitions_by_input(net).items():
        found = [_overlap(boundary, *pair, declared) for pair in combinations(rivals, 2)]
        compressed[boundary] = _winner(boundary, rivals, found)
        overlaps += found
    table = {(left, right): _settle(left, right, compressed) for left in ROWS for right in COLUMNS}
    return Compilation(
        net,
        tuple(overlap for overlap in overlaps if overlap.is_duplicate),
        tuple(overlap for overlap in overlaps if not overlap.is_duplicate),
        tuple(boundary for boundary, cell in table.items() if len(cell.articles) > 1),
        table,
    )


def _arcs(clause: Clause) -> Iterator[list[int]]:
    """The places of each of a clause's transitions: its two inputs, then its outputs."""
    for change in clause.changes:
        finals = set(change.finals)
        rows = [
            number
            for number, left in enumerate(ROWS)
            if left.letter in finals and change.left in (None, left.kind)
        ]
        for column, right in enumerate(COLUMNS, _FIRST_COLUMN):
            if right.letter not in change.initials or right.kind not in (
                change.right or (right.kind,)
            ):
                continue
            outputs = [] if change.final is None else [_FIRST_FINAL + FINALS.index(change.final)]
            if new := change.initial:
                initial = new if isinstance(new, str) else new[right.letter]
                outputs.append(_FIRST_INITIAL + INITIALS.index(initial))
            yield from ([row, column, *outputs] for row in rows)


def _merge(clauses: Sequence[Clause]) -> Net:
    transitions = [(clause.article, places) for clause in clauses for places in _arcs(clause)]
    incidence = np.zeros((_PLACES, len(transitions)), np.int8)
    incidence[
        [place for _, places in transitions for place in places],
        [number for number, (_, places) in enumerate(transitions) for _ in places],
    ] = 1
    incidence[:_FIRST_FINAL] *= -1
    return Net(incidence, tuple(article for article, _ in transitions))


def _transitions_by_input(net: Net) -> dict[Boundary, list[Cell]]:
    blocks = np.split(net.incidence != 0, [_FIRST_COLUMN, _FIRST_FINAL, _FIRST_INITIAL])
    places = [np.where(block.any(axis=0), block.argmax(axis=0), -1).tolist() for block in blocks]
    groups = defaultdict(list)
    for article, row, column, final, initial in zip(net.articles, *places, strict=True):
        left, right = ROWS[row], COLUMNS[column]
        groups[left, right].append(
            Cell(
                left.letter if final < 0 else FINALS[final],
                right.letter if initial < 0 else INITIALS[initial],
                (article,),
            )
        )
    return groups


def _overlap(
    boundary: Boundary, first: Cell, second: Cell, declared: Mapping[tuple[str, str], Priority]
) -> Overlap:
    """The pair with its declared winner first."""
    one, other = first.articles[0], second.articles[0]
    if (other, one) in declared:
        return Overlap(boundary, second, first, declared[other, one])
    return Overlap(boundary, first, second, declared.get((one, other)))


def _winner(boundary: Boundary, rivals: Sequence[Cell], overlaps: Sequence[Overlap]) -> Cell:
    beaten = set()
    for overlap in overlaps:
        if overlap.is_duplicate:
            continue
        if overlap.priority is None:
            raise JogakError(
                f"Articles {overlap.first.articles[0]} and {overlap.second.articles[0]} conflict "
                f"at {boundary[0]} + {boundary[1]}. Declare a priority between them."
            )
        beaten.add(overlap.second)
    # Of duplicates, the later clause is the more specific, and so the better explanation.
    for cell in reversed(rivals):
        if cell not in beaten:
            return cell
    raise JogakError(f"The priorities at {boundary[0]} + {boundary[1]} form a circle.")


def _settle(left: Left, right: Right, compressed: Mapping[Boundary, Cell]) -> Cell:
    """Feed a boundary's result back in until nothing fires. A changed letter loses its class."""
    articles: tuple[str, ...] = ()
    seen = set()
    while cell := compressed.get((left, right)):
        if (left, right) in seen:
            raise JogakError(f"Articles {', '.join(articles)} undo one another without end.")
        seen.add((left, right))
        articles += cell.articles
        left = left if cell.final == left.letter else Left(cell.final)
        right = right if cell.initial == right.letter else Right(cell.initial)
    return Cell(left.letter, right.letter, articles)
