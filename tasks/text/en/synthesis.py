"""Where English differs from the default weights and treatment. See docs/synthesis.md."""

SETTINGS: dict[str, float] = {
    # Stronger pulls than these cost naturalness, and hardly make English easier to understand.
    "spectrum_pull": 0.4,
    "spectrum_time": 0.04,
    "duration_pull": 0.15,
}
