"""Substitution matrices."""

import html
import json
from typing import Any, Unpack

import numpy as np

from . import _native
from ._arrays import Floats
from ._inputs import keywords
from ._options import MatrixOptions
from ._result import Result, noted, with_options


class Matrix(Result[_native.Result]):
    """A substitution matrix. matrix["A", "W"] is one score."""

    name: str
    letters: str
    scores: Floats
    units_per_nat: float
    expected_identity: float | None
    """This and the rest are None for a fixed matrix."""
    relative_entropy: float | None
    """In bits."""
    gap_open: float | None
    gap_extend: float | None

    def __init__(self, options: MatrixOptions) -> None:
        super().__init__("matrix", keywords(options))
        fields = json.loads(self.format("json"))
        self.name = fields["name"]
        self.letters = fields["letters"]
        self.scores = np.array(fields["scores"], np.float64)
        self.units_per_nat = fields["units_per_nat"]
        self.expected_identity = fields.get("expected_identity")
        self.relative_entropy = fields.get("relative_entropy")
        self.gap_open = fields.get("gap_open")
        self.gap_extend = fields.get("gap_extend")

    def __getitem__(self, letters: tuple[str, str]) -> float:
        place = {letter: k for k, letter in enumerate(self.letters)}
        if "U" not in place and "E" not in place:
            place["U"] = place["T"]
        return float(self.scores[place[letters[0].upper()], place[letters[1].upper()]])

    def to_biopython(self) -> Any:
        """A Bio.Align.substitution_matrices.Array."""
        from Bio.Align import substitution_matrices

        return substitution_matrices.Array(self.letters, 2, self.scores)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"

    def __repr__(self) -> str:
        return self._describe("name")


@with_options
def matrix(**options: Unpack[MatrixOptions]) -> Matrix:
    """A model's substitution matrix at any distance."""
    return noted(Matrix(options))
