import numpy as np
import pytest

from jogak.storage.errors import JogakError
from jogak.tasks.text.ko.compiler import compile_rules, standard_rules
from jogak.tasks.text.ko.hangul import SPOKEN_FINALS
from jogak.tasks.text.ko.places import COLUMNS, ROWS, Left, Right
from jogak.tasks.text.ko.rules import CLAUSES, PRIORITIES, Change, Clause, Priority, citation


def test_every_conflict_has_a_priority_and_every_priority_a_conflict():
    conflicts = standard_rules().conflicts
    found = {(c.first.articles[0], c.second.articles[0]) for c in conflicts}
    assert found == {(p.winner, loser) for p in PRIORITIES for loser in p.losers.split()}


@pytest.mark.parametrize("priority", PRIORITIES[::4], ids=lambda priority: priority.winner)
def test_an_unresolved_conflict_stops_the_compiler(priority):
    with pytest.raises(JogakError, match="Declare a priority"):
        compile_rules(CLAUSES, [other for other in PRIORITIES if other != priority])


def test_priorities_in_a_circle_are_refused():
    clauses = [Clause(final, "", [Change("ㅋ", "ㄴ", final=final)]) for final in "ㄱㄷㅂ"]
    circle = [Priority(winner, loser, "") for winner, loser in ("ㄱㄷ", "ㄷㅂ", "ㅂㄱ")]
    with pytest.raises(JogakError, match="circle"):
        compile_rules(clauses, circle)


def test_rules_without_a_fixed_point_are_refused():
    changes = [Change("ㄱ", "ㄴ", final="ㅂ"), Change("ㅂ", "ㄴ", final="ㄱ")]
    with pytest.raises(JogakError, match="without end"):
        compile_rules([Clause("1", "", changes)], [])


def test_a_transition_has_two_inputs_and_one_or_two_outputs():
    incidence = standard_rules().net.incidence
    assert set((incidence == -1).sum(axis=0)) == {2}
    assert set((incidence == 1).sum(axis=0)) == {1, 2}
    assert not np.any(incidence[: len(ROWS) + len(COLUMNS)] > 0)


def test_the_papers_findings_are_found_again():
    compiled = standard_rules()
    nasal = next(c for c in compiled.conflicts if c.boundary == (Left("ㄲ"), Right("ㄴ")))
    assert (nasal.first, nasal.second) == (("ㅇ", "ㄴ", ("18",)), ("ㄱ", "ㄴ", ("9",)))
    assert (Left("ㅎ"), Right("ㄴ")) in [duplicate.boundary for duplicate in compiled.duplicates]
    assert (Left("ㄱ"), Right("ㄹ")) in compiled.reprocessed
    assert compiled.table[Left("ㄱ"), Right("ㄹ")] == ("ㅇ", "ㄴ", ("19a", "18"))


def test_the_table_is_a_fixed_point_with_seven_finals():
    table = standard_rules().table
    assert len(table) == len(ROWS) * len(COLUMNS)
    assert {cell.final for cell in table.values()} == {"", *SPOKEN_FINALS}
    for final, initial, _ in table.values():
        assert table[Left(final), Right(initial)] == (final, initial, ())


def test_citations():
    assert [citation(article) for article in ("9", "12.1b", "11x", "5x3")] == [
        "article 9",
        "article 12.1, addendum 2",
        "article 11, proviso",
        "article 5, proviso 3",
    ]
