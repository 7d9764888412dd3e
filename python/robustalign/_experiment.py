"""Experiments and their folders."""

import csv
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack
from urllib.parse import quote

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import warn
from ._functions import Functions
from ._inputs import FilePath, keywords
from ._options import ExperimentOptions
from ._result import framed, with_options

_NAMES = {"data", "case", "method", "status", "group", "measure", "setting", "baseline", "sequence"}


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    if name not in _NAMES:
        try:
            return np.array([np.nan if cell == "NA" else float(cell) for cell in cells])
        except ValueError:
            pass
    return np.array(cells)


@dataclass(frozen=True)
class Experiment:
    """A folder of results, from experiment() or from the command."""

    folder: FilePath

    def table(self, name: str = "results") -> dict[str, NDArray[Any]]:
        """One of the folder's tables, such as "summary", by column; pandas.DataFrame takes it. NA is NaN."""
        with open(Path(self.folder, f"{name}.tsv"), encoding="utf-8", newline="") as file:
            header, *rows = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {title: _column(title, [row[k] for row in rows]) for k, title in enumerate(header)}

    def _repr_html_(self) -> str | None:
        report, times = Path(self.folder, "report.html"), Path(self.folder, "timings.svg")
        if not report.exists():
            return None
        page = report.read_text(encoding="utf-8")
        if times.exists():
            page = page.replace(f'src="{times.name}"', f'src="data:image/svg+xml,{quote(times.read_bytes())}"')
        return framed(page, 900)


def _plain(value: Any) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else list(value)


@with_options
def experiment(
    config: FilePath | Mapping[str, object],
    out: FilePath,
    *,
    merge: bool | Iterable[FilePath] = False,
    **options: Unpack[ExperimentOptions],
) -> Experiment:
    """Runs a config into the folder `out`, or resumes it.

    The config is a file, or a dictionary whose paths are relative to the working directory. `merge` makes the results
    from the shards in `out`, or in the given folders.

    In a dictionary, a method may be a function from a list of records to their rows; and a measure one from the rows,
    and the reference's or None, to a number. {"name": ..., "function": ...} gives either a name.
    """
    source: tuple[str, str | None]
    functions = Functions(config if isinstance(config, Mapping) else {})
    if isinstance(config, Mapping):
        source = "the config", json.dumps({"format": 1, **functions.config}, indent=1, default=_plain)
    else:
        source = os.fspath(config), None
    shards = ([] if merge else None) if isinstance(merge, bool) else [os.fspath(folder) for folder in merge]
    notes = _native.experiment(
        source, os.fspath(out), keywords(options), shards, functions if functions.known else None
    )
    warn(notes)
    return Experiment(Path(out))
