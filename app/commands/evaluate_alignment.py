"""`jogak evaluate alignment`."""

import json
import sys
from dataclasses import asdict
from typing import Annotated

import typer

_NAMES_SHOWN = 10


def command(
    alignments: Annotated[str, typer.Argument(help="The TextGrids that `jogak align` wrote.")],
    reference: Annotated[str, typer.Argument(help="Corrected TextGrids with the same names.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Measure phone boundaries against reference TextGrids.

    Prints the shares within 20, 30 and 40 ms for each pattern of silence (S), consonants (C) and
    vowels (V) that a boundary lies in.

    Example: jogak evaluate alignment aligned corrected
    """
    from jogak.storage.files import locate
    from jogak.tasks.segmentation.evaluation import TOLERANCES_MS, evaluate

    result = evaluate(locate(alignments), locate(reference))
    if result.missing:
        names = ", ".join(result.missing[:_NAMES_SHOWN])
        print(
            f"Warning: {len(result.missing)} of {result.recordings} references have no alignment, "
            f"so their boundaries count as missed: {names}",
            file=sys.stderr,
        )
    if result.unmatched:
        print(
            f"Warning: {result.unmatched} boundaries count as missed, because the alignments have "
            "other phones there than the references.",
            file=sys.stderr,
        )
    if as_json:
        print(json.dumps(asdict(result), ensure_ascii=False, indent=1))
        return
    print(f"{'Pattern':<8}", *(f"{ms:>4} ms" for ms in TOLERANCES_MS), " Boundaries")
    for pattern, row in result.patterns.items():
        shares = (f"{row[f'within_{ms}ms']:>7.1%}" for ms in TOLERANCES_MS)
        print(f"{pattern:<8}", *shares, f"{row['boundaries']:>11,}")
