"""Files: corpora, the stage cache and voice snapshots."""
