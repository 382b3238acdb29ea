"""How long the studio's built-in prompts last, and how much of other text's sounds they have.

    python benchmarks/studio_prompts.py TEXTS CORPUS [--gaps]

TEXTS is prose in one language, and CORPUS has a real speaker of it, whose pace gives the minutes.
`--gaps` lists what the prompts lack of the odd sentences of TEXTS. The figures are for the even
ones, so that prompts written to fill the gaps are still measured on text that nobody looked at.
"""

import argparse
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.audio import read_audio
from jogak.studio.script import Script, built_in_prompts
from jogak.studio.trimming import Capture, trim
from jogak.tasks.reports.script.texts import read_sentences
from jogak.tasks.text.detection import detect_language
from jogak.tasks.text.language import Language, load_language
from jogak.tasks.text.reading import Reading

RECORDINGS, SENTENCES, DRAWS = 100, 4000, 10


def sounds(readings: Iterable[Reading]) -> dict[str, Counter[str]]:
    """How often each phone, diphone and syllable in its tone occurs."""
    found: dict[str, Counter[str]] = {"phones": Counter(), "diphones": Counter()}
    found["syllables"] = Counter()
    for reading in readings:
        string = ["_"]
        for word in reading.words:
            string += [phone for syllable in word.syllables for phone in syllable.phones]
            string += ["_"] * (bool(word.punctuation) or word is reading.words[-1])
        found["phones"].update(reading.phones)
        found["diphones"].update(map("-".join, pairwise(string)))
        found["syllables"].update(f"{'.'.join(s.phones)}{s.tone or ''}" for s in reading.syllables)
    return found


def syllables_a_second(corpus: str, language: Language) -> float:
    """From each sentence's first sound to its last, as the studio counts minutes."""
    recordings, syllables, seconds = read_corpus(corpus).recordings, 0, 0.0
    for recording in recordings[:: max(1, len(recordings) // RECORDINGS)]:
        if found := trim(Capture(*read_audio(recording.audio))):
            reading = language.reader.read(recording.text, pronunciation=recording.pronunciation)
            syllables += len(reading.syllables)
            seconds += found.speech_end - found.speech_start
    return syllables / seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts")
    parser.add_argument("corpus")
    parser.add_argument("--gaps", action="store_true")
    arguments = parser.parse_args()

    texts = [sentence.text for sentence in read_sentences(arguments.texts)][:SENTENCES]
    language = load_language(detect_language(texts))
    read = language.reader.read
    prompts = {text: read(text) for text in built_in_prompts(language.code)}
    own = sounds(prompts.values())
    pace = syllables_a_second(arguments.corpus, language)
    syllables = own["syllables"].total()
    print(
        f"{language.name}: {len(prompts)} prompts, {syllables:,} syllables, "
        f"{syllables / pace / 60:.1f} minutes at {pace:.2f} a second"
    )
    lacking = [p.symbol for p in list(language.phones)[1:] if p.symbol not in own["phones"]]
    print("Phones that no prompt has:", *lacking or ["none"])
    if arguments.gaps:
        for kind, counts in sounds(map(read, texts[::2])).items():
            gaps = [f"{name} {n}" for name, n in counts.most_common() if name not in own[kind]]
            print(f"Missing {kind}:", ", ".join(gaps[:200]))
        return

    held_out = sounds(map(read, texts[1::2]))

    def show(label: str, choices: list[list[str]]) -> None:
        have = [sounds(prompts[text] for text in choice) for choice in choices]
        cells = (
            np.mean([sum(counts[name] for name in one[kind]) for one in have]) / counts.total()
            for kind, counts in held_out.items()
        )
        print(f"{label:<32}", *(f"{cell:>10.2%}" for cell in cells))

    def first_minutes(order: Iterable[str], minutes: float) -> list[str]:
        chosen, total = [], 0
        for text in order:
            chosen.append(text)
            if (total := total + len(prompts[text].syllables)) >= minutes * 60 * pace:
                break
        return chosen

    def studio_order() -> Iterable[str]:
        script, recorded = Script(language), set[str]()
        while text := script.choose(recorded, []):
            recorded.add(text)
            yield text

    print(f"Of the running sounds of {len(texts[1::2]):,} held-out sentences:")
    print(f"{'':<32}", *(f"{kind:>10}" for kind in held_out))
    show("all the prompts", [list(prompts)])
    show("10 minutes, the studio's order", [first_minutes(studio_order(), 10)])
    generator = np.random.default_rng(0)
    orders = (generator.permutation(list(prompts)).tolist() for _ in range(DRAWS))
    show("10 minutes, at random", [first_minutes(order, 10) for order in orders])


if __name__ == "__main__":
    main()
