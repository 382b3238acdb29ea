import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent


def test_the_synthesis_tests_pass_with_every_index_checked(built_voice, generated, pytestconfig):
    environment = {
        "NUMBA_BOUNDSCHECK": "1",
        # numba's own cache would hand the checked code of the other stages to ordinary runs.
        "NUMBA_CACHE_DIR": str(pytestconfig.cache.mkdir("bounds-checked")),
        "JOGAK_TEST_GENERATED": str(generated),
        "PYTHONPATH": os.pathsep.join(filter(None, [str(HERE), os.environ.get("PYTHONPATH")])),
    }
    options = ["-qx", "-p", "no:cacheprovider", "-p", "given_voice", f"--confcutdir={HERE}"]
    tests = [HERE, f"--ignore={__file__}", HERE.parent / "speaking/test_voice.py"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, *tests],
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout + done.stderr
