import numpy as np
import pytest

from jogak.storage.formats.cues import Cue
from jogak.tasks.cutting import sections, subtitles
from jogak.tasks.cutting.script import Gap, read_script
from jogak.tasks.text.language import load_language


def parts(text, code, least):
    """The text, cut at every gap that is at least this strong."""
    script = read_script(text, load_language(code))
    stops = (np.flatnonzero(script.gaps >= least) + 1).tolist()
    return [script.text(first, stop) for first, stop in zip([0, *stops], stops, strict=False)]


@pytest.mark.parametrize(
    ("code", "clauses"),
    [
        ("en", ["“Well,”", "said Mr. Smith—", "he had 1,200 men on May 3, 1920;", "so we ran."]),
        ("ko", ["그는 3개를 샀다,", "정말 그랬다."]),
        ("zh", ["他说：", "“我们有3个人，", "明天去北京。”"]),
        ("ja", ["彼は言った、", "明日は東京に行く。"]),
    ],
)
def test_clauses_keep_their_punctuation(code, clauses):
    if module := {"zh": "pypinyin", "ja": "pyopenjtalk"}.get(code):
        pytest.importorskip(module)
    assert parts((" " if code in ("en", "ko") else "").join(clauses), code, Gap.CLAUSE) == clauses


def test_a_number_or_a_compound_is_never_cut():
    assert parts("they saw a well-known man with 1,234 old sheep", "en", Gap.SPACE) == [
        "they", "saw", "a", "well-known", "man", "with 1,234 old", "sheep",
    ]  # fmt: skip


def test_no_utterance_runs_across_what_cannot_be_read():
    assert parts("He said, Привет мир, and left.", "en", Gap.UNREAD) == ["He said,", "and left."]


@pytest.mark.parametrize("text", ["", "* * *\n\n", "…"])
def test_a_text_with_no_words(text):
    assert len(read_script(text, load_language("en"))) == 0


def test_subtitles_run_on_only_where_they_have_punctuation():
    def text(*lines):
        return subtitles.running_text([Cue(2 * n, 2 * n + 2, s) for n, s in enumerate(lines)])

    assert text("We went", "home.").strip() == "We went home."
    assert text("我们明天", "回家。").strip() == "我们明天回家。"
    assert text("we went home", "it was late").strip() == "we went home\n\nit was late"


def test_only_the_main_speakers_cues_count():
    cues = [Cue(0, 1, "A long question?", "Ann"), Cue(1, 2, "No.", "Bob"), Cue(2, 3, "So.")]
    assert subtitles.of_main_speaker(cues) == [cues[0], cues[2]]


def test_sections_end_in_pauses_and_do_not_depend_on_the_blocks(monkeypatch):
    monkeypatch.setattr(sections, "SECTION_SECONDS", (8, 12))
    samples = np.random.default_rng(0).standard_normal(30 * 16_000).astype(np.float32) / 10
    samples[9 * 16_000 : 10 * 16_000] /= 300

    def listen(count):
        return list(sections.listen((block, 16_000) for block in np.array_split(samples, count)))

    whole, in_blocks = listen(1), listen(37)
    assert 900 < whole[1].first < 1_000
    assert sum(map(len, whole)) == 3_000
    assert all(np.array_equal(a.tracks, b.tracks) for a, b in zip(whole, in_blocks, strict=True))
