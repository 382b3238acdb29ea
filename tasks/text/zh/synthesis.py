"""Where Mandarin differs from the default weights and treatment. See docs/prosody.md."""

SETTINGS: dict[str, float] = {
    # Pitch tells words apart, so units are chosen for their tones, and then follow the contour
    # within each syllable.
    "contour_share": 1.0,
    "pitch": 0.6,
    "tone": 3.0,
    "pitch_pull": 1.0,
    "pitch_tolerance": 1.0,
    "pitch_pull_time": 0.02,
    "most_semitones": 9.0,
    "natural_seconds": 0.8,
    # Resampling sounds more natural, but moves the formants along with every tone.
    "most_resampled": 1.2,
    # Most misheard syllables have a join between the initial and the final.
    "join": 2.0,
    "join_in_syllable": 1.0,
    # With so much work on the pitch, the rest is done more lightly.
    "spectrum_pull": 0.6,
    "pulled_cepstra": 9,
    "level_pull": 0.3,
    "most_decibels": 5.5,
    "duration_pull": 0.1,
}
