"""The build's work on batches of recordings, through the stage cache.

Each result is read from the cache or else made, so any task may run twice, or after damage.
"""
