"""Folding, and the alignment of two RNAs by their structure."""

from collections.abc import Iterable, Iterator
from typing import Any, Unpack

from . import _arrays, _native
from ._alignment import Alignment, alignment_of
from ._arrays import Floats, Table
from ._errors import OptionError
from ._inputs import Record, SequenceLike, keywords, one_sequence
from ._options import FoldOptions, RnaOptions
from ._result import Drawn, noted, with_options


class Folding(Drawn[_native.Result]):
    """The base pairs of one RNA."""

    rna: Record
    free_energy: float
    """Of the ensemble, in kcal/mol."""
    structure: str
    """Of the greatest expected accuracy, in dots and brackets."""
    pairs: Table
    """Rows of i, j and probability, with i < j."""

    def __init__(self, given: SequenceLike, options: FoldOptions) -> None:
        super().__init__("fold", one_sequence(given, "rna"), keywords(options))
        fields = self._native.fields()
        self.rna = Record(*fields["rna"])
        self.free_energy = fields["free_energy"]
        self.structure = fields["structure"]
        self.pairs = _arrays.table(fields["pairs"])

    def to_numpy(self) -> Floats:
        """The probabilities, above the diagonal."""
        return _arrays.dense(self.pairs, (len(self.structure), len(self.structure)))

    def to_scipy(self) -> Any:
        """The same as a scipy.sparse.csr_array."""
        return _arrays.sparse(self.pairs, (len(self.structure), len(self.structure)))

    def __repr__(self) -> str:
        return self._describe("free_energy", "structure")


class RnaPosterior(Drawn[_native.SankoffResult]):
    """All ways to align two RNAs and fold them alike."""

    a: Record
    b: Record
    log_z: float
    pairs: Table
    """Rows of i, j and the probability that those bases of a and b are matched."""
    pair_matches: Table
    """The probability that the base pair i-j of a is matched with k-l of b."""
    alignment: Alignment
    """With the structure that the two share."""
    pattern: float | None
    """The share of samples that conserve all base pairs of the pattern."""
    shapes: dict[str, int] | None
    related: float | None = None
    """The probability that the two are related, at even prior odds, by their letters and their structures."""

    def __init__(self, a: SequenceLike, b: SequenceLike, options: dict[str, object]) -> None:
        super().__init__("rna", one_sequence(a, "a"), one_sequence(b, "b"), keywords(options))
        fields = self._native.fields()
        self.a, self.b = Record(*fields["a"]), Record(*fields["b"])
        self.log_z, self.related = fields["log_z"], fields["related"]
        self.pairs = _arrays.table(fields["pairs"])
        self.pair_matches = _arrays.table(fields["pair_matches"], _arrays.PAIR_MATCHES)[list("ijkl") + ["probability"]]
        self.alignment = alignment_of(fields["alignment"], self.a, self.b)
        self.pattern = fields.get("pattern")
        self.shapes = dict(fields["shapes"]) if "shapes" in fields else None
        self._samples: int = fields["samples"] or 10_000

    def samples(self) -> Iterator[Alignment]:
        """Random alignments with their structures, as many as the option `samples` says."""
        batch = 200  # many cost little more than one
        for first in range(0, self._samples, batch):
            for fields in self._native.draw(first, min(batch, self._samples - first)):
                yield alignment_of(fields, self.a, self.b)

    def to_numpy(self) -> Floats:
        """The probabilities of the matches, with a row for each base of a."""
        return _arrays.dense(self.pairs, (len(self.a.sequence), len(self.b.sequence)))

    def to_scipy(self) -> Any:
        """The same as a scipy.sparse.csr_array."""
        return _arrays.sparse(self.pairs, (len(self.a.sequence), len(self.b.sequence)))

    def __repr__(self) -> str:
        return self._describe("log_z", structure=self.alignment.structure)


@with_options
def fold(sequence: SequenceLike, **options: Unpack[FoldOptions]) -> Folding:
    """An RNA's ensemble free energy, base-pair probabilities and likely structure."""
    return noted(Folding(sequence, options))


@with_options
def rna(
    a: SequenceLike,
    b: SequenceLike,
    *,
    pattern: str | Iterable[tuple[int, int]] | None = None,
    **options: Unpack[RnaOptions],
) -> RnaPosterior:
    """Two RNAs aligned by their letters and their shared structure.

    `pattern` is base pairs of a: dots and brackets, or pairs of positions that count from 0.
    """
    if isinstance(pattern, str):
        if pattern.strip("()."):
            raise OptionError("a pattern is dots and brackets, or a list of positions such as [(0, 71), (1, 70)]")
    elif pattern is not None:
        pattern = ",".join(f"{i + 1}:{j + 1}" for i, j in pattern)
    return noted(RnaPosterior(a, b, {**options, "pattern": pattern}))
