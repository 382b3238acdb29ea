"""The recording studio in the browser."""
