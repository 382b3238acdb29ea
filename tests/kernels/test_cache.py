"""Which kept machine code a new process runs."""

import os
import subprocess
import sys

import pytest

from jogak.tasks.kernels import folders
from jogak.tasks.kernels.machine import Code

HELPERS = """
from jogak.tasks.kernels.compiling import inner

FACTOR = {}

@inner
def scale(value):
    return FACTOR * value
"""
PROGRAM = """
import sys
from helpers import scale
from jogak.tasks.kernels.compiling import kernel

@kernel
def scaled(value):
    return scale(value)

print(scaled(4), "compiled" if "numba" in sys.modules else "kept")
"""
CODE, NAME = Code(b"\x7fELF\n\0", ["exp"], ["<f4"]), "kernel-1-any"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    folders.keep_code(NAME, CODE)
    assert folders.read_code(NAME) == CODE
    return folders.folders()[0]


@pytest.mark.slow
def test_code_is_kept_until_something_that_it_names_changes(folder, tmp_path):
    def run(factor):
        (tmp_path / "helpers.py").write_text(HELPERS.format(factor))
        return subprocess.check_output([sys.executable, "-B", "-c", PROGRAM], cwd=tmp_path).strip()

    assert [run(2), run(2), run(3)] == [b"8 compiled", b"8 kept", b"12 compiled"]
    assert len(list(folder.glob("*scaled*"))) == 1


def test_damaged_or_renamed_code_is_not_run(folder):
    whole = (folder / NAME).read_bytes()
    (folder / NAME).rename(folder / "other-1-any")
    assert folders.read_code("other-1-any") is None
    for damaged in (b"", whole[:-1], whole[:-1] + b"x"):
        (folder / NAME).write_bytes(damaged)
        assert folders.read_code(NAME) is None


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
@pytest.mark.parametrize("part", ["", NAME])
@pytest.mark.parametrize("mode", [0o775, 0o757])
def test_code_that_others_can_write_is_not_run(folder, part, mode):
    (folder / part).chmod(mode)
    assert folders.read_code(NAME) is None


@pytest.mark.skipif(sys.platform == "win32" or os.geteuid(), reason="needs root")
@pytest.mark.parametrize("part", ["", NAME])
def test_another_users_code_is_not_run(folder, part):
    os.chown(folder / part, 54321, -1)
    assert folders.read_code(NAME) is None
