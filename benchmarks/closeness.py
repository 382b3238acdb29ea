"""A voice against its speaker's recordings of the same sentences, one setting after another.

    python benchmarks/closeness.py VOICE CORPUS [--nisqa nisqa-tts.npz] < trials.txt

With the voice's own corpus, this shows whether what was recorded comes back unharmed. With other
recordings by its speaker, it shows whether a setting moves towards the speaker or goes beyond.
The lines of input are as for trials.py.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
from listeners import Naturalness, resample
from spectra import cepstra, distance
from trials import read_trials

from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.audio import read_audio
from jogak.storage.formats.writing import without_marks
from jogak.tasks.speaking.engine import Engine


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("voice")
    parser.add_argument("corpus")
    parser.add_argument("--nisqa", type=Path, help="the weights of NISQA-TTS")
    parser.add_argument("--sentences", type=int, default=40)
    arguments = parser.parse_args()
    engine, recordings = Engine.open(arguments.voice), read_corpus(arguments.corpus).recordings
    chosen = recordings[:: max(len(recordings) // arguments.sentences, 1)][: arguments.sentences]
    sounds = [read_audio(recording.audio) for recording in chosen]
    wanted = [cepstra(*sound) for sound in sounds]
    listener = Naturalness(arguments.nisqa) if arguments.nisqa else None
    own = np.array([listener.score(resample(*sound)) for sound in sounds] if listener else [])

    for name, settings in read_trials(sys.stdin).items():
        engine.adjust({**engine.language.settings, **settings})
        speeches = [engine.speak(without_marks(recording.text)) for recording in chosen]
        made = [cepstra(speech.samples, speech.sample_rate) for speech in speeches]
        apart = np.mean(list(map(distance, made, wanted)))
        spread = np.mean(np.hstack(made).std(axis=1) / np.hstack(wanted).std(axis=1))
        joins = sum(len(one.joins) for one in speeches) / sum(one.seconds for one in speeches)
        print(f"{name}: {apart:.2f} dB apart, {spread:.2f} times the spread, {joins:.2f} joins/s")
        if listener:
            gaps = [listener.score(resample(s.samples, s.sample_rate)) for s in speeches] - own
            error = gaps.std() / np.sqrt(len(gaps))
            print(f"  naturalness {gaps.mean():+.2f} ±{error:.2f} on their {own.mean():.2f}")


if __name__ == "__main__":
    main()
