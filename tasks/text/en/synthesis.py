"""Where English differs from the default weights and treatment. See docs/synthesis.md."""

SETTINGS: dict[str, float] = {
    # Stress is not a tune, so a unit of another stress is pulled no harder than any other.
    "tonal_pitch_pull": 0.35,
}
