"""What a run shows in the Prefect UI."""

import contextlib
import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from prefect import get_run_logger
from prefect.artifacts import create_markdown_artifact, create_table_artifact

from jogak.flows.results import BuildResult, CutSummary
from jogak.storage.cache import content_key
from jogak.storage.files import Location
from jogak.storage.voice.manifest import Manifest
from jogak.tasks.building import gate
from jogak.tasks.building.last_snapshot import LastSnapshot

_MOST_ROWS = 500
_MOST_IDS = 20


def artifact_key(voice: Location, subject: str) -> str:
    """The UI keeps a history for each key, which may hold only a-z, 0-9 and dashes.

    The hash keeps apart voices of one name in different folders.
    """
    slug = re.sub("[^a-z0-9]+", "-", posixpath.basename(voice).lower())[:60].strip("-")
    return f"{slug}-{subject}-{content_key(voice)[:6]}".removeprefix("-")


def show_table(voice: Location, subject: str, rows: Sequence[dict[str, Any]], title: str) -> None:
    cut = f" The first {_MOST_ROWS} of {len(rows):,}." * (len(rows) > _MOST_ROWS)
    with _if_possible():
        create_table_artifact(list(rows[:_MOST_ROWS]), artifact_key(voice, subject), title + cut)


def report_cutting(place: Location, summary: CutSummary) -> None:
    minutes = {"kept": summary.kept_minutes, **summary.left_out_minutes}
    rows = [{"outcome": outcome, "minutes": value} for outcome, value in minutes.items()]
    show_table(place, "cutting", rows, "What became of the long recordings.")


def report_build(
    voice: Location,
    result: BuildResult,
    manifest: Manifest,
    last: LastSnapshot | None,
    objections: Sequence[str],
) -> None:
    logger = get_run_logger()
    for message in [*(skip.reason for skip in result.skipped), *result.warnings][:_MOST_ROWS]:
        logger.warning("%s", message)
    tables: dict[str, tuple[str, list[dict[str, Any]]]] = {
        "stage-times": (
            "Seconds in each stage.",
            [{"stage": title, "seconds": s} for title, s in result.stage_seconds.items()],
        ),
        "skipped": (
            f"Recordings left out: {len(result.skipped):,}.",
            [{"id": skip.id, "reason": skip.reason} for skip in result.skipped],
        ),
        "coverage": (
            "How much of its language the voice has recorded.",
            [{"measure": name, "value": value} for name, value in _flat(manifest.coverage)],
        ),
        "model-scores": (
            "Each model's scores, from when it was last trained.",
            [
                {"model": model, "score": name, "value": value}
                for model, scores in sorted(manifest.scores.items())
                for name, value in _flat(scores)
            ],
        ),
    }
    if result.cutting:
        report_cutting(voice, result.cutting)
    for subject, (title, rows) in tables.items():
        show_table(voice, subject, rows, title)
    with _if_possible():
        summary = "\n".join(_change(result, manifest, last, objections))
        title = "The outcome, and the change from the last snapshot."
        create_markdown_artifact(summary, artifact_key(voice, "change"), title)


@contextlib.contextmanager
def _if_possible() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # the work is done, whatever has become of the server
        get_run_logger().warning("An artifact could not be saved: %r", error)


def _change(
    result: BuildResult, manifest: Manifest, last: LastSnapshot | None, objections: Sequence[str]
) -> Iterator[str]:
    if objections:
        yield "## Not published\n"
        yield from (f"- {objection}" for objection in objections)
    else:
        yield f"## {'Published' if result.published else 'Up to date at'} `{result.snapshot}`"
    training = f"trained, because {result.trained}" if result.trained else "kept"
    yield (
        f"\nRecordings analysed: {result.analysed:,}. Skipped: {len(result.skipped):,}. "
        f"The models were {training}.\n"
    )
    before, after = gate.measures(last.manifest) if last else {}, gate.measures(manifest)
    yield f"| | {f'`{last.id}`' if last else 'Before'} | Now | Change |"
    yield "|---|--:|--:|--:|"
    for name, now in after.items():
        old = before.get(name, 0)
        yield f"| {name.capitalize()} | {old:,.0f} | {now:,.0f} | {now - old:+,.0f} |"
    yield ""
    for kind, ids in vars(result.change).items():
        if ids:
            yield f"- **{kind.capitalize()} ({len(ids):,}):** {_some(ids)}"
    yield from (f"- **Warning:** {warning}" for warning in result.warnings[:_MOST_IDS])


def _some(ids: Sequence[str]) -> str:
    return ", ".join(f"`{name}`" for name in ids[:_MOST_IDS]) + ", …" * (len(ids) > _MOST_IDS)


def _flat(values: Mapping[str, Any], prefix: str = "") -> Iterable[tuple[str, Any]]:
    for key, value in values.items():
        name = f"{prefix}{key}".replace("_", " ")
        if isinstance(value, Mapping):
            yield from _flat(value, f"{name}: ")
        elif isinstance(value, list | tuple):
            yield name, " ".join(map(str, value)) or "none"
        else:
            yield name, round(value, 4) if isinstance(value, float) else value
