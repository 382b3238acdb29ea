"""A voice's folder: its schemas, snapshots, bans and dictionary."""
