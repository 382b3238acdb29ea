"""Score a few settings on the same sentences, where tune.py's small steps would not reach them.

    python benchmarks/trials.py --voice voices/lmy ko.tsv --voice voices/bdl en.tsv \\
        --nisqa nisqa-tts.npz < trials.txt

Each line of input is a trial: NAME=VALUE pairs from weights.py and treatment.py. An empty line is
the defaults.
"""

import json
import sys

from panel import Panel, make_parser


def main() -> None:
    arguments = make_parser(__doc__, sentences=24).parse_args()
    trials = {
        line.strip() or "defaults": {
            name: json.loads(value) for name, value in (pair.split("=") for pair in line.split())
        }
        for line in sys.stdin
    }
    Panel(arguments).compare(trials, arguments.sentences)


if __name__ == "__main__":
    main()
