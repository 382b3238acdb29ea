"""Where Mandarin differs from the default weights and treatment. See docs/prosody.md."""

SETTINGS: dict[str, float] = {
    # Pitch tells words apart, so the contour is followed all the way, and within each syllable.
    "contour_share": 1.0,
    "pitch_pull": 1.0,
    "pitch_tolerance": 0.0,
    "pitch_pull_time": 0.02,
    "most_semitones": 9.0,
}
