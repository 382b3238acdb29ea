import pytest

from jogak.storage.corpus.reader import read_corpus


@pytest.fixture
def lay_out(tmp_path):
    """Write files, given as text or bytes, and empty recordings: reading a corpus opens none."""

    def lay_out(contents, audio=()):
        for path, content in {**dict.fromkeys(audio, b""), **contents}.items():
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path

    return lay_out


@pytest.fixture
def read(lay_out):
    def read(contents, audio=(), **options):
        return read_corpus(str(lay_out(contents, audio)), **options)

    return read


@pytest.fixture
def clean_texts(read):
    """The texts by id of a corpus that must have no problem."""

    def clean_texts(contents, audio=(), **options):
        corpus = read(contents, audio, **options)
        assert corpus.problems == ()
        return {recording.id: recording.text for recording in corpus.recordings}

    return clean_texts
