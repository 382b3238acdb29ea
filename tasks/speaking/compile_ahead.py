"""The process that compiles joining while its parent compiles selection.

python -m jogak.tasks.speaking.compile_ahead VOICE SNAPSHOT [all]
"""

import sys

from jogak.tasks.kernels import first_use
from jogak.tasks.speaking.engine import Engine

if __name__ == "__main__":
    engine = Engine.open(*sys.argv[1:3])
    first_use.helper, first_use.for_every_processor = (), sys.argv[3:] == ["all"]
    engine.warm_up_joining()
