"""The engines for two sequences."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar, Unpack

from . import _arrays, _native
from ._alignment import Alignment, alignment_of
from ._arrays import Floats, Positions, Table
from ._errors import LimitError, OptionError, warn
from ._inputs import FilePath, Record, SequenceLike, SequencesLike, keywords, many_sequences, one_sequence
from ._options import AlignOptions, OptimalOptions, PosteriorOptions, SampleOptions
from ._result import Drawn, Native, noted, with_options


class Distance(NamedTuple):
    """In PAM, with its 95% interval."""

    estimate: float
    low: float
    high: float


class Alternative(NamedTuple):
    """One way to align an uncertain region."""

    pairs: Positions
    share: float | None
    """Of the maximal alignments. It is no probability."""
    optimal: list[tuple[float, float]]
    """The distances at which it is part of a best alignment."""


class Region(NamedTuple):
    """A stretch on which the maximal alignments disagree."""

    a: range
    b: range
    alternatives: list[Alternative]
    more: bool
    """Whether there are alternatives that are not listed."""
    decided_by: list[str]
    """Some of "distance", "model" and "gaps"."""


class Segment(NamedTuple):
    """A stretch of a that corresponds to a stretch of b, by the learned model."""

    a: range
    b: range
    pairs: Positions
    """Their likeliest alignment."""
    strand: str
    """With "-", it is the reverse complement of the stretch of b that corresponds."""
    related: float
    log_odds: float
    identity: float


class Superposition(NamedTuple):
    """Over the pairs of the learned model's alignment that are probably right."""

    pairs: int
    rmsd: float
    tm_score_a: float
    tm_score_b: float
    rotation: Floats
    shift: Floats
    """A point p of b goes to rotation @ p + shift."""


class SampleSummary(NamedTuple):
    """The last three need a reference, and are shares of its pairs and of the samples."""

    distinct: int
    mean_score: float
    mean_correctness: float | None = None
    optimal_correctness: float | None = None
    at_least_optimal: float | None = None


def _integer(digits: str) -> int:
    # int() refuses some thousands of digits.
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


class _OfPair(Drawn[Native]):
    a: Record
    b: Record
    """As it was aligned: its reverse complement, if `strand` is "-"; and then from position `offset` on."""
    strand: str
    related: float | None
    """The probability that the two are related, at even prior odds. Below 0.9, believe nothing else here."""
    identity: float | None
    """Of relatives, over the aligned residues of their longest segment."""
    distance: Distance | None
    # The defaults are for results that were pickled before they had these.
    offset: int = 0
    segments: list[Segment] | None = None
    """Each part that corresponds, in order of a. None if there is no verdict."""
    coverage: tuple[float, float] | None = None
    """The share of a, and of b, that lies in some segment."""
    related_by_sequence: float | None = None
    """If coordinates or homologs were used: `related` by the two sequences alone."""
    relatives: tuple[int, int] = (0, 0)
    """How many of the homologs were used for a, and for b."""
    superposition: Superposition | None = None
    numbers: tuple[Sequence[str], Sequence[str]] = ((), ())
    """Of a and of b, if it came from a structure: the authors' number of each residue, such as "52A", or ""."""

    def __init__(self, engine: str, *arguments: Any, made: Native | None = None) -> None:
        super().__init__(engine, *arguments, made=made)
        fields = self._native.fields()
        self.a, self.b = Record(*fields["a"]), Record(*fields["b"])
        # Should the engine have to run again, it needs no file of sequences.
        sources = self._call[1]
        given = self.a, Record(*fields["given_b"]) if "given_b" in fields else self.b
        kept = [
            (source[0], text) if text else one_sequence(record, name) if source[1] is None else source
            for source, text, record, name in zip(sources, fields["texts"], given, "ab")
        ]
        self._call = engine, (*kept, *sources[2:])
        self.numbers = fields["numbers"]
        self.related_by_sequence, self.relatives = fields.get("related_by_sequence"), fields.get("relatives", (0, 0))
        if "superposition" in fields:
            pairs, rmsd, of_a, of_b, motion = fields["superposition"]
            rows = _arrays.floats(motion).reshape(4, 3)
            self.superposition = Superposition(pairs, rmsd, of_a, of_b, rows[:3], rows[3])
        self.strand, self.offset = fields["strand"], fields["offset"]
        self.related = fields.get("related")
        self.identity = fields.get("identity")
        self.distance = Distance(*fields["distance"]) if "distance" in fields else None
        if "segments" in fields:
            self.coverage = fields["coverage"]
            self.segments = [
                Segment(range(*of_a), range(*of_b), _arrays.pairs(pairs), *rest)
                for of_a, of_b, pairs, *rest in fields["segments"]
            ]
        self._take(fields)

    def _take(self, fields: dict[str, Any]) -> None:
        raise NotImplementedError

    def write_superposed(self, path: FilePath) -> None:
        """As --superposed: a .pdb or .cif file with the confidences as B-factors, and scripts for two viewers."""
        self._native.save_superposed(os.fspath(path))


class MaximalSet(_OfPair[_native.AlignResult]):
    """The alignments that no other beats under every scoring."""

    count: int
    classes: int
    """The number of groups of alignments that tie under every scoring."""
    complete: bool
    """If a limit was reached, the counts are lower bounds and the core holds only what is proved."""
    core: Positions
    """The pairs of positions that all of them match, in two columns."""
    undecided: Positions
    """The pairs that a limit left neither in nor out of the core."""
    pam_range: tuple[float, float] | None
    confidence: Table | None
    """Rows of i, j and the probability that they correspond, by the learned model. None with summary=True."""
    pairs: Table | None
    """With probabilities=True: the same under the given scoring."""
    likeliest: Alignment | None = None
    """With likeliest=True: the learned model's alignment, which is more accurate for distant relatives."""
    residues: dict[int, list[tuple[int, float]]] | None = None
    """With residue=: for each position that was asked about, its partners with their probabilities."""

    def _take(self, fields: dict[str, Any]) -> None:
        self.count = _integer(fields["count"])
        self.classes = fields["classes"]
        self.complete = fields["complete"]
        self.core = _arrays.pairs(fields["core"])
        self.undecided = _arrays.pairs(fields["undecided"])
        self.pam_range = fields.get("pam_range")
        self.confidence = _arrays.table(fields["confidence"]) if "confidence" in fields else None
        self.pairs = _arrays.table(fields["pairs"]) if "pairs" in fields else None
        self.residues = dict(fields["residues"]) or None
        self.likeliest = alignment_of(fields["likeliest"], self.a, self.b) if "likeliest" in fields else None

    def alignments(self) -> Iterator[Alignment]:
        """Each is made when it is asked for. The first is the one that never falls far below the best."""
        return (alignment_of(fields, self.a, self.b) for fields in self._native.alignments())

    def regions(self) -> list[Region]:
        """The stretches outside the core that can be aligned in several ways."""
        return [
            Region(range(*a), range(*b), [Alternative(_arrays.pairs(way[0]), *way[1:]) for way in ways], more, causes)
            for a, b, ways, more, causes in self._native.regions()
        ]

    def shares(self) -> Table:
        """Rows of i, j and the share of the maximal alignments that match them."""
        if not self.complete:
            raise LimitError("a limit was reached, so the shares are not known")
        return _arrays.table(self._native.shares(), _arrays.SHARES)

    def partners(self, i: int) -> list[tuple[int, float]]:
        """The positions of b that may correspond to position i of a, with their probabilities, likeliest first."""
        if self.confidence is None:
            raise OptionError("this result has no confidences, since summary=True or a limit left them out")
        found = self.confidence[self.confidence["i"] == range(len(self.a.sequence))[i]]
        return sorted(((j, chance) for _, j, chance in found.tolist()), key=lambda partner: -partner[1])

    def __repr__(self) -> str:
        count = self.count if self.count < 10**30 else f"{Decimal(self.count):.3e}"
        return self._describe("related", "complete", count=count, core=f"{len(self.core)} pairs")


class OptimalSet(_OfPair[_native.OptimalResult]):
    """The alignments of the best score. It has no verdict."""

    score: float
    count: int
    complete: bool
    """False if the ties were too many to count."""

    def _take(self, fields: dict[str, Any]) -> None:
        self.score = fields["score"]
        self.count = _integer(fields["count"])
        self.complete = fields["complete"]

    def alignments(self) -> Iterator[Alignment]:
        """Each is made when it is asked for."""
        return (alignment_of(fields, self.a, self.b) for fields in self._native.alignments())

    def __repr__(self) -> str:
        return self._describe("score", "complete")


class Posterior(_OfPair[_native.Result]):
    """The posterior probability of each pair of residues."""

    log_z: float
    pairs: Table
    """Rows of i, j and probability, down to min_probability."""
    positions_a: Table
    """For each residue, the probability of a gap, and the entropy in nats."""
    positions_b: Table
    alignment: Alignment
    """Of the greatest expected accuracy."""
    optimal_score: float | None
    optimal_probability: float | None
    log_optimal_probability: float | None
    bounds: Table | None
    """Over a range or a set of scorings: rows of i, j, lower and upper."""
    bounds_error: float | None

    def _take(self, fields: dict[str, Any]) -> None:
        self.log_z = fields["log_z"]
        self.pairs = _arrays.table(fields["pairs"])
        self.positions_a = _arrays.table(fields["positions_a"], _arrays.RESIDUES)
        self.positions_b = _arrays.table(fields["positions_b"], _arrays.RESIDUES)
        self.alignment = alignment_of(fields["alignment"], self.a, self.b)
        self.optimal_score, self.log_optimal_probability = fields.get("optimum", (None, None))
        self.optimal_probability = math.exp(fields["optimum"][1]) if "optimum" in fields else None
        self.bounds = _arrays.table(fields["bounds"], _arrays.BOUNDS) if "bounds" in fields else None
        self.bounds_error = fields.get("bounds_error")

    def to_numpy(self) -> Floats:
        """The probabilities, with a row for each residue of a."""
        return _arrays.dense(self.pairs, (len(self.a.sequence), len(self.b.sequence)))

    def to_scipy(self) -> Any:
        """The same as a scipy.sparse.csr_array."""
        return _arrays.sparse(self.pairs, (len(self.a.sequence), len(self.b.sequence)))

    def __repr__(self) -> str:
        return self._describe("related", "log_z", pairs=len(self.pairs))


class Samples(_OfPair[_native.SampleResult]):
    """Random alignments. Each is drawn when it is asked for, and depends only on the seed and its index."""

    def _take(self, fields: dict[str, Any]) -> None:
        self._count: int = fields["samples"]

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> Alignment:
        return alignment_of(self._native.draw(range(self._count)[index]), self.a, self.b)

    def __iter__(self) -> Iterator[Alignment]:
        return (self[index] for index in range(self._count))

    def summary(self, reference: SequencesLike | None = None, *, threads: int = 0) -> SampleSummary:
        """How many differ; and with an alignment that holds both sequences, how right they are."""
        source = None if reference is None else many_sequences(reference, "the reference")
        return SampleSummary(*self._native.summary(source, threads))

    def __repr__(self) -> str:
        return self._describe("related", samples=self._count)


def _arguments(a: SequenceLike, b: SequenceLike, options: Any) -> tuple[object, ...]:
    return one_sequence(a, "a"), one_sequence(b, "b"), keywords(options)


@with_options
def align(a: SequenceLike, b: SequenceLike, *, summary: bool = False, **options: Unpack[AlignOptions]) -> MaximalSet:
    """Every alignment that no other beats across an interval of distances, and the core that they share.

    With summary=True it does not check that the two are related, which takes most of the time.
    """
    return noted(MaximalSet("align", *_arguments(a, b, options), bool(summary)))


@with_options
def optimal(a: SequenceLike, b: SequenceLike, **options: Unpack[OptimalOptions]) -> OptimalSet:
    """The best score under one scoring, and the alignments that reach it."""
    return noted(OptimalSet("optimal", *_arguments(a, b, options)))


@with_options
def posterior(a: SequenceLike, b: SequenceLike, **options: Unpack[PosteriorOptions]) -> Posterior:
    """The partition function, each pair's probability, and the alignment of greatest expected accuracy."""
    return noted(Posterior("posterior", *_arguments(a, b, options)))


@with_options
def sample(a: SequenceLike, b: SequenceLike, **options: Unpack[SampleOptions]) -> Samples:
    """Alignments drawn at random, each as often as its probability says."""
    return noted(Samples("sample", *_arguments(a, b, options)))


OfPair = TypeVar("OfPair", bound=_OfPair[Any])


def batch(
    engine: Callable[..., OfPair], pairs: Iterable[Sequence[SequenceLike]], *, threads: int = 0, **options: Any
) -> list[OfPair]:
    """The results of align, optimal, posterior or sample for each pair, in order. The options are that function's.

    The scoring, and each sequence that is in several pairs, is prepared once. `threads` is 0 for all cores.
    """
    kinds: dict[object, Any] = {align: MaximalSet, optimal: OptimalSet, posterior: Posterior, sample: Samples}
    if engine not in kinds:
        raise OptionError("batch() takes one of the functions align, optimal, posterior and sample")
    if threads < 0:
        raise OptionError(f"threads must be at least 0, not {threads}")
    more = (bool(options.pop("summary", False)),) if kinds[engine] is MaximalSet else ()
    name, given = engine.__name__, keywords(options)
    sources = []
    for pair in pairs:
        if isinstance(pair, str | Record) or len(pair) != 2:
            raise TypeError("each item must be two sequences; itertools.combinations(records, 2) gives all pairs")
        sources.append((one_sequence(pair[0], "a"), one_sequence(pair[1], "b")))
    made = getattr(_native, f"{name}_batch")(sources, given, threads, *more)
    results: list[OfPair] = [kinds[engine](name, *both, given, *more, made=one) for both, one in zip(sources, made)]
    if remarked := [k for k, result in enumerate(results) if result.notes]:
        first = f"pair {remarked[0] + 1}: {results[remarked[0]].notes[0]}"
        warn([f"{len(remarked)} of the {len(results)} results have notes; the first is on {first}"])
    return results
