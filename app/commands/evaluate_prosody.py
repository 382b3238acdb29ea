"""`jogak evaluate prosody`."""

import json
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from jogak.tasks.prosody.evaluation import Evaluation

_F0_ROWS = {
    "without_accents": "without accents",
    "likeliest_accents": "with the likeliest accents (paper)",
    "predicted_accents": "with predicted accents",
    "true_accents": "with true accents (derived from F0)",
    "from_text": "from text alone",
}


def command(
    voice: Annotated[str, typer.Argument(help="A built voice.", metavar="VOICE")],
    break_text: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Break-marked text to train on and score as well."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the measures as JSON.")] = False,
) -> None:
    """Measure break, accent and F0 prediction by 10-fold cross-validation, split by sentence.

    The labels are those that the build gave the voice's recordings. The voice is not changed.

    Example: jogak evaluate prosody voices/magicdata --break-text breaks.txt
    """
    from jogak.storage.files import locate
    from jogak.storage.voice.snapshots import open_snapshot
    from jogak.tasks.indexing.utterances import labelled_examples
    from jogak.tasks.prosody.break_text import read_break_text
    from jogak.tasks.prosody.evaluation import cross_validate
    from jogak.tasks.text.language import load_language

    snapshot = open_snapshot(locate(voice))
    language = load_language(snapshot.manifest.language)
    evaluation = cross_validate(
        labelled_examples(snapshot.table("utterances")),
        read_break_text(break_text, language) if break_text is not None else [],
        language,
        snapshot.manifest.pitch["median"],
        progress=lambda fold, folds: print(f"Fold {fold} of {folds}", file=sys.stderr),
    )
    print(json.dumps(asdict(evaluation), indent=1) if as_json else _report(evaluation))


def _report(evaluation: "Evaluation") -> str:
    lines = [
        f"{evaluation.folds}-fold cross-validation of {evaluation.utterances} recordings, "
        f"{evaluation.syllables} syllables",
        "",
        f"{'Breaks':14}junctures  break-correct  juncture-correct  adjusted score  F1 #1 / #2 / #3",
    ]
    for name, row in (("recordings", evaluation.breaks), ("break text", evaluation.break_text)):
        if row:
            lines.append(
                f"  {name:12}{row['junctures']:9}{row['break_correct']:14.2f}%"
                f"{row['juncture_correct']:17.2f}%{row['adjusted_score']:16.3f}  "
                + " / ".join(f"{row[f'f1_{level}']:.1f}" for level in (1, 2, 3))
            )
    pauses, accents = evaluation.pauses, evaluation.accents
    lines += [
        "",
        f"Pauses inside sentences: precision {pauses['precision']:.1f}%, "
        f"recall {pauses['recall']:.1f}%",
        f"Accent accuracy: {accents['accuracy']:.2f}%, "
        f"against {accents['majority_class']:.2f}% for the majority class",
        "",
        f"{'F0':40}RMSE (Hz)  RMSE (semitones)  correlation",
    ]
    for key, name in _F0_ROWS.items():
        row = evaluation.f0[key]
        lines.append(
            f"  {name:38}{row['rmse_hz']:9.2f}{row['rmse_semitones']:18.3f}"
            f"{row['correlation']:13.3f}"
        )
    return "\n".join(lines)
