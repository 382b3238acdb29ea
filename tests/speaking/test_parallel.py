"""Long jobs on several cores."""

import os
import signal
import subprocess
import sys
import threading
from itertools import count, islice
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

from jogak import InputError, JogakError, JogakWarning, Voice
from jogak.tasks.speaking.parallel import Workers

LINES = [f"사과 {number}개는 얼마인가요? 내일 아침에 다시 전화 주세요." for number in range(80)]
LINES[40] = "This sentence is in quite another language."
forks = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")


def where(numbers):
    return [(number, (os.getpid(), threading.get_ident())) for number in numbers]


@pytest.mark.parametrize("may_fork", [False, True])
def test_an_endless_job_is_spread_in_order_and_a_short_one_is_not(may_fork):
    workers, [(_, here)] = Workers(2, may_fork), where([0])
    numbers, places = zip(*islice(workers.map(where, count(), lambda _: 99), 300), strict=True)
    assert numbers == tuple(range(300)) and here not in places
    assert list(workers.map(where, range(12), lambda _: 99)) == [(n, here) for n in range(12)]


@pytest.mark.parametrize("may_fork", [False, True])
def test_a_workers_error_is_raised(may_fork):
    def work(numbers):
        if 70 in numbers:
            raise InputError("seventy")
        return numbers

    with pytest.raises(InputError, match="seventy"):
        list(Workers(2, may_fork).map(work, range(100), lambda _: 99))


@forks
def test_a_killed_worker_is_an_error():
    here = os.getpid()

    def work(numbers):
        if 70 in numbers and os.getpid() != here:
            os.kill(os.getpid(), signal.SIGKILL)
        return numbers

    with pytest.raises(JogakError, match="--workers 1"):
        list(Workers(2, may_fork=True).map(work, range(100), lambda _: 99))


def test_threads_give_the_same_speech(built_voice):
    voice = Voice.load(built_voice)
    with pytest.warns(JogakWarning):
        one, two = (voice.say("\n".join(LINES), workers=workers) for workers in (1, 2))
    assert_array_equal(one.pcm, two.pcm)
    assert (one.words, one.sources, one.warnings) == (two.words, two.sources, two.warnings)
    with pytest.raises(InputError, match="workers"):
        voice.say(LINES[0], workers=0)


@pytest.mark.parametrize("job", [["--batch", "../lines.tsv", "-d", "."], ["-", "-o", "all.wav"]])
def test_the_command_writes_and_says_the_same_on_two_cores(built_voice, tmp_path, job):
    table = "".join(f"{number}\t{line}\n" for number, line in enumerate(LINES))
    (tmp_path / "lines.tsv").write_text(table, "utf-8")
    Voice.load(built_voice).say(LINES[0])  # so that neither run has to compile

    def say(workers):
        folder, program = tmp_path / workers, Path(sys.executable).with_name("jogak")
        folder.mkdir()
        command = [program, "say", built_voice, *job, "--workers", workers]
        done = subprocess.run(
            command, cwd=folder, input="\n".join(LINES).encode(), capture_output=True
        )
        return {path.name: path.read_bytes() for path in folder.iterdir()}, done.stdout, done.stderr

    one = say("1")
    assert len(one[0]) == (79 if "--batch" in job else 1) and b"English" in one[2]
    assert say("2") == one
