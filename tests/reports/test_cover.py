import numpy as np
import pytest

from jogak.storage.errors import InputError
from jogak.tasks.reports.script import contexts
from jogak.tasks.reports.script.cover import Pool
from jogak.tasks.reports.script.texts import read_sentences
from jogak.tasks.text.phones import Phone, PhoneTable
from jogak.tasks.text.reading import Reading, Syllable, Word

PHONES = PhoneTable(
    [Phone(symbol, symbol, "stop") for symbol in "ptk"]
    + [Phone(symbol, symbol, "monophthong") for symbol in "aiu"]
)


def counts(found):
    return np.bincount(contexts.kind_of(found), minlength=3).tolist()


def reading(*tones, punctuation=""):
    words = (Word("pa", (Syllable("pa", "pa", ("p", "a"), t),), "", punctuation) for t in tones)
    return contexts.of_reading(Reading(tuple(words)), PHONES)


def test_contexts_count_pauses_and_tones():
    assert counts(reading(0, 0)) == [4, 0, 4]  # _p pa ap a_; _pa pap apa pa_
    assert counts(reading(0, 0, punctuation=",")) == [3, 0, 2]
    assert counts(reading(1, 4, 4)) == [4, 2, 4]


@pytest.mark.parametrize("seed", range(5))
def test_lazy_choice_equals_plain_greedy(seed):
    generator = np.random.default_rng(seed)
    lengths = generator.integers(3, 12, 61).tolist()
    known, *found = (
        contexts.of_string(generator.integers(0, 7, n), generator.integers(0, 3, n), PHONES)
        for n in lengths
    )
    expected, covered = [], known
    for _ in range(25):
        gains = [
            (counts(np.setdiff1d(c, covered)), -lengths[n + 1], -n) for n, c in enumerate(found)
        ]
        expected.append(-max(gains)[2])
        covered = np.union1d(covered, found[expected[-1]])
    pool = Pool(found, lengths[1:], known)
    assert pool.choose(25) == expected
    assert pool.coverage(expected).tolist() == counts(
        np.intersect1d(covered, np.concatenate(found))
    )
    assert pool.coverage(expected).sum() > pool.random_coverage(expected, same_length=False).sum()


def test_nothing_is_chosen_that_adds_nothing():
    assert Pool([reading(1), reading(2), reading(2)], [1, 1, 1], reading(1)).choose(3) == [1]


EGGS = "Buy three eggs today."


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a b.txt", "Title\n가요. 와요!\n가요.", [("a_b_00001", "가요."), ("a_b_00002", "와요!")]),
        (
            "t.tsv",
            "id\ttext\nx\t가요. 와요.\nx\t자요.",
            [("x", "가요. 와요."), ("x_00002", "자요.")],
        ),
        ("t.tsv", "소설_00001\t가요.", [("소설_00001", "가요.")]),
        ("t.txt", "001\t请#1坐#4。\n\tqing3 zuo4\n", [("001", "请坐。")]),
        ("t.txt", "1/x.wav|3개|세 개|1.0", [("x", "세 개")]),
        ("t.csv", 'id,text\nx,"네, 가요."', [("x", "네, 가요.")]),
        ("t.csv", "네, 가요.", [("t_00001", "네, 가요.")]),
        ("t.txt", "id\ttext\nx.wav|Ann Lee|Buy 3 eggs today.|Buy three eggs today.", [("x", EGGS)]),
        ("t.data", f'( x "{EGGS}" )', [("x", EGGS)]),
        ("t.csv", "Well, go.", [("t_00001", "Well, go.")]),
        (
            "t.txt",
            f"{EGGS} Then carry them all of the way\nback to the house.\n",
            [("t_00001", EGGS), ("t_00002", "Then carry them all of the way back to the house.")],
        ),
    ],
)
def test_sentences(tmp_path, name, content, expected):
    (tmp_path / name).write_text(content, encoding="utf-16")
    assert read_sentences(str(tmp_path / name)) == expected


def test_no_sentences(tmp_path):
    (tmp_path / "t.txt").write_text("12 34\n---")
    with pytest.raises(InputError, match=r"t\.txt has no sentences"):
        read_sentences(str(tmp_path / "t.txt"))
