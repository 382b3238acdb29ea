"""Coverage of `jogak script` against a random choice, on sentences that neither has seen.

    python benchmarks/script_coverage.py TEXTS [--voice VOICE] [-n 50 200]

A fifth of the sentences is held out. The share of their contexts that the voice would have after
recording the script says whether the choice helps with new text, and not only with the pool.
"""

import argparse
import time

import numpy as np

from jogak.storage.voice.snapshots import open_snapshot
from jogak.tasks.reports.script import contexts
from jogak.tasks.reports.script.contexts import KINDS
from jogak.tasks.reports.script.cover import Pool
from jogak.tasks.reports.script.plan import MAX_PHONES, voice_contexts
from jogak.tasks.reports.script.texts import read_sentences
from jogak.tasks.text.detection import detect_language
from jogak.tasks.text.language import load_language

DRAWS = 20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts")
    parser.add_argument("--voice")
    parser.add_argument("-n", type=int, nargs="+", default=[200])
    arguments = parser.parse_args()

    texts = [sentence.text for sentence in read_sentences(arguments.texts)]
    language = load_language(detect_language(texts))
    readings = [language.reader.read(text) for text in texts]
    readings = [r for r in readings if not r.unread and 0 < len(r.phones) <= MAX_PHONES]
    found = [contexts.of_reading(reading, language.phones) for reading in readings]
    known: contexts.Contexts = np.empty(0, np.int64)
    if arguments.voice:
        known = voice_contexts(open_snapshot(arguments.voice), language.phones)
    held_out = np.concatenate(found[::5])
    offered = [c for number, c in enumerate(found) if number % 5]
    lengths = np.array([len(r.syllables) for number, r in enumerate(readings) if number % 5])
    pool = Pool(offered, lengths.tolist(), known)
    kinds = {name: kind for kind, name in enumerate(KINDS) if pool.totals[kind]}

    def show(label: str, choices: list[list[int]]) -> None:
        recorded = (np.concatenate([known, *(offered[n] for n in choice)]) for choice in choices)
        missing = np.mean([~np.isin(held_out, have) for have in recorded], axis=0)
        covered = np.mean([pool.coverage(choice) for choice in choices], axis=0)
        cells = (
            f"{covered[kind] / pool.totals[kind]:>8.1%}"
            f"{missing[contexts.kind_of(held_out) == kind].mean():>8.2%}"
            for kind in kinds.values()
        )
        syllables = np.mean([lengths[choice].sum() for choice in choices])
        print(f"{label:<28}{syllables:>10.0f}", *cells)

    print(f"{language.name}: {len(offered)} sentences offered, {len(found[::5])} held out")
    print("For each kind: the pool's contexts covered, then the held-out text's missing")
    print(f"{'':<28}{'syllables':>10}", *(f"{name:>16}" for name in kinds))
    show("before", [[]])
    generator = np.random.default_rng(0)
    orders = [generator.permutation(len(offered)) for _ in range(DRAWS)]
    for count in arguments.n:
        chosen = pool.choose(count)
        show(f"script of {len(chosen)}", [chosen])
        show("  random, as many sentences", [order[: len(chosen)].tolist() for order in orders])
        ends = [np.searchsorted(lengths[o].cumsum(), lengths[chosen].sum()) + 1 for o in orders]
        same_length = [order[:end].tolist() for order, end in zip(orders, ends, strict=True)]
        show("  random, as many syllables", same_length)

    seconds = []
    for size in (len(offered) // 10, len(offered)):
        start = time.process_time()
        Pool(offered[:size], lengths[:size].tolist(), known).choose(arguments.n[-1])
        seconds.append(time.process_time() - start)
    print(
        f"Choosing among ten times the sentences takes {seconds[1] / seconds[0]:.1f} times as long"
    )


if __name__ == "__main__":
    main()
