"""One table of Jogak, Flite, Festival, Piper and the speaker herself: errors, scores and speed.

    python benchmarks/side_by_side.py voices/slt sentences.tsv prose.tsv held-out/ WORK \\
        --piper-python PYTHON --piper-model MODEL.onnx \\
        --judge-python PYTHON --whisper DIR --nisqa WEIGHTS.npz

The systems are scored on the lines of ID<TAB>TEXT in sentences.tsv, and timed on the 300 or more in
prose.tsv. held-out/ has recordings that the voice was not built from, and their text in a
sentences.tsv of its own. synthesisers.py says where the peers come from, and quality.py does the
scoring, under a Python that has its models.

WORK keeps each system's speech and scores. Jogak speaks again on every run, and a peer only when
its command or the sentences change. Speech is scored again only when it has changed.
"""

import argparse
import hashlib
import json
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from synthesisers import (
    Synthesiser,
    add_peer_options,
    english_peers,
    jogak,
    medians,
    read_sentences,
    take_turns,
)

from jogak import Voice

HEADING = """\
| | Errors | MOS | Naturalness | Times real time | Cold start |
|---|--:|--:|--:|--:|--:|"""


def speak_with_peer(peer: Synthesiser, texts: Mapping[str, str], folder: Path) -> None:
    """Piper never says a sentence the same way twice, so what it once said is kept."""
    note, request = folder / "spoken.json", json.dumps([peer.command, texts])
    wavs = {folder / f"{name}.wav": text for name, text in texts.items()}
    if all(map(Path.exists, [note, *wavs])) and note.read_text() == request:
        return
    print(f"Speaking with {peer.name}...", file=sys.stderr)
    note.unlink(missing_ok=True)
    for wav, text in wavs.items():
        peer.speak([text], wav)
    note.write_text(request)


def score(
    speech: Path, texts: Mapping[str, str], folder: Path, arguments: argparse.Namespace
) -> dict[str, float]:
    """The scores of the files in `speech`, kept in `folder` under a digest of those files."""
    lines = "".join(f"{name}\t{text}\n" for name, text in texts.items())
    digest = hashlib.sha256(lines.encode())
    for name in texts:
        digest.update((speech / f"{name}.wav").read_bytes())
    kept = folder / f"scores-{digest.hexdigest()[:16]}.json"
    if not kept.exists():
        print(f"Scoring {speech}...", file=sys.stderr)
        listing = folder / "sentences.tsv"
        listing.write_text(lines, "utf-8")
        quality = [arguments.judge_python, Path(__file__).with_name("quality.py"), "en", listing]
        models = ["--whisper", arguments.whisper, "--nisqa", arguments.nisqa]
        kept.write_bytes(subprocess.check_output([*quality, speech, *models]))
    scores: dict[str, float] = json.loads(kept.read_bytes())
    return scores


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("voice")
    parser.add_argument("texts", help="lines of ID<TAB>TEXT to score")
    parser.add_argument("prose", help="lines of ID<TAB>TEXT to time")
    parser.add_argument("recordings", type=Path, help="held-out recordings, with sentences.tsv")
    parser.add_argument("work", type=Path, help="where speech and scores are kept")
    add_peer_options(parser)
    parser.add_argument("--judge-python", default=sys.executable, help="runs quality.py")
    parser.add_argument("--whisper", required=True)
    parser.add_argument("--nisqa", required=True)
    arguments = parser.parse_args()

    def folder_of(name: str) -> Path:
        folder: Path = arguments.work / name.lower().replace(" ", "-")
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    texts, peers = read_sentences(arguments.texts), english_peers(arguments)
    systems, voice = [jogak(arguments.voice), *peers], Voice.load(arguments.voice)
    for name, text in texts.items():
        voice.say(text).save(folder_of("Jogak") / f"{name}.wav")
    for peer in peers:
        speak_with_peer(peer, texts, folder_of(peer.name))
    rows = {system.name: (folder_of(system.name), texts) for system in systems}
    her_texts = read_sentences(str(arguments.recordings / "sentences.tsv"))
    rows["Her recordings"] = arguments.recordings, her_texts
    scores = {name: score(*row, folder_of(name), arguments) for name, row in rows.items()}
    prose = list(read_sentences(arguments.prose).values())
    turns = take_turns([(system, prose) for system in systems], arguments.turns)

    print(HEADING)
    for name, scored in scores.items():
        speed = "{:.0f} | {:.2f} s".format(*medians(turns[name])) if turns.get(name) else "|"
        quality = "{error:.1%} | {mos:.2f} | {naturalness:.2f}".format(**scored)
        print(f"| {name} | {quality} | {speed} |")


if __name__ == "__main__":
    main()
