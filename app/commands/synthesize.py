"""`jogak synthesize`."""

from typing import Annotated

import typer

from jogak.commands import _running as options
from jogak.commands._speaking import JoinOption, PitchOption, SelectionOption, SpeedOption


def command(
    voice: Annotated[str, typer.Argument(help="The voice: a folder or URL.")],
    file: Annotated[str, typer.Argument(help="One ID<TAB>TEXT a line; - is standard input.")],
    folder: Annotated[str, typer.Argument(metavar="DIR", help="Where each ID.wav goes.")],
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    speed: SpeedOption = 1.0,
    pitch: PitchOption = 0.0,
    selection: SelectionOption = "lattice",
    join: JoinOption = "search",
) -> None:
    """Speak a batch of texts as a Prefect flow on Dask. The audio is that of `say --batch`.

    Example: jogak synthesize voices/slt sentences.tsv out
    """
    from jogak.flows.requests import check_synthesis
    from jogak.flows.runtime.hosting import SPEAKING_MODULES
    from jogak.tasks.speaking.request import Options

    Options(speed, pitch, selection, join)  # a mistake shows before anything starts
    check_synthesis(voice, file, folder)
    with options.running(workers, scheduler, SPEAKING_MODULES):
        from jogak.flows import synthesize

        result = synthesize(
            voice,
            file,
            folder,
            workers=workers,
            scheduler=scheduler,
            speed=speed,
            pitch=pitch,
            selection=selection,
            join=join,
        )
    minutes = result.seconds / 60
    print(f"Wrote {len(result.files):,} files to {folder}: {minutes:.1f} minutes of speech.")
