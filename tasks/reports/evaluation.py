"""Join distortion, joins a second and a recogniser's error rate, for a list of texts."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from jogak.tasks.speaking.measuring import Measured

_WORST_SHOWN = 5


def summarise(measured: Sequence[Measured]) -> dict[str, Any]:
    """Distances are cepstral, in dB, across each cut and before any smoothing."""
    seconds = sum(text.seconds for text in measured)
    classes: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for text in measured:
        for name, *distances in text.joins:
            for group in ("all", name):
                classes[group].append((distances[0], distances[1]))
    errors = [text.errors for text in measured if text.errors is not None]
    syllables = sum(text.syllables for text in measured)
    ranked = sorted(measured, key=lambda text: (-(text.errors or 0), -_worst_join(text)))
    return {
        "texts": len(measured),
        "seconds": round(seconds, 1),
        "joins_per_second": round(sum(len(text.joins) for text in measured) / seconds, 2),
        "join_distortion": {
            name: {
                "joins": len(pairs),
                "distance": round(fmean(pair[0] for pair in pairs), 2),
                "label_distance": round(fmean(pair[1] for pair in pairs), 2),
            }
            for name, pairs in sorted(classes.items())
        },
        "syllables": syllables,
        "error_rate": round(sum(errors) / syllables, 4) if errors and syllables else None,
        "warnings": [warning for text in measured for warning in text.warnings],
        "worst": [
            {"id": t.id, "worst_join": _worst_join(t), "errors": t.errors, "heard": t.heard}
            for t in ranked[:_WORST_SHOWN]
        ],
    }


def _worst_join(text: Measured) -> float:
    return round(max((distance for _, distance, _ in text.joins), default=0.0), 1)
