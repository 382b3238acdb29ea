"""Import the packages that come with the extras `zh` and `ja`."""

from importlib import import_module
from types import ModuleType

from jogak.storage.errors import InputError

_LANGUAGES = {"zh": "Mandarin", "ja": "Japanese"}


def import_extra(module: str, extra: str) -> ModuleType:
    """The module, or an error that gives the command which installs it."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise missing_extra(error.name or module, extra) from error


def missing_extra(package: str, extra: str) -> InputError:
    return InputError(
        f"{_LANGUAGES[extra]} needs the extra '{extra}' ({package} is not installed). "
        f'In a checkout of Jogak, run: pip install ".[{extra}]"'
    )
