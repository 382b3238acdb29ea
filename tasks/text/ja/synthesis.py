"""Where Japanese differs from the default weights and treatment. See docs/synthesis.md."""

SETTINGS: dict[str, float] = {
    # With five vowels and simple syllables, a unit is seldom so wrong that a pull pays for itself.
    "spectrum_pull": 0.4,
    "pitch_pull": 0.4,
    "duration_pull": 0.1,
}
