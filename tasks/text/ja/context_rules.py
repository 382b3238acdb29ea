"""Try each of pyopenjtalk-plus's context rules only at the words that it names.

The library tries all 59 at every word, which takes half the time of an analysis. The rules and
their order stay its own. They are not public, so any other release is left as it is.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from types import FunctionType, ModuleType
from typing import TypeAlias

from jogak.tasks.text.ja.stretches import KANJI, Node

CHECKED_RELEASE = "0.4.1.post10"

Rule: TypeAlias = Callable[[list[Node], int], bool | None]  # true if no later rule may apply

_HAS_KANJI = re.compile(f"[{KANJI}]")


def index_context_rules(engine: ModuleType) -> None:
    if engine.__version__.replace("-", ".") != CHECKED_RELEASE:
        return
    original = engine._context_reading.modify_context_reading
    rules = [original.__globals__[n] for n in original.__code__.co_names if n.startswith("_read_")]
    by_word = defaultdict(set)
    for number, rule in enumerate(rules):
        for word in _words(rule):
            by_word[word].add(number)
    vars(engine)["modify_context_reading"] = partial(_apply, rules, dict(by_word))


def _words(rule: FunctionType) -> Iterator[str]:
    """The keys of a rule's tables, and its literals with kanji. One is the word that it reads."""
    for name in rule.__code__.co_names:
        if isinstance(table := rule.__globals__.get(name), dict):
            yield from table
    for constant in rule.__code__.co_consts:
        for word in constant if isinstance(constant, tuple | frozenset) else [constant]:
            if isinstance(word, str) and _HAS_KANJI.search(word):
                yield word


def _apply(rules: list[Rule], by_word: dict[str, set[int]], nodes: list[Node]) -> list[Node]:
    for at, node in enumerate(nodes):
        if node["string"] in by_word or node["orig"] in by_word:
            for number in sorted(
                {*by_word.get(node["string"], ()), *by_word.get(node["orig"], ())}
            ):
                if rules[number](nodes, at):
                    break
    return nodes
