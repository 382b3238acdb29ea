"""The work, one folder for each stage."""
