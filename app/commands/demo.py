"""`jogak demo`."""

import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from jogak.commands import _running as options
from jogak.commands.build import print_problems, summarise

_ARCTIC = """\
For a human voice, build from recordings. One woman's English from CMU ARCTIC, free for any use:
  curl -L http://festvox.org/cmu_arctic/packed/cmu_us_slt_arctic.tar.bz2 | tar xj
  jogak build cmu_us_slt_arctic voices/slt
  jogak say voices/slt "Please call me again tomorrow morning." -o hello.wav"""
_LMY = """\
For a human voice, build from recordings. One woman's Korean, for research only (CC BY-NC-SA 4.0):
  git clone --depth 1 https://github.com/emotiontts/emotiontts_open_db
  jogak build emotiontts_open_db/Dataset/SpeechCorpus/Main/main/lmy voices/lmy
  jogak say voices/lmy "내일 아침에 다시 전화 주세요." -o hello.wav"""
_HUMAN_VOICES = {"en": _ARCTIC, "ko": _LMY, "ja": _LMY}


def command(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Where the corpus, the voice and the speech go.")
    ] = Path("jogak-demo"),
    language: Annotated[
        str, typer.Option(metavar="en|ko|ja", help="English, Korean or Japanese.")
    ] = "ko",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Generate a small corpus, build a voice from it and speak, all offline.

    Example: jogak demo --language en
    """
    from jogak.demo.corpus import generate_corpus, load_source
    from jogak.flows.runtime.hosting import BUILD_MODULES
    from jogak.voice import Voice

    started = time.monotonic()
    source = load_source(language)
    corpus, voice = out / f"corpus-{language}", out / f"voice-{language}"
    print(f"Generating {len(source.SENTENCES)} recordings in {corpus}...", file=sys.stderr)
    generate_corpus(corpus, language)
    with options.running(workers, scheduler, BUILD_MODULES):
        from jogak.flows import build_voice

        result = build_voice(
            str(corpus), str(voice), language=language, workers=workers, scheduler=scheduler
        )
    print_problems(result)
    print(summarise(result, str(voice), time.monotonic() - started), end="\n\n")
    speaker = Voice.load(voice)
    for number, text in enumerate(source.EXAMPLES, 1):
        path = out / f"{language}-{number}.wav"
        speaker.say(text).save(path)
        print(f"{path}  {text}")
    print(f"\n{source.CREDIT}\n\n{_HUMAN_VOICES[language]}")
