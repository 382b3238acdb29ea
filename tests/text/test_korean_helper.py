import psutil
import pytest

from jogak.tasks.speaking.head_start import head_start
from jogak.tasks.text.ko import kiwi
from jogak.tasks.text.language import load_language

TEXT = "할 일이 많아서 신을 신고 나갔다."


def helpers():
    return [child for child in psutil.Process().children() if kiwi.__name__ in child.cmdline()]


def read():
    return load_language("ko").reader.read(TEXT)


def test_a_helper_reads_the_same_and_ends_with_its_block(monkeypatch):
    expected = read()
    monkeypatch.delattr(kiwi, "_kiwi")
    with pytest.raises(KeyError), head_start("ko"):
        assert read() == expected
        (helper,) = helpers()
        raise KeyError
    assert not helper.is_running()


def test_reading_goes_on_when_the_helper_dies():
    with head_start("ko"):
        expected = read()
        helpers()[0].kill()
        assert read() == read() == expected


def test_other_languages_start_none():
    with head_start("ja"), head_start(None):
        assert not helpers()
