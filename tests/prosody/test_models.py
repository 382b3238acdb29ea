import random
import re
import subprocess
import sys
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from jogak.storage.arrays import pack, unpack
from jogak.tasks.prosody.break_marks import mark_breaks, read_marked
from jogak.tasks.prosody.features import Attributes, FeatureSet, WeightTable
from jogak.tasks.prosody.labels import label
from jogak.tasks.prosody.marks import ACCENT_CLASSES
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.prosody.training import describe, train
from jogak.tasks.text.reading import Reading

SUBJECTS = ["老师", "医生", "朋友", "学生", "经理", "警察", "妈妈", "司机"]
OBJECTS = ["苹果", "音乐", "电影", "历史", "足球", "咖啡"]
TONES = {1: [3, 3], 2: [-3, 3], 3: [-3, -5], 4: [4, -4], 5: [-1, -2]}
KOREAN = ["동생이 밥을 먹어요", "내일 비가 와요", "지금 집에 가요", "오늘 날씨가 좋아요"]


def speak_mandarin(text, zh, record):
    reading = zh.reader.read(text)
    return reading, label(*record(reading, zh, [TONES[s.tone] for s in reading.syllables]))


@pytest.fixture(scope="module")
def examples(zh, record):
    texts = [f"{who}#2非常#1喜欢#1{what}#4。" for who in SUBJECTS for what in OBJECTS[:3]]
    return [speak_mandarin(text, zh, record) for text in texts]


def assert_tones_are_whole(model, zh):
    reading = zh.reader.read("明天下午，他们要去河南的大学买五本英文书。")
    contour = model.predict(reading).contour
    tones = np.array([syllable.tone for syllable in reading.syllables])
    assert (contour[tones == 2, 4] - contour[tones == 2, 1]).min() > 1
    assert (contour[tones == 4, 0] - contour[tones == 4, 4]).min() > 3
    assert contour[tones == 1].mean() > contour[tones == 3].mean() + 4


def test_stored_models_predict_the_same_and_training_repeats(zh, examples):
    arrays, scores = train(examples, [], zh)
    assert scores["utterances"] == len(examples)
    assert pack(arrays).equals(pack(train(examples, [], zh)[0]))
    reading = zh.reader.read("司机非常喜欢咖啡。")
    direct, stored = (ProsodyModel(a, zh).predict(reading) for a in (arrays, unpack(pack(arrays))))
    np.testing.assert_equal(vars(direct), vars(stored))
    assert stored.breaks.tolist() == [0, 2, 0, 1, 0, 1, 0, 4]


def test_break_text_teaches_breaks_even_inside_a_word(zh):
    texts = [f"{who}#1喜欢#2共产#1主义#4。" for who in SUBJECTS] * 3
    model = ProsodyModel(train([], [read_marked(text, zh) for text in texts], zh)[0], zh)
    assert "共产主义" in [word.text for word in zh.reader.read("工人喜欢共产主义。").words]
    assert mark_breaks("工人喜欢共产主义。", zh, model) == "工人#1喜欢#2共产#1主义#4。"


def test_break_text_prevails_over_the_recordings_marks(zh, examples):
    texts = [read_marked(f"{who}#1非常#2喜欢#1足球#4。", zh) for who in SUBJECTS] * 3
    arrays, _ = train(examples, texts, zh)
    assert (
        mark_breaks("工人非常喜欢咖啡。", zh, ProsodyModel(arrays, zh))
        == "工人#1非常#2喜欢#1咖啡#4。"
    )


def test_every_template_names_attributes_that_prediction_has(zh, ko, ja, examples):
    reading, prosody = examples[0]
    known = describe([(reading, prosody)], zh)[0].attributes.values.keys()
    used = train(examples, [reading], zh)[0]["break_templates"].tolist()
    for features in (zh.prosody, ko.prosody, ja.prosody):
        used += [*features.break_templates, *features.accent_templates, *features.contour_templates]
    assert set(re.findall("[a-z_]+", " ".join(used))) <= known


def test_isolated_words_still_give_phrases_and_tones(zh, record):
    words = [speak_mandarin(word, zh, record) for word in SUBJECTS + OBJECTS]
    model = ProsodyModel(train(words * 10, [], zh)[0], zh)
    assert mark_breaks("明天，我们一起出发。", zh, model) == "明天#3，我们#1一起#1出发#4。"
    assert_tones_are_whole(model, zh)


def test_tones_survive_octave_errors_in_training(zh, examples):
    generator = np.random.default_rng(0)
    noisy = []
    for reading, prosody in examples:
        slips = 12 * generator.choice([0, -1], (len(prosody.breaks), 1), p=[0.9, 0.1])
        noisy.append((reading, replace(prosody, contour=prosody.contour + slips)))
    model = ProsodyModel(train(noisy, [], zh)[0], zh)
    assert_tones_are_whole(model, zh)
    errors = [
        model.predict(reading, "speaker").contour - clean.contour for reading, clean in examples
    ]
    assert np.abs(errors).mean() < 0.6


def test_accents_can_be_left_out_of_the_f0_model(zh, examples):
    for use_accents in (True, False):
        templates = train(examples, [], zh, use_accents=use_accents)[0]["contour_templates"]
        assert ("accent" in templates) == use_accents


def test_level_tones_are_made_distinct_unless_the_speakers_are_asked_for(zh, record):
    readings = [zh.reader.read(f"{who}非常喜欢{what}。") for who in SUBJECTS for what in OBJECTS]
    level = [(r, label(*record(r, zh, [[0, 0]] * len(r.syllables)))) for r in readings]
    model = ProsodyModel(train(level, [], zh)[0], zh)
    assert_tones_are_whole(model, zh)
    assert np.ptp(model.predict(readings[0], "speaker").contour) < 1


def test_distinct_tones_keep_the_intonation(zh):
    reading = zh.reader.read("他们要去河南的大学买五本英文书" * 2)
    breaks = [0] * len(reading.syllables)
    slope = np.linspace(4, -4, len(breaks))[:, None]
    level = np.zeros((len(breaks), 5))
    flat, falling = (zh.prosody.clear_contour(reading, breaks, level + s) for s in (0, slope))
    np.testing.assert_allclose((falling - flat)[4:-4], (level + slope)[4:-4], atol=1e-6)


def test_a_doubtful_accent_counts_by_its_chance(zh, record):
    # Half the takes of one sentence end in a fall and half in a rise, which no text foretells.
    reading = zh.reader.read("老师非常喜欢历史书。")
    before = [TONES[syllable.tone] for syllable in reading.syllables[:-1]]
    takes = [(reading, label(*record(reading, zh, [*before, [n, -n]]))) for n in (4, -4) * 10]
    model = ProsodyModel(train(takes, [], zh)[0], zh)
    weighed, likeliest = (model.predict(reading, way).contour[-1] for way in ("speaker", "paper"))
    assert np.ptp(weighed) < 2 < 4 < np.ptp(likeliest)


def test_an_expected_score_is_the_mean_over_every_labelling():
    generator, features = np.random.default_rng(0), FeatureSet(["a", "a[-1] b", "b a[+2]", "b"])
    attributes, chances = Attributes({"b": [0, 1, 0]}, [0] * 3), generator.dirichlet([1] * 3, 3)
    ways = [attributes.adding({"a": list(way)}) for way in product(range(3), repeat=3)]
    keys = np.unique([features.keys(way) for way in ways])
    table = WeightTable(features, keys, generator.normal(size=(len(keys), 2)).astype(np.float32))
    mean = sum(chances[range(3), way.values["a"]].prod() * table.score(way) for way in ways)
    np.testing.assert_allclose(table.expected_score(attributes, "a", chances), mean, atol=1e-5)


def endings(ko, record, tunes):
    examples = []
    for text in KOREAN * 4:
        for mark, tune in tunes.items():
            reading = ko.reader.read(text + mark)
            before = [[-1], [1]] * 10
            spoken = record(reading, ko, [*before[: len(reading.syllables) - 1], tune])
            examples.append((reading, label(*spoken)))
    model = ProsodyModel(train(examples, [], ko)[0], ko)
    return {mark: model.predict(ko.reader.read(f"친구가 책을 읽어요{mark}")) for mark in ".?"}


def test_sentences_end_as_the_speaker_ends_them(ko, record):
    # Against the rule, this speaker's questions fall and her statements rise.
    predicted = endings(ko, record, {"?": [0, -6], ".": [1, 6]})
    assert predicted["?"].contour[-1, -1] < -3 < 3 < predicted["."].contour[-1, -1]
    assert ko.prosody.accents[predicted["?"].accents[-1]] == "L%"


def test_questions_rise_though_the_corpus_has_none(ko, record):
    predicted = endings(ko, record, {".": [0, -6]})
    assert predicted["?"].contour[-1, -1] > predicted["?"].contour[-1, 0] + 2
    assert ko.prosody.accents[predicted["?"].accents[-1]] == "H%"


def test_korean_phrases_start_high_after_an_aspirated_consonant(ko):
    model = ProsodyModel(None, ko)
    high, low = (
        model.predict(ko.reader.read(f"{w} 왔어요.")).contour for w in ("친구가", "동생이")
    )
    assert high[0].mean() > low[0].mean() + 2


def test_japanese_pitch_follows_the_lexical_accent(ja):
    model = ProsodyModel(None, ja)
    rain, sweets = (model.predict(ja.reader.read(f"{w}がある。")).contour for w in "雨飴")
    assert rain[0, -1] > rain[2, -1] + 3
    assert sweets[0, -1] < sweets[2, -1] - 3


def test_pauses_fall_at_punctuation_marks_and_where_breath_runs_out(zh):
    model = ProsodyModel(None, zh)

    def pauses(text):
        return np.flatnonzero(model.predict(zh.reader.read(text)).pauses).tolist()

    assert pauses("明天，我们一起出发。好吗？") == [1, 7, 9]
    assert pauses("明天#3我们一起出发#4") == [1, 7]
    assert np.diff([-1, *pauses("我们明天一起出发" * 12)]).max() <= 32


@pytest.mark.parametrize(
    ("code", "pieces"),
    [
        ("ko", [*"가나싫꽃을은요 ", "  ", "뭐", "3", "KTX"]),
        ("zh", [*"我你好的不一儿吗河大", "12", "APP"]),
        ("ja", [*"雨がのっーンキ東京", "です", "3"]),
    ],
)
def test_any_text_gets_well_formed_prosody(code, pieces, request, record):
    language, generator = request.getfixturevalue(code), random.Random(0)
    readings = [
        language.reader.read("".join(generator.choices([*pieces, *",.?!"], k=length)))
        for length in range(40)
    ]
    examples = []
    for reading in readings[-10:]:
        tunes = [[generator.uniform(-4, 4) for _ in range(2)] for _ in reading.syllables]
        examples.append((reading, label(*record(reading, language, tunes))))
    for arrays in (None, train(examples[:1], [], language)[0], train(examples, [], language)[0]):
        model = ProsodyModel(arrays, language)
        for reading in filter(lambda reading: reading.words, readings):
            prosody = model.predict(reading)
            assert prosody.contour.shape == (len(reading.syllables), 5)
            assert np.abs(prosody.contour).max() < 13
            assert prosody.breaks[-1] == 4
            assert prosody.pauses[prosody.breaks == 4].all()
            assert (prosody.breaks[prosody.pauses] >= 3).all()
            assert prosody.accents.max() < len(language.prosody.accents) <= ACCENT_CLASSES
        assert model.predict(Reading(())).contour.shape == (0, 5)


def test_keys_never_change_since_voices_store_them():
    attributes = Attributes({"tone": [1, 2], "word": [7]}, [0, 0])
    keys = FeatureSet(["tone[-1] tone", "word word[+1]"]).keys(attributes)
    assert keys.tolist() == [
        [901975792601125296, -6983547297795655082],
        [-7320448373818695953, -6983547297795655082],
    ]


@pytest.mark.parametrize("size", [1, 2, 100, 5000])
def test_tables_find_exactly_the_features_that_they_hold(size):
    features = FeatureSet(["number", "no_such_attribute number"])
    held = features.keys(Attributes({"number": [*range(size)]}, [0] * size))[:, 0]
    order = np.argsort(held)
    table = WeightTable(features, held[order], order[:, None].astype(np.float32) + 1)
    scores = table.score(Attributes({"number": [*range(2 * size)]}, [0] * 2 * size))
    assert scores[:, 0].tolist() == [*range(1, size + 1), *[0] * size]


def test_prediction_imports_nothing_heavy():
    script = (
        "import sys, jogak.tasks.prosody.break_marks, jogak.tasks.text.zh.prosody;"
        "print(*{'scipy.sparse', 'sklearn', 'pandas', 'librosa'} & set(sys.modules))"
    )
    assert not subprocess.check_output([sys.executable, "-c", script]).strip()
