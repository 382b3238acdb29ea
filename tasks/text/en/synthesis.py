"""Where English differs from the default weights and treatment. See docs/synthesis.md."""

SETTINGS: dict[str, float] = {
    # Stronger pulls than these cost naturalness, and hardly make English easier to understand.
    "spectrum_pull": 0.6,
    "pulled_cepstra": 9,
    "spectrum_time": 0.025,
    "duration_pull": 0.15,
    "sharpening": 0.35,
}
