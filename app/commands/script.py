"""`jogak script`."""

import json
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from jogak.tasks.reports.script.plan import Plan


def command(
    texts: Annotated[
        str, typer.Argument(help="Prose or ID<TAB>TEXT lines to choose from; - is standard input.")
    ],
    voice: Annotated[
        str | None, typer.Option(help="The voice to add to. Without one, start from nothing.")
    ] = None,
    count: Annotated[int, typer.Option("--count", "-n", min=1, help="How many sentences.")] = 200,
    language: Annotated[
        str | None, typer.Option(help="ko, zh, ja or en. By default the voice's, or detected.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the sentences and the coverage as JSON.")
    ] = False,
) -> None:
    """Pick the sentences that add the most missing phone contexts.

    They go to standard output as ID<TAB>TEXT, the most useful first, and the coverage before and
    after goes to standard error.

    Example: jogak script prose.txt --voice voices/slt -n 200 > next.tsv
    """
    from rich.console import Console
    from rich.progress import track

    from jogak.storage.errors import InputError
    from jogak.storage.files import locate
    from jogak.storage.voice.dictionary import voice_dictionary
    from jogak.storage.voice.snapshots import open_snapshot
    from jogak.tasks.reports.script.plan import plan_script, voice_contexts
    from jogak.tasks.reports.script.texts import read_sentences
    from jogak.tasks.text.detection import detect_language
    from jogak.tasks.text.language import load_language

    sentences = read_sentences(texts)
    if voice is None:
        spoken = load_language(language or detect_language(s.text for s in sentences))
        known = None
    else:
        snapshot = open_snapshot(locate(voice))
        spoken = load_language(snapshot.manifest.language, voice_dictionary(snapshot.voice))
        if language not in (None, spoken.code):
            raise InputError(f"{voice} speaks {spoken.name}. Leave out --language {language}.")
        known = voice_contexts(snapshot, spoken.phones)
    console = Console(stderr=True)
    hidden = not console.is_terminal
    shown = track(sentences, "Reading", console=console, transient=True, disable=hidden)
    plan = plan_script(shown, spoken, count, known)
    if as_json:
        result = {
            "sentences": [sentence._asdict() for sentence in plan.sentences],
            "coverage": {kind: asdict(counts) for kind, counts in plan.coverage.items()},
        }
        print(json.dumps(result, ensure_ascii=False))
    else:
        for sentence in plan.sentences:
            print(*sentence, sep="\t")
        print(_summary(plan, count), file=sys.stderr)


def _summary(plan: "Plan", count: int) -> str:
    from jogak.tasks.reports.script.plan import describe

    chosen = len(plan.sentences)
    lines = [f"Chose {chosen:,} of {plan.candidates:,} sentences ({plan.syllables:,} syllables)."]
    if chosen < min(count, plan.candidates):
        lines.append("The others add no missing context.")
    if plan.passed_over:
        lines.append(f"Passed over: {describe(plan.passed_over)}.")
    lines.append("\nCoverage   In texts  Before   After  Random  Random, as many syllables")
    for kind, c in plan.coverage.items():
        counts = (c.before, c.after, c.random, c.random_same_length)
        lines.append(f"{kind:<10}{c.total:>9,}" + "".join(f"{n / c.total:>8.1%}" for n in counts))
    return "\n".join(lines)
