"""The real build, with its tasks called one after another in place of Prefect and Dask."""

import copy
import hashlib
import pickle
from collections.abc import Callable, Iterator, Sequence
from typing import Any, cast
from unittest.mock import patch

from prefect.logging import disable_run_logger

from jogak.flows import artifacts
from jogak.flows.building import update_voice
from jogak.flows.cut_corpus import CutResult, write_corpus
from jogak.flows.results import BuildResult
from jogak.flows.runtime.inline import InlineSession
from jogak.flows.runtime.preflight import CheckingClient
from jogak.storage import files
from jogak.storage.voice.options import KINDS
from jogak.tasks.building import aligning, sharding
from jogak.tasks.features import analysis
from jogak.tasks.indexing import shards, target_training
from jogak.tasks.prosody import training
from jogak.tasks.segmentation import aligner
from jogak.tasks.text.language import Language
from jogak.tasks.text.phones import PhoneTable


class _Client:
    is_local = True
    remove_markers = CheckingClient.remove_markers

    def __init__(self) -> None:
        self.markers: list[str] = []

    def run(self, _: Any, function: Callable[..., Any], *arguments: Any, **__: Any) -> Any:
        return {"here": function(*arguments)}


class _Session(InlineSession):
    def __init__(self) -> None:
        self.client = _Client()
        self.seconds: dict[str, float] = {}


def cut(
    source: str, folder: str, language: str | None = None, recogniser: str | None = None
) -> CutResult:
    return write_corpus(cast(Any, _Session()), source, files.locate(folder), language, recogniser)


def build(corpus: str, voice: str, forget: Sequence[str] = (), **options: Any) -> BuildResult:
    with disable_run_logger(), patch.object(artifacts, "report_build"):
        given = dict.fromkeys(KINDS) | options
        return update_voice(cast(Any, _Session()), corpus, voice, given, forget)


def remember_arithmetic() -> None:
    """Do each costly calculation once for the same input. Storage is still read and written."""
    for owner, name in [
        (analysis, "analyse"),
        (aligner, "accumulate"),
        (aligner, "align"),
        (aligning, "track_pitch"),
        (sharding, "track_pitch"),
        (shards, "frame_tracks"),
        (target_training, "_fit"),
        (training, "train"),
    ]:
        setattr(owner, name, _remembering(getattr(owner, name)))


def _remembering(function: Callable[..., Any]) -> Callable[..., Any]:
    results: dict[bytes, Any] = {}

    def remembering(*given: Any, **options: Any) -> Any:
        arguments = [list(one) if isinstance(one, Iterator) else one for one in given]
        data = [one for one in arguments if not isinstance(one, Language | PhoneTable)]
        key = hashlib.sha1(pickle.dumps((data, options))).digest()
        if key not in results:
            results[key] = function(*arguments, **options)
        return copy.deepcopy(results[key])

    return remembering
