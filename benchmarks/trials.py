"""Score a few settings on the same sentences, where tune.py's small steps would not reach them.

    python benchmarks/trials.py --voice voices/lmy ko.tsv --voice voices/bdl en.tsv \\
        --nisqa nisqa-tts.npz < trials.txt

Each line of input is a trial: NAME=VALUE pairs from weights.py and treatment.py. An empty line is
the defaults.
"""

import json
import sys
from collections.abc import Iterable

from panel import Panel, Settings, make_parser


def read_trials(lines: Iterable[str]) -> dict[str, Settings]:
    return {
        line.strip() or "defaults": {
            name: json.loads(value) for name, value in (pair.split("=") for pair in line.split())
        }
        for line in lines
    }


def main() -> None:
    arguments = make_parser(__doc__, sentences=24).parse_args()
    Panel(arguments).compare(read_trials(sys.stdin), arguments.sentences)


if __name__ == "__main__":
    main()
