"""For `test_bounds.py`: the fixtures of tests/conftest.py, from a voice that is already built."""

import os
import shutil
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def generated():
    return Path(os.environ["JOGAK_TEST_GENERATED"])


@pytest.fixture(scope="session")
def built_voice(generated):
    return generated / "voice"


@pytest.fixture
def voice_copy(built_voice, tmp_path):
    return Path(shutil.copytree(built_voice, tmp_path / "voice"))
