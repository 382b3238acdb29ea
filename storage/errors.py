"""The errors and the warning that Jogak raises."""


class JogakError(Exception):
    """Something that Jogak could not do. The message is complete without a traceback."""


class InputError(JogakError, ValueError):
    """A mistake in what the user gave. The message names the file or text, and the remedy."""


class StorageError(JogakError, OSError):
    """A disk or a store failed or refused, which says nothing about what the file holds.

    It is made like any OSError, from an errno, the whole message and the location.
    """

    def __str__(self) -> str:
        return str(self.strerror)


class JogakWarning(UserWarning):
    """The result is usable but not quite what was asked for."""
