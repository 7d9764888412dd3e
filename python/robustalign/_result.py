"""What all results share: the formats of the commands, Jupyter, and pickling."""

import html
import os
import textwrap
from collections.abc import Callable
from typing import Any, Generic, Literal, TypeVar

from . import _native
from ._errors import warn
from ._inputs import FilePath

Native = TypeVar("Native", bound=_native.Result)
Function = TypeVar("Function", bound=Callable[..., object])
Figure = Literal["both", "alignment", "plots"]


def with_options(function: Function) -> Function:
    """Adds to the docstring the options that the command of this name has."""
    lines = [
        textwrap.fill(f"{name}: {text}", 100, initial_indent="      ", subsequent_indent="          ")
        for name, _, text in _native.options[function.__name__]
    ]
    function.__doc__ = "\n".join([(function.__doc__ or "").rstrip(), "", "    Options, with [defaults]:", *lines])
    return function


def framed(page: str, height: int) -> str:
    """A page's style and script would reach the rest of a notebook, but for the frame."""
    style = f"width: 100%; height: {height}px; border: 0; background: white"
    return f'<div><iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page)}"></iframe></div>'


class Result(Generic[Native]):
    """A result that can be written in the formats of its command.

    A pickle holds all attributes. After one, the first method that needs the engine's own tables runs the engine again.
    """

    notes: list[str]
    """What was raised as warnings."""

    def __init__(self, engine: str, *arguments: Any, made: Native | None = None) -> None:
        self._call = engine, arguments
        self._made = made
        self.notes = self._native.notes

    @property
    def _native(self) -> Native:
        if self._made is None:
            engine, arguments = self._call
            self._made = getattr(_native, engine)(*arguments)
        return self._made

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_made": None}

    def format(
        self,
        format: str = "",
        *,
        max_alignments: int | None = None,
        figure: Figure = "both",
        confidence_row: bool = False,
    ) -> str:
        """What the command prints with --format. Positions in it start at 1."""
        return self._native.text(format, max_alignments, figure, confidence_row)

    def write(
        self,
        path: FilePath,
        format: str = "",
        *,
        max_alignments: int | None = None,
        figure: Figure = "both",
        confidence_row: bool = False,
    ) -> None:
        """Writes the file whole or not at all, by default in the format that its extension names."""
        self._native.save(os.fspath(path), format, max_alignments, figure, confidence_row)

    def __str__(self) -> str:
        return self.format()

    def _describe(self, *names: str, **more: object) -> str:
        shown = {name: getattr(self, name) for name in names} | more
        words = (
            f"{name}={value:.4g}" if isinstance(value, float) else f"{name}={value}" for name, value in shown.items()
        )
        return f"<{type(self).__name__} {' '.join(words)}>"


class Drawn(Result[Native]):
    """A result that draws itself in Jupyter."""

    def _repr_html_(self) -> str | None:
        return framed(self.format("html"), 900)

    def _repr_svg_(self) -> str | None:
        return self.format("svg")


Made = TypeVar("Made", bound=Result[Any])


def noted(result: Made) -> Made:
    warn(result.notes, depth=2)
    return result
