"""The Arrow schemas of a voice's tables. docs/voice-format.md explains each column."""

import pyarrow as pa

TRACK_POINTS = 5  # a unit's start, first half, middle, second half and end
UNIT_CEPSTRA = 16


def _floats(*shape: int) -> pa.DataType:
    kind = pa.float32()
    for width in reversed(shape):
        kind = pa.list_(kind, width)
    return kind


CONTEXT_COLUMNS = (
    "phone",
    "previous_phone",
    "next_phone",
    "role",
    "tone",
    "accent",
    "break_before",
    "break_after",
    "boundary_after",
    "ending",
    "from_phrase_start",
    "to_phrase_end",
    "from_pause",
    "to_pause",
)

UNITS = pa.schema(
    [
        ("utterance", pa.int32()),
        ("start", pa.float64()),
        ("middle", pa.float64()),
        ("end", pa.float64()),
        ("duration", pa.float32()),
        *((name, pa.uint8()) for name in CONTEXT_COLUMNS),
        ("mean_f0", pa.float32()),
        ("voicing", pa.float32()),
        ("penalty", pa.float32()),
        ("roughness", _floats(2)),
        ("cepstra", _floats(TRACK_POINTS, UNIT_CEPSTRA)),
        ("pitch", _floats(TRACK_POINTS)),
        ("voiced", _floats(TRACK_POINTS)),
        ("start_formants", _floats(3)),
        ("start_bandwidths", _floats(3)),
        ("end_formants", _floats(3)),
        ("end_bandwidths", _floats(3)),
        ("flaws", pa.uint8()),
    ]
)

UTTERANCES = pa.schema(
    [
        ("id", pa.string()),
        ("text", pa.string()),
        ("source", pa.string()),
        ("digest", pa.string()),
        ("seconds", pa.float64()),
        ("gain", pa.float64()),
        ("audio_shard", pa.string()),
        ("frames_shard", pa.string()),
        ("reading", pa.large_string()),
        ("breaks", pa.list_(pa.int8())),
        ("pauses", pa.list_(pa.bool_())),
        ("accents", pa.list_(pa.int8())),
        ("contour", pa.list_(_floats(5))),
        ("recording", pa.string()),
        ("offset", pa.float64()),
    ]
)

ADDED_IN_FORMAT_2 = ("flaws", "recording", "offset")

PHONE_STRING = pa.schema(
    [("phone", pa.uint8()), ("ambiguity", pa.uint16()), ("usable", pa.list_(pa.bool_(), 2))]
)

DIPHONES = pa.schema([("before", pa.list_(pa.int32())), ("after", pa.list_(pa.int32()))])


def _index(key: pa.DataType) -> pa.Schema:
    return pa.schema(
        [
            ("suffix", pa.int32()),
            ("first_half_key", key),
            ("first_half_unit", pa.int32()),
            ("second_half_key", key),
            ("second_half_unit", pa.int32()),
        ]
    )


INDEX = _index(pa.uint16())
FORMAT_1_INDEX = _index(pa.int64()).append(pa.field("ambiguity", pa.float32()))

AUDIO = pa.schema([("digest", pa.string()), ("samples", pa.large_list(pa.int16()))])

FRAMES = pa.schema(
    [
        ("digest", pa.string()),
        ("cepstra", pa.large_list(_floats(UNIT_CEPSTRA))),
        ("energy", pa.large_list(pa.float32())),
        ("low_energy", pa.large_list(pa.float32())),
        ("f0", pa.large_list(pa.float32())),
        ("pitch_marks", pa.large_list(pa.float64())),
        ("mark_voicing", pa.large_list(pa.uint8())),
    ]
)
