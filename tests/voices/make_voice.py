"""Build the tiny voice of the current format, from generated speech. Run it once for a format."""

import sys
import tempfile
from pathlib import Path

from jogak.demo.corpus import generate_corpus
from jogak.flows import build_voice
from jogak.storage.voice.manifest import FORMAT_VERSION

if __name__ == "__main__":
    voice = Path(__file__).with_name(f"format-{FORMAT_VERSION}")
    if voice.exists():
        sys.exit(f"{voice} stands for the voices that users have built. It is never rebuilt.")
    with tempfile.TemporaryDirectory() as folder:
        corpus = generate_corpus(Path(folder, "corpus"), count=8)
        late = min(corpus.glob("*.wav"))
        aside = late.rename(Path(folder, late.name))  # so that the voice has a second shard
        build_voice(corpus, voice, sample_rate=8000, cache=Path(folder, "cache"), workers=1)
        aside.rename(late)
        build_voice(corpus, voice, workers=1, keep=1)
    (voice / "options.json").unlink()  # it names this machine's folders
