import os
import subprocess

import psutil

PARENT = """
import os, sys
from jogak.flows.runtime.children import Child
child = Child("child", sys.argv[1], environment=os.environ)
sys.stdin.read()
"""
CHILD = """
import os, sys, time
from jogak.flows.runtime import children
children._ON_WINDOWS = True
os.read = None  # a thread that read the pipe would fail, and the child would live on
open(sys.argv[1], "w").write(str(children.follow_parent()))
time.sleep(3600)
"""


def test_on_windows_a_child_follows_its_parent_without_reading_stdin(spawn, tmp_path, eventually):
    (tmp_path / "child.py").write_text(CHILD)
    note, environment = tmp_path / "note", {**os.environ, "PYTHONPATH": str(tmp_path)}
    parent = spawn("python", "-c", PARENT, note, env=environment, stdin=subprocess.PIPE)
    scratch = eventually(lambda: note.exists() and note.read_text())
    (child,) = parent.children()
    assert os.path.isdir(scratch)
    parent.kill()
    parent.wait()
    eventually(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)
    assert not os.path.exists(scratch)
