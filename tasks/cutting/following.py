"""The best path through some words of a text, for a reader who may leave it and come back."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.cutting.script import Gap, Script, runs
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.segmentation.states import BREATH_STATE, SILENCE_STATE, States

OFF_TEXT, PAUSED = -1, -2  # in place of a word's number

_PHONE_COST = 9.0  # in the free loop
_FORM_COST = 4.0  # of any form but a word's usual one
# By the `Gap` at that place: what it costs to pause, and to leave the text or to come back to it
_PAUSE_COSTS = np.array([14, 14, 2, 0, 0], np.float32)
_JUMP_COSTS = np.array([90, 90, 55, 35, 35], np.float32)


@dataclass(frozen=True)
class Route:
    """One row a frame."""

    words: Integers  # in the script, or OFF_TEXT or PAUSED
    states: Integers
    links: Integers  # changes whenever the state is entered anew


def free_states(fits: Floats, states: States) -> Integers:
    """Each frame's state, where any phone may follow any other."""
    return _free_loop(fits, states.first)


def follow(
    fits: Floats, off_text: Floats, script: Script, words: Integers, expected: int, states: States
) -> Route:
    """`words` are those on offer, in order, and the reader is `expected` to begin with one of them.

    `off_text` is each frame's score where none of them is being said.
    """
    if not len(words):
        nothing = np.zeros(len(fits), np.int64)
        return Route(nothing + OFF_TEXT, nothing, nothing)
    entries, count = script.entries[words], len(words)
    choices = np.diff(script.first_forms)[entries]
    forms = runs(script.first_forms[entries], choices)
    sizes = script.first_phones[forms + 1] - script.first_phones[forms]
    phones = script.phones[runs(script.first_phones[forms], sizes)]
    parts = np.diff(states.first)[phones]
    nodes = runs(states.first[phones], parts)
    form_edges = np.concatenate([[0], np.cumsum(parts)])[np.concatenate([[0], np.cumsum(sizes)])]
    word_edges = np.concatenate([[0], np.cumsum(choices)])

    before = script.gaps[words - 1]  # the script's last gap serves for its start
    follows = (np.diff(words, prepend=-2) == 1) & (before != Gap.UNREAD)
    pauses = np.maximum(fits[:, SILENCE_STATE], fits[:, BREATH_STATE])
    costs = np.column_stack(
        [
            np.where(follows, 0, 1e9),
            _JUMP_COSTS[before],
            np.where(words == expected, 0, _JUMP_COSTS[before]),
            _PAUSE_COSTS[script.gaps[words]],
            _JUMP_COSTS[script.gaps[words]],
        ]
    ).astype(np.float32)
    path = _search(fits, pauses, np.maximum(off_text, pauses), nodes, form_edges, word_edges, costs)
    owners = np.repeat(words, np.diff(form_edges[word_edges]))
    quiet = np.where(fits[:, BREATH_STATE] > fits[:, SILENCE_STATE], BREATH_STATE, SILENCE_STATE)
    spoken = path < len(nodes)
    return Route(
        np.concatenate([owners, np.full(count, PAUSED), [OFF_TEXT]])[path],
        np.where(spoken, nodes[np.where(spoken, path, 0)], quiet),
        path,
    )


@kernel
def _search(
    fits: Floats,
    pauses: Floats,
    off_text: Floats,
    nodes: Integers,
    form_edges: Integers,
    word_edges: Integers,
    costs: Floats,
) -> Integers:
    """Each frame's node: a state of a word, then the pause after each word, then being off text.

    A word's costs are those of going on from the word before, of coming back to the text here,
    of starting here, of pausing after it and of leaving the text after it.
    """
    length, size, count = len(fits), len(nodes), len(costs)
    away = size + count
    totals, earlier = np.full(away + 1, -1e9, np.float32), np.full(away + 1, -1e9, np.float32)
    moved = np.zeros((length, away + 1), np.bool_)
    # For each word, the node that led into it, and the one that ended it
    entered, ended = np.empty((length, count), np.int32), np.empty((length, count + 1), np.int32)
    totals[away] = 0
    has_started = False
    for frame in range(length):
        totals, earlier = earlier, totals
        row, moves = fits[frame], moved[frame]
        for node in range(1, size):
            moves[node] = earlier[node - 1] > earlier[node]
            totals[node] = max(earlier[node - 1], earlier[node])
        has_started = has_started or off_text[frame] > pauses[frame] + 5
        done, last = np.float32(-1e9), away
        left = earlier[away]
        for word in range(count):
            entry, source = earlier[away] - costs[word, 1 if has_started else 2], away
            if done - costs[word, 0] > entry:
                entry, source = done - costs[word, 0], last
            entered[frame, word] = source
            done, last = np.float32(-2e9), away
            for form in range(word_edges[word], word_edges[word + 1]):
                first, final = form_edges[form], form_edges[form + 1] - 1
                own = entry - np.float32(_FORM_COST) * (form > word_edges[word])
                moves[first] = own > earlier[first]
                totals[first] = max(own, earlier[first])
                if earlier[final] > done:
                    done, last = earlier[final], final
            ended[frame, word], pause = last, size + word
            moves[pause] = done - costs[word, 3] > earlier[pause]
            totals[pause] = max(done - costs[word, 3], earlier[pause]) + pauses[frame]
            if earlier[pause] > done:
                done, last = earlier[pause], pause
            if done - costs[word, 4] > left:
                left, moves[away], ended[frame, count] = done - costs[word, 4], True, last
        totals[away] = left + off_text[frame]
        for node in range(size):
            totals[node] += row[nodes[node]]

    node, owners = away, np.full(size, -1, np.int64)
    for word in range(count):
        node = size + word if totals[size + word] > totals[node] else node
        for form in range(word_edges[word], word_edges[word + 1]):
            owners[form_edges[form]], final = word, form_edges[form + 1] - 1
            node = final if totals[final] > totals[node] else node
    path = np.empty(length, np.int64)
    for frame in range(length - 1, -1, -1):
        path[frame] = node
        if moved[frame, node]:
            if node >= size:
                node = ended[frame, node - size]
            else:
                node = node - 1 if owners[node] < 0 else entered[frame, owners[node]]
    return path


@kernel
def _free_loop(fits: Floats, firsts: Integers) -> Integers:
    length, size = fits.shape
    totals = np.zeros(size, np.float32)
    sources = np.empty((length, size), np.int16)
    last = SILENCE_STATE
    for frame in range(length):
        entry = totals[last] - np.float32(_PHONE_COST)
        quiet = int(totals[BREATH_STATE] > totals[SILENCE_STATE])
        paused, source = (totals[quiet], quiet) if totals[quiet] > entry else (entry, last)
        for state in (SILENCE_STATE, BREATH_STATE):
            totals[state], sources[frame, state] = paused + fits[frame, state], source
        best = int(totals[BREATH_STATE] > totals[SILENCE_STATE])
        for phone in range(1, len(firsts) - 1):
            final = firsts[phone + 1] - 1
            for state in range(final, firsts[phone] - 1, -1):
                inside = state > firsts[phone]
                total, source = (totals[state - 1], state - 1) if inside else (entry, last)
                if totals[state] >= total:
                    total, source = totals[state], state
                totals[state], sources[frame, state] = total + fits[frame, state], source
            best = final if totals[final] > totals[best] else best
        last = best
    path = np.empty(length, np.int64)
    for frame in range(length - 1, -1, -1):
        path[frame] = last
        last = sources[frame, last]
    return path
