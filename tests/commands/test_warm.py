import contextlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

import jogak
from jogak.cli import make_app

NOBODY = {"user": 65534, "group": 65534, "extra_groups": []}
WARM = "import sys; from jogak.cli import main; sys.argv[1:] = ['warm']; main()"
# Compiling, with numba or without, would raise.
BUILD_AND_SPEAK = """
import os, pathlib, tempfile
from jogak.tasks.kernels import first_use
os.environ.update(first_use.PORTABLE_NUMBA)
first_use.begin = None
from jogak.flows.rehearsal import rehearse
from jogak.tasks.kernels import folders, machine
from jogak import Voice
import numba

def compile(pipeline, function, compile=numba.core.compiler.Compiler.compile_extra):
    assert not (function.__module__ or "").startswith(("jogak", "librosa")), function
    return compile(pipeline, function)

numba.core.compiler.Compiler.compile_extra = compile
oldest = min(machine.processors())
machine.processors = lambda: (oldest,)
assert folders.writable_folder() is None
with tempfile.TemporaryDirectory() as folder:
    print(Voice.load(rehearse(pathlib.Path(folder))).say("A small blue lamp.").seconds)
"""


def python_for_nobody(environment):
    """Root's own Python may lie in its home."""
    for python in (sys.executable, f"/usr/bin/python{sysconfig.get_python_version()}"):
        with contextlib.suppress(OSError, subprocess.CalledProcessError):
            subprocess.check_output([python, "-c", "import librosa"], env=environment, **NOBODY)
            return python
    pytest.skip("other users can read no Python that has these libraries")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux" or os.geteuid(), reason="needs root, for a second user")
def test_another_user_builds_and_speaks_on_an_older_processor_without_compiling():
    libraries = {"PYTHONPATH": sysconfig.get_path("purelib"), "HOME": "/nonexistent"}
    python = python_for_nobody(libraries)
    with tempfile.TemporaryDirectory() as site:
        os.chmod(site, 0o755)
        shutil.copytree(Path(jogak.__file__).parent, Path(site, "jogak"))
        options = {"cwd": site, "env": libraries}
        assert site.encode() in subprocess.check_output([sys.executable, "-c", WARM], **options)
        for package in ("cutting", "features", "joining"):
            assert list(Path(site).glob(f"jogak/tasks/kernels/__pycache__/jogak.tasks.{package}.*"))
        command = [python, "-c", BUILD_AND_SPEAK]
        assert float(subprocess.check_output(command, **options, **NOBODY)) > 0.5


def test_with_nowhere_to_write_it_says_so(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    with pytest.raises(jogak.InputError, match="installation's owner"):
        CliRunner().invoke(make_app("warm"), ["warm"], catch_exceptions=False)
