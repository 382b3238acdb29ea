import os
import subprocess
import sys

RECORD = "import collections; {0} = collections.namedtuple('{0}', 'value')"
KERNEL = """
from jogak.tasks.kernels.compiling import kernel

@kernel
def double(record):
    return 2 * record.value
"""


def test_a_cache_that_names_a_class_of_an_earlier_release_is_compiled_again(tmp_path):
    (tmp_path / "records.py").write_text(RECORD.format("Old"))
    (tmp_path / "kernels.py").write_text(KERNEL)

    def double(name):
        program = f"import kernels, records; print(kernels.double(records.{name}(4)))"
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", program]
        return subprocess.check_output(command, cwd=tmp_path, env=environment).strip()

    assert double("Old") == b"8"
    (tmp_path / "records.py").write_text(RECORD.format("New"))
    assert double("New") == b"8"
