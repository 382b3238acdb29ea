"""The Prefect tasks that speak."""

from jogak.storage.files import Location
from jogak.storage.snapshots import open_snapshot
from jogak.tasks.building.wrapping import stage_task


@stage_task("check {snapshot}")
def probe_voice(voice: Location, snapshot: str) -> list[str]:
    return [f"{path} is damaged" for path in open_snapshot(voice, snapshot).verify()]
