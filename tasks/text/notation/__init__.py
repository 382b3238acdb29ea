"""Numbers, signs and other notations: one recogniser, and a wording for each language."""
