"""Exceptions and warnings. Their messages are those of the commands."""

import warnings
from collections.abc import Iterable


class Error(Exception):
    """A fault that the caller can mend."""


class InputError(Error, ValueError):
    """Data that cannot be read or used, or a failed write."""


class OptionError(Error, ValueError):
    """An option, or a combination of them, that makes no sense."""


class LimitError(Error):
    """A job that was refused for its size."""


class Note(UserWarning):
    """A cause of doubt, or something that was assumed. The result stands."""


def warn(notes: Iterable[str], depth: int = 1) -> None:
    """`depth` counts the package's own frames above this one, so that the warning names the user's line."""
    for note in notes:
        warnings.warn(note, Note, stacklevel=depth + 2)
