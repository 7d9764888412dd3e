"""One alignment of two sequences."""

import html
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Floats, Positions
from ._inputs import Record


def bio_record(record: Record) -> Any:
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

    word = (record.name.split() or [""])[0]
    return SeqRecord(Seq(record.sequence), id=word, name=word, description=record.name)


@dataclass(frozen=True)
class Alignment:
    """Two gapped rows. Iterating gives them as records, so score() and assess() take it."""

    a: str
    b: str
    start: tuple[int, int]
    """The rows' first residues; not (0, 0) in a local alignment."""
    sequences: tuple[Record, Record] = field(repr=False)
    pairs: Positions = field(repr=False, compare=False)
    """The matched positions, in two columns."""
    identity: float = field(compare=False)
    """Identical pairs over all columns."""
    cigar: str = field(repr=False)
    confidence: Floats | None = field(default=None, repr=False, compare=False)
    """For each column, the probability that its pair is right; 0 at gaps."""
    score: float | None = field(default=None, compare=False)
    log_probability: float | None = field(default=None, repr=False, compare=False)
    """Of a sample."""
    pam: float | None = field(default=None, repr=False, compare=False)
    """The distance that was drawn for a sample."""
    structure: str | None = field(default=None, repr=False)
    """Of two RNAs, in dots and brackets."""

    def __iter__(self) -> Iterator[Record]:
        return iter([Record(self.sequences[0].name, self.a), Record(self.sequences[1].name, self.b)])

    def __str__(self) -> str:
        return "\n".join(filter(None, [self.a, self.b, self.structure]))

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"

    def to_biopython(self) -> Any:
        """A Bio.Align.Alignment of the whole sequences."""
        from Bio import Align

        filled = np.array([[letter != "-" for letter in row] for row in (self.a, self.b)], dtype=bool)
        passed = np.hstack([np.zeros((2, 1), int), filled.cumsum(axis=1)]) + np.array(self.start)[:, None]
        turns = np.flatnonzero((filled[:, 1:] != filled[:, :-1]).any(axis=0)) + 1
        coordinates = passed[:, [0, *turns, len(self.a)]]
        return Align.Alignment([bio_record(whole) for whole in self.sequences], coordinates)


def alignment_of(fields: dict[str, Any], a: Record, b: Record) -> Alignment:
    fields["pairs"] = _arrays.pairs(fields["pairs"])
    if "confidence" in fields:
        fields["confidence"] = _arrays.floats(fields["confidence"])
    return Alignment(sequences=(a, b), **fields)
