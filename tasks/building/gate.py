"""What a new snapshot must keep of the last one to be published."""

from collections.abc import Mapping, Sequence

from jogak.storage.errors import JogakError
from jogak.storage.files import Location
from jogak.storage.voice.manifest import Manifest
from jogak.tasks.building.records import Skipped

# The share of each measure that one rebuild may lose.
_ALLOWED_LOSSES = {"recordings": 0.25, "seconds of speech": 0.25, "phones": 0.1, "diphones": 0.15}


class GateError(JogakError):
    """The build was not published, and the voice is as it was."""


def measures(manifest: Manifest) -> dict[str, float]:
    coverage = manifest.coverage
    found = {
        "recordings": manifest.build.get("recordings"),
        "seconds of speech": coverage.get("speech_seconds"),
        **{name: coverage.get(name) for name in ("units", "phones", "diphones", "triphones")},
    }
    return {name: value for name, value in found.items() if value is not None}


def objections(old: Manifest, new: Manifest) -> list[str]:
    if old.language != new.language:
        return [f"its language would change from {old.language} to {new.language}"]
    before, after = measures(old), measures(new)
    return [
        f"it loses {1 - after[name] / before[name]:.0%} of its {name} "
        f"({before[name]:,.0f} to {after[name]:,.0f}; the limit is {allowed:.0%})"
        for name, allowed in _ALLOWED_LOSSES.items()
        if after[name] < (1 - allowed) * before.get(name, 0)
    ]


def objections_of_any(survivors: Mapping[str, Manifest], new: Manifest) -> list[str]:
    """For a voice whose pointer is lost. A refused build may have left a snapshot too."""
    for snapshot_id, old in survivors.items():
        if found := objections(old, new):
            doubt = f"against snapshot {snapshot_id}, as current.json names no sound one"
            return [f"{objection}, {doubt}" for objection in found]
    return []


def refusal(voice: Location, objections: Sequence[str], skipped: Sequence[Skipped]) -> GateError:
    lines = [f"The build of {voice} is not published, because:"]
    lines += [f"  {objection}" for objection in objections]
    if skipped:
        lines.append(f"Recordings skipped: {len(skipped):,}. The first: {skipped[0].reason}")
    lines.append("The voice is as it was. Mend the corpus, or publish anyway with --force.")
    return GateError("\n".join(lines))
