"""The end of a build: the gate, and the switch to the new snapshot."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from jogak.flows import artifacts
from jogak.flows.results import BuildLog, BuildResult
from jogak.flows.runtime.session import Session
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import Manifest
from jogak.storage.voice.options import write_options
from jogak.storage.voice.pruning import forget_unpublished
from jogak.tasks.batching import divide
from jogak.tasks.building import checking, gate, prefect_tasks
from jogak.tasks.building.last_snapshot import LastSnapshot, survivors
from jogak.tasks.building.records import Build

_STAGE = "Checking the voice"
_BYTES_A_BATCH = 500_000_000
_SMALL_VOICE_SECONDS = 600


def read_back(session: Session, manifest: Manifest, build: Build) -> dict[str, str | None]:
    """Check each file that is new or has been touched. Returns the stamps of all."""
    stamps = checking.still_untouched(build)
    if unread := [file for file in manifest.files if file.path not in stamps]:
        count = -(-sum(file.size for file in unread) // _BYTES_A_BATCH)
        batches = divide(unread, attrgetter("size"), attrgetter("path"), count)
        with session.stage(_STAGE):
            for part in session.map(prefect_tasks.read_back, batches, build):
                stamps |= part
    return {file.path: stamps[file.path] for file in manifest.files}


def publish(
    session: Session,
    manifest: Manifest,
    voice: Location,
    last: LastSnapshot | None,
    log: BuildLog,
    confirm_lock: Callable[[], None],
    *,
    force: bool,
) -> BuildResult:
    """Put a snapshot through the gate, publish it, and report either way."""
    is_new = not (last and last.is_current and last.manifest.to_json() == manifest.to_json())
    earlier = {} if last else survivors(voice)
    snapshot = last.id if last and not is_new else snapshots.write_manifest(voice, manifest)
    objections = []
    if is_new:
        with session.stage(_STAGE):
            objections = gate.objections(last.manifest, manifest) if last else []
            objections += gate.objections_of_any(earlier, manifest)
            objections += _probe(session, voice, snapshot)
    refused = bool(objections) and not force
    warnings = log.warnings + _coverage_warnings(manifest.coverage)
    if not refused:
        warnings += [f"Published by force, although {objection}." for objection in objections]
    result = BuildResult(
        snapshot=snapshot,
        utterances=manifest.build["recordings"],
        analysed=log.analysed,
        skipped=sorted(log.skipped),
        published=is_new and not refused,
        trained=log.trained,
        language=manifest.language,
        coverage=manifest.coverage,
        change=log.change,
        warnings=warnings,
        stage_seconds={title: round(seconds, 2) for title, seconds in session.seconds.items()},
        options=log.options,
        cutting=log.cutting,
    )
    if not refused:
        confirm_lock()
        write_options(voice, log.options)
    if result.published:
        snapshots.publish(voice, snapshot)
    artifacts.report_build(voice, result, manifest, last, objections if refused else [])
    if refused:
        if snapshot not in earlier:
            forget_unpublished(voice, snapshot)
        raise gate.refusal(voice, objections, result.skipped)
    return result


def _probe(session: Session, voice: Location, snapshot: str) -> list[str]:
    with session.on_one_worker():
        probing = session.submit(prefect_tasks.probe_voice, voice, snapshot)
    session.wait([probing])
    return probing.result()


def _coverage_warnings(coverage: dict[str, Any]) -> list[str]:
    seconds, missing = coverage["speech_seconds"], coverage["missing_phones"]
    if seconds >= _SMALL_VOICE_SECONDS:
        return []
    lack = f", and lacks {len(missing)} of {coverage['language_phones']} phones" * bool(missing)
    return [
        f"The corpus is small, so its coverage is poor: it has {seconds / 60:.1f} minutes of "
        f"speech{lack}. A good voice needs 20 minutes or more; `jogak script` picks what to record."
    ]
