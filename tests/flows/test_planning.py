"""Batches, shards and the decision to retrain, which need no cluster."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.flows.artifacts import artifact_key
from jogak.flows.options import settle
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import InputError
from jogak.storage.voice import options
from jogak.storage.voice.folder import check_writable
from jogak.tasks import batching
from jogak.tasks.building.aligning import TRAINING_SECONDS, training_sample
from jogak.tasks.building.last_snapshot import changed_share
from jogak.tasks.building.records import Utterance
from jogak.tasks.building.sharding import plan_shards


def utterance(name, digest=None, seconds=40.0):
    return Utterance(Recording(name, f"{name}.wav", "가"), digest or name, seconds, 16_000)


def shards(utterances, earlier=()):
    planned = plan_shards(list(utterances), map(frozenset, earlier))
    return ["".join(one.id for one in shard) for shard in planned]


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(st.lists(st.floats(0.05, 300), min_size=1, max_size=300))
def test_batches_keep_every_item_in_order_and_stay_short(lengths):
    batches = batching.divide(lengths, float, str)
    assert [length for batch in batches for length in batch] == lengths
    assert all(0 < sum(batch) <= batching.LONGEST + max(lengths) for batch in batches)


def test_shards_keep_their_recordings_when_others_come_and_go():
    assert shards(map(utterance, "bcdefg")) == ["bcd", "efg"]
    assert shards(map(utterance, "abcdeg"), ["bcd", "efg"]) == ["a", "bcd", "eg"]


def test_a_larger_corpus_has_longer_shards_rather_than_more():
    counts = [
        len(shards(utterance(f"{n:04}", seconds=5) for n in range(size))) for size in (360, 3_600)
    ]
    assert counts == [20, 20]


def test_copies_of_a_recording_share_a_shard():
    assert shards([*map(utterance, "abcd"), utterance("z", digest="a")]) == ["abcz", "d"]


def test_the_training_sample_is_bounded_and_ignores_names():
    utterances = [utterance(f"{number:03}") for number in range(200)]
    renamed = [
        utterance(f"x{199 - number}", digest=f"{number:03}") for number in reversed(range(200))
    ]
    sample = training_sample(utterances)
    assert sum(one.seconds for one in sample) == TRAINING_SECONDS
    assert [one.digest for one in training_sample(renamed)] == [one.digest for one in sample]


@pytest.mark.parametrize(
    ("now", "share"), [("abcd", 0), ("abcde", 0.25), ("ab", 0.5), ("abcx", 0.25), ("wxyz", 1)]
)
def test_the_share_of_the_corpus_that_has_changed(now, share):
    assert changed_share(dict.fromkeys("abcd", 2.0), dict.fromkeys(now, 2.0)) == share


def test_artifact_keys_are_valid_and_distinct():
    names = ("My Voice", "old/My Voice", "my-voice", "민지", "수아", "_")
    keys = {artifact_key(f"/voices/{name}", "change") for name in names}
    assert len(keys) == len(names)
    assert sum(key.startswith("my-voice-change-") for key in keys) == 3
    assert all(key.isascii() and key.replace("-", "").isalnum() and key[0] != "-" for key in keys)


@pytest.mark.parametrize(
    "path", ["thesis.docx", "audio/a.wav", "cache/notes.txt", "current.json", "models/model.arrow"]
)
def test_a_folder_with_anything_else_in_it_is_not_a_voice(path, tmp_path):
    for name in ("dictionary.tsv", "bans.tsv", f"audio/{'0' * 20}.arrow"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("")
    check_writable(str(tmp_path))
    (tmp_path / path).parent.mkdir(exist_ok=True)
    (tmp_path / path).write_text("{}")
    with pytest.raises(InputError, match=f"not a voice.*{path}"):
        check_writable(str(tmp_path))


def test_the_scraps_of_many_small_additions_are_merged():
    def count(scraps):
        names = [f"{number:02}" for number in range(scraps)]
        return len(
            shards((utterance(name, seconds=4) for name in names), ([name] for name in names))
        )

    assert (count(20), count(21)) == (20, 1)


@pytest.mark.parametrize("name", options.KINDS)
def test_each_option_is_remembered_replaced_and_forgotten(name, tmp_path):
    (tmp_path / "breaks.txt").write_text("")
    remembered = {
        "language": "ko", "aligner": "dac", "break_text": f"{tmp_path}/breaks.txt",
        "text_in_names": True, "sample_rate": 16_000, "cache": f"{tmp_path}/cache",
    }  # fmt: skip
    voice, nothing = str(tmp_path), dict.fromkeys(remembered)
    options.write_options(voice, remembered)
    assert settle(voice, None, nothing, [])[0] == remembered
    assert settle(voice, None, nothing | {"aligner": "hmm"}, [])[0]["aligner"] == "hmm"
    assert settle(voice, None, nothing, [name.replace("_", "-")])[0].keys() == nothing.keys() - {
        name
    }


@pytest.mark.parametrize("content", ["{", "[]", '{"sample_rate": "fast"}', '{"colour": 1}'])
def test_damaged_options_are_never_taken_for_none(content, tmp_path):
    (tmp_path / "options.json").write_text(content)
    nothing = dict.fromkeys(options.KINDS)
    with pytest.raises(InputError, match=r"options\.json is damaged.*--forget all"):
        settle(str(tmp_path), None, nothing, [])
    assert settle(str(tmp_path), None, nothing, ["all"]) == ({}, [])
