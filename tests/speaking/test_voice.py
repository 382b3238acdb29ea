import random
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
import soundfile

from jogak import InputError, JogakWarning, Voice
from jogak.storage.voice.bans import Ban, write_bans
from jogak.tasks.features.analysis import analyse
from jogak.tasks.features.pitch import WIDEST_RANGE, track_pitch
from jogak.tasks.joining.intonation import correct_intonation
from jogak.tasks.joining.schedule import schedule_grains
from jogak.tasks.selection.lattice import best_path
from jogak.tasks.speaking.engine import Engine

TEXT = "내일 아침에 다시 전화 주세요."
RECORDED = "동생은 의자에 앉아서 귤을 까먹었다."
METHODS = [{}, {"selection": "longest-match"}, {"join": "label"}]


@pytest.fixture(scope="module")
def voice(built_voice):
    return Voice.load(built_voice)


def median_pitch(speech):
    f0 = track_pitch(analyse(speech.samples, speech.sample_rate), WIDEST_RANGE)
    return np.median(f0[f0 > 0])


def test_speech_is_saved_as_it_is(voice, tmp_path):
    speech = voice.say(TEXT)
    speech.save(tmp_path / "new" / "a.wav")
    samples, rate = soundfile.read(tmp_path / "new" / "a.wav", dtype="float32")
    assert soundfile.info(tmp_path / "new" / "a.wav").subtype == "PCM_16"
    assert rate == speech.sample_rate == voice.sample_rate
    assert np.array_equal(samples, speech.samples)
    assert 1 < speech.seconds < 5
    assert 0.02 < samples.std() < np.abs(samples).max() < 1


def test_the_same_text_gives_the_same_samples_in_any_order_and_thread(voice, built_voice):
    texts = [TEXT, RECORDED, "사과 3개를 샀어요."] * 4
    expected = [Voice.load(built_voice).say(text).pcm for text in texts[:3]] * 4
    with ThreadPoolExecutor(4) as threads:
        for speech, pcm in zip(threads.map(voice.say, texts), expected, strict=True):
            assert np.array_equal(speech.pcm, pcm)


@pytest.mark.parametrize("method", METHODS)
def test_recorded_sentences_come_from_their_recordings(voice, generated, method):
    shares = []
    for text in (generated / "corpus").glob("*.txt"):
        sources = voice.say(text.read_text("utf-8"), **method).sources
        own = sum(s.end - s.start for s in sources if s.recording == text.stem)
        shares.append(own / sum(s.end - s.start for s in sources))
    assert np.mean(shares) > (0.85 if method.get("selection") == "longest-match" else 0.999)


@pytest.mark.parametrize("method", METHODS)
def test_timings_and_sources_cover_all_the_sound(voice, method):
    speech = voice.say(f"{TEXT} 사과가, 참 좋아요!", **method)
    assert (
        " ".join(word.text for word in speech.words)
        == "내일 아침에 다시 전화 주세요 사과가 참 좋아요"
    )
    for spans in (speech.words, speech.phones, speech.sources):
        assert all(a.start < a.end <= b.start + 1e-9 for a, b in pairwise(spans))
    rate, untraced = speech.sample_rate, speech.samples.copy()
    for source in speech.sources:
        untraced[int(source.start * rate) : int(source.end * rate) + 1] = 0
    assert np.abs(untraced).max() < 0.002


def test_a_source_is_the_audio_that_it_names(built_voice, generated):
    engine = Engine.open(str(built_voice))
    unchanged = {name: 0.0 for name in engine.treatment._fields if name.endswith("_pull")}
    unchanged |= {"pitch_smoothing": 0.0, "sharpening": 0.0, "contrast": 0.0}
    engine.treatment = engine.treatment._replace(**unchanged)
    speech, rate = engine.speak(TEXT), engine.sample_rate
    source = max(speech.sources[1:-1], key=lambda s: s.end - s.start)
    recording = soundfile.read(generated / "corpus" / f"{source.recording}.wav")[0]
    middle = (source.end - source.start) / 2
    made = speech.samples[int((source.start + middle - 0.02) * rate) :][: int(0.04 * rate)]
    near = recording[int((source.recording_start + middle - 0.025) * rate) :][: int(0.05 * rate)]
    windows = np.lib.stride_tricks.sliding_window_view(near, len(made))
    assert max(np.corrcoef(window, made)[0, 1] for window in windows) > 0.9


def test_the_search_lowers_the_distance_at_joins(voice):
    searched, labelled = voice.say(TEXT).joins, voice.say(TEXT, join="label").joins
    assert all(join.distance == join.label_distance for join in labelled)
    assert all(join.distance <= join.label_distance for join in searched)
    assert np.mean([j.distance for j in searched]) < np.mean([j.distance for j in labelled])


def test_a_bad_join_is_selected_again(built_voice):
    engine = Engine.open(str(built_voice))
    texts = [TEXT, "바다가 보이는 창문을 열어요.", "친구와 시장에서 만나요.", "구름이 많네요."]

    def excess(threshold):
        engine.weights = engine.weights._replace(bad_join=threshold)
        return sum(max(j.distance - 6, 0) for text in texts for j in engine.speak(text).joins)

    assert excess(6.0) < excess(1e9)


@pytest.mark.parametrize("speed", [0.25, 0.7, 1.5, 4])
def test_speed_keeps_the_pitch(voice, speed):
    plain, changed = voice.say(TEXT), voice.say(TEXT, speed=speed)
    assert changed.seconds == pytest.approx(plain.seconds / speed, rel=0.05)
    if speed < 4:
        assert median_pitch(changed) == pytest.approx(median_pitch(plain), rel=0.06)


@pytest.mark.parametrize("pitch", [-4, 3, 12])
def test_pitch_keeps_the_speed(voice, pitch):
    plain, changed = voice.say(TEXT), voice.say(TEXT, pitch=pitch)
    assert changed.seconds == pytest.approx(plain.seconds, rel=0.03)
    assert 12 * np.log2(median_pitch(changed) / median_pitch(plain)) == pytest.approx(
        pitch, abs=0.7
    )


def test_streaming_reads_no_further_than_it_has_spoken(voice):
    taken = []

    def lines():
        for number in range(3):
            taken.append(number)
            yield TEXT + "\n"

    stream = voice.stream(lines())
    parts = [next(stream)]
    assert taken == [0]
    parts += stream
    assert np.array_equal(np.concatenate([p.pcm for p in parts]), voice.say(f"{TEXT}\n" * 3).pcm)


def test_markdown_and_wrapped_lines_sound_like_the_plain_text(voice):
    expected = voice.say("내일 아침에 다시 전화 주세요.").pcm
    marked = "<!-- 1 -->\n> - **내일** [아침](https://a.example/2)에\n>   다시 전화 주세요."
    assert np.array_equal(voice.say(marked, join_lines=True).pcm, expected)
    (part,) = voice.stream(iter(marked), join_lines=True)
    assert np.array_equal(part.pcm, expected)
    assert len(list(voice.stream(marked))) == 2


@pytest.mark.parametrize("prefix", ["", "s:"])
def test_ssml_is_recognised(voice, prefix):
    document = f'<{prefix}speak>내일<{prefix}break time="700ms"/>아침</{prefix}speak>'
    first, second = voice.say(document).words
    assert second.start - first.end == pytest.approx(0.7, abs=0.03)


@pytest.mark.parametrize("method", METHODS[:2])
def test_a_missing_phone_is_spoken_with_its_nearest_and_a_warning(voice_copy, method):
    engine = Engine.open(str(voice_copy))
    units, ids = engine.database.units[0], engine.recordings.ids
    rows = np.flatnonzero(units.phone == engine.database.phones.ids["kk"])
    write_bans(
        str(voice_copy), [Ban(ids[units.utterance[n]], units.start[n], units.end[n]) for n in rows]
    )
    with pytest.warns(JogakWarning, match="no recordings of the phone 'kk'.*nearest: '[gk]'"):
        speech = Voice.load(voice_copy).say("아까", **method)
    assert [phone.text for phone in speech.phones] == ["a", "kk", "a"]
    assert all(phone.end - phone.start > 0.01 for phone in speech.phones)


def test_what_cannot_be_read_is_reported(voice):
    with pytest.warns(JogakWarning) as caught:
        speech = voice.say("좋아요 ⌘. 今天天气很好，我们去公园吧。")
    assert speech.warnings == tuple(str(warning.message) for warning in caught)
    assert "⌘" in speech.warnings[0]
    assert "Mandarin" in speech.warnings[-1]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "nothing to say"),
        (" ... ", {}, "nothing to say"),
        ("今日はいい天気ですね。", {}, "is in Japanese, but the voice's language is Korean"),
        (b"bytes", {}, "must be a string"),
        (TEXT, {"speed": 0}, "speed is 0"),
        (TEXT, {"pitch": float("nan")}, "pitch is nan"),
        (TEXT, {"selection": "best"}, "lattice or longest-match"),
        (TEXT, {"contour": "flat"}, "clear or speaker or paper"),
    ],
)
def test_mistakes_are_named(voice, text, options, message):
    with pytest.raises(InputError, match=message):
        voice.say(text, **options)


@pytest.mark.parametrize("method", METHODS[:2])
def test_any_string_of_syllables_is_spoken_whole(voice, method):
    chance = random.Random(5)
    for _ in range(40):
        count = chance.choice([1, 2, 5, 30])
        text = "".join(
            chr(chance.randrange(0xAC00, 0xD7A4)) + chance.choice(["", "", " ", ", "])
            for _ in range(count)
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", JogakWarning)
            speech = voice.say(
                text, speed=chance.uniform(0.5, 2), pitch=chance.uniform(-6, 6), **method
            )
        assert sum(len(word.text) for word in speech.words) == count
        assert speech.samples.std() > 0.005


def test_warming_up_compiles_what_speaking_needs(built_voice):
    engine = Engine.open(str(built_voice))
    engine.warm_up_joining()
    engine.warm_up()
    engine.speak(f'<speak><prosody volume="+3dB">{TEXT}</prosody></speak>')
    assert [len(kernel.entries) for kernel in (correct_intonation, schedule_grains, best_path)] == [
        1,
        1,
        1,
    ]


def test_speaking_imports_none_of_the_libraries_that_build(built_voice):
    program = (
        "import sys; from jogak import Voice; Voice.load(sys.argv[1]).say('안녕');"
        "print(*{'prefect', 'dask', 'librosa', 'sklearn', 'pandas', 'markdown_it'}"
        "& sys.modules.keys())"
    )
    done = subprocess.run([sys.executable, "-c", program, built_voice], capture_output=True)
    assert (done.returncode, done.stdout.strip()) == (0, b"")
