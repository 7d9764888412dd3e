"""Multiple alignments: making, judging, simulating and scoring them."""

import html
import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._alignment import bio_record
from ._arrays import Flags, Floats, Positions, Table
from ._errors import InputError, OptionError, warn
from ._inputs import FilePath, Record, SequencesLike, keywords, many_sequences, sources_of
from ._options import AssessOptions, MsaOptions, SampleMsaOptions, SimulateOptions
from ._result import Native, Result, framed, noted, with_options
from ._tables import checked_npy

# Several rows or columns: a slice, their numbers, or a mask.
_Several: TypeAlias = slice | Sequence[int] | NDArray[Any]
PairFunction: TypeAlias = Callable[[str, str], ArrayLike]


class _Rows(Result[Native]):
    names: list[str]
    rows: list[str]

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Record]:
        return map(Record, self.names, self.rows)

    @overload
    def __getitem__(self, index: int | str | tuple[int | str, _Several]) -> Record: ...

    @overload
    def __getitem__(self, index: tuple[int | str | _Several, int]) -> str: ...

    @overload
    def __getitem__(
        self, index: slice | list[Any] | NDArray[Any] | tuple[_Several, _Several]
    ) -> "MultipleAlignment": ...

    def __getitem__(self, index: Any) -> "Record | str | MultipleAlignment":
        """[rows] or [rows, columns]. A row may go by its name. One column is a string; a part has no confidences."""
        rows, columns = index if isinstance(index, tuple) else (index, slice(None))
        if isinstance(rows, list):
            rows = [self._row_named(row) if isinstance(row, str) else row for row in rows]
        taken = np.arange(len(self))[self._row_named(rows) if isinstance(rows, str) else rows]
        kept = np.arange(len(self.rows[0]))[columns]
        records = [
            Record(self.names[k], np.frombuffer(self.rows[k].encode(), np.uint8)[kept].tobytes().decode())
            for k in np.atleast_1d(taken)
        ]
        if np.ndim(kept) == 0:
            return "".join(record.sequence for record in records)
        if not records:
            raise IndexError("this leaves no row of the alignment")
        return records[0] if np.ndim(taken) == 0 else MultipleAlignment(records)

    def __contains__(self, item: object) -> bool:
        """A record, or a row's name."""
        return any(item in (record, record.name, *record.name.split()[:1]) for record in self)

    def _row_named(self, name: str) -> int:
        """By the whole name, or else by its first word."""
        found = [k for k, own in enumerate(self.names) if own == name]
        found = found or [k for k, own in enumerate(self.names) if own.split()[:1] == [name]]
        if len(found) != 1:
            raise KeyError(f"{len(found)} rows have the name {name!r}")
        return found[0]

    @property
    def sequences(self) -> list[Record]:
        """The rows without their gaps."""
        return [Record(name, row.replace("-", "")) for name, row in self]

    def to_biopython(self) -> Any:
        """A Bio.Align.MultipleSeqAlignment."""
        from Bio.Align import MultipleSeqAlignment

        return MultipleSeqAlignment([bio_record(record) for record in self])


class MultipleAlignment(_Rows[_native.Result]):
    """Named rows with gaps, and no confidences. Iterating gives records."""

    _json = ""

    def __init__(self, records: Iterable[tuple[str, str]]) -> None:
        self.names, self.rows = map(list, zip(*records))
        self.notes = []
        self._made = None

    @property
    def _native(self) -> _native.Result:
        return _native.rows(many_sequences(self, "the alignment"), self._json)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(MultipleAlignment(list(self)[:100]).format('clustal'))}</pre>"

    def __repr__(self) -> str:
        return self._describe(rows=len(self), columns=len(self.rows[0]))


class Simulation(MultipleAlignment):
    """A true alignment, with the homology that no alignment can show."""

    sites: Positions
    """For each column. The residues of all columns of one site are homologous."""
    inverted: Flags
    """For each column, whether it holds the other strand of its site."""
    events: list[tuple[str, list[int], list[range]]]
    """Each event as it would be typed, the rows on its branch, and the columns that it made."""

    def __init__(self, text: str) -> None:
        fields = json.loads(text)
        super().__init__((row["name"], row["row"]) for row in fields["rows"])
        signed = np.array(fields.get("sites", range(1, fields["columns"] + 1)), np.int32)
        self.sites = np.abs(signed) - 1
        self.inverted = signed < 0
        self.events = [
            (one["event"], [row - 1 for row in one["rows"]], [range(first - 1, last) for first, last in one["columns"]])
            for one in fields.get("events", [])
        ]
        self._json = text


class Msa(_Rows[_native.FamilyResult]):
    """A multiple alignment with its confidences. Iterating gives records. A pickle holds all of it."""

    column_confidence: Floats
    """The chance that two residues of a column are rightly aligned."""
    mean_confidence: Floats
    """Of each row."""
    related: Floats
    """For each row, the probability that some part of it is related to the family, at even prior odds."""
    stranger: Flags
    turned: Flags
    """Whether a row is the reverse complement of what was given."""
    stable: Flags | None
    """With pam_range: the columns that are the same across it."""
    agreement: Floats | None
    """From assess(): the share of each column's pairs that our own alignment has too."""
    original_columns: Positions | None
    """After trimming or splitting: the column that each one was."""
    structure: str | None
    """With structure=True: the consensus, in dots and brackets."""
    base_pairs: Table | None
    """Its columns i and j, and their probability."""

    def __init__(self, engine: str, *arguments: object) -> None:
        super().__init__(engine, *arguments)
        self._call = "restore_family", ()
        fields = self._native.fields()
        self.names = fields["names"]
        self.column_confidence = _arrays.floats(fields["column_confidence"])
        self.mean_confidence = _arrays.floats(fields["mean_confidence"])
        self.related = _arrays.floats(fields["related"])
        self.stranger = _arrays.flags(fields["stranger"])
        self.turned = _arrays.flags(fields["turned"])
        self.stable = _arrays.flags(fields["stable"]) if "stable" in fields else None
        self.agreement = _arrays.floats(fields["agreement"]) if "agreement" in fields else None
        kept = fields.get("original_columns")
        self.original_columns = None if kept is None else np.frombuffer(kept, np.int32)
        self.structure = fields.get("structure")
        self.base_pairs = _arrays.table(fields["base_pairs"]) if "base_pairs" in fields else None
        self._wuss: str | None = fields.get("wuss")

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_call": ("restore_family", (self._native.state(),))}

    @cached_property
    def coverage(self) -> Floats:
        """For each row, the expected share of its residues that have a homolog in the family."""
        return _arrays.floats(self._native.fields()["coverage"])

    @cached_property
    def group(self) -> Positions:
        """For each row, 0 if it belongs to the family. Other rows that are related to each other share a number."""
        return np.frombuffer(self._native.fields()["group"], np.int32)

    @cached_property
    def offset(self) -> Positions:
        """With circular=True, for each row: the position in its record, after any turning, at which it begins."""
        return np.frombuffer(self._native.fields()["offset"], np.int32)

    @cached_property
    def conflicts(self) -> list[tuple[range, list[list[int]]]]:
        """Columns that stack groups of rows which are probably not homologous there, with the rows of each group."""
        return [(range(first, end), groups) for first, end, groups in self._native.fields()["conflicts"]]

    @cached_property
    def odd_stretches(self) -> list[tuple[int, str, range]]:
        """A row, a kind ("foreign_end", "moved" or "inverted"), and residues that the family does not have there."""
        return [(row, kind, range(first, end)) for row, kind, first, end in self._native.fields()["odd_stretches"]]

    @cached_property
    def genes(self) -> list[tuple[range, float, list[tuple[str, int]]]]:
        """With codons=True, for each row: its coding bases, the probability of its frame, and its faults."""
        genes = self._native.fields().get("genes", [])
        return [(range(first, end), sure, faults) for first, end, sure, faults in genes]

    @cached_property
    def partners(self) -> dict[int, list[tuple[str, int, float]]]:
        """With residue=, by each position asked about: the row name, position and probability of each partner."""
        return dict(self._native.fields()["partners"])

    @property
    def genetic_code(self) -> int | None:
        """With codons=True: NCBI's number of the code that translated them."""
        code: int | None = self._native.fields().get("genetic_code")
        return code

    def translation(self) -> MultipleAlignment:
        """Of an alignment of codons, without the untranslated ends. A stop is *, and a broken codon X."""
        return MultipleAlignment(zip(self.names, self._native.translation()))

    @cached_property
    def rows(self) -> list[str]:  # type: ignore[override]
        """With '-' for gaps. They are made when first asked for, since a large family's gaps take most of its room."""
        return [self._native.row(k) for k in range(len(self))]

    @cached_property
    def confidence(self) -> NDArray[np.float32]:
        """For each row and column, the chance that the residue is rightly aligned; NaN at gaps."""
        table = np.full((len(self), len(self.column_confidence)), np.nan, np.float32)
        for k in range(len(self)):
            columns, chances = self._native.residues(k)
            table[k, np.frombuffer(columns, np.int32)] = np.frombuffer(chances, np.float32)
        return table

    @property
    def tree(self) -> str | None:
        """The guide tree in Newick format, if unaligned sequences were given. It is no phylogeny."""
        return self._native.tree()

    def to_biopython(self) -> Any:
        """A Bio.Align.MultipleSeqAlignment, with the confidences and the structure as annotations of its columns."""
        made = super().to_biopython()
        made.column_annotations["confidence"] = self.column_confidence.tolist()
        if self._wuss is not None:
            made.column_annotations["secondary_structure"] = self._wuss
        return made

    def _with_files(self, tree: FilePath | None, column_map: FilePath | None, translation: FilePath | None) -> "Msa":
        if tree is not None:
            _native.save_text(os.fspath(tree), self.tree or "")
        if column_map is not None:
            _native.save_text(os.fspath(column_map), self._native.column_map())
        if translation is not None:
            self.translation().write(translation)
        return self

    def _repr_html_(self) -> str:
        return framed(self.format("html"), min(900, 560 + 16 * len(self)))

    def _repr_svg_(self) -> str | None:
        return self.format("svg") if len(self) * len(self.column_confidence) <= 50_000 else None

    def __repr__(self) -> str:
        return self._describe(rows=len(self), columns=len(self.column_confidence), strangers=int(self.stranger.sum()))


class Accuracy(NamedTuple):
    """Fractions."""

    sp: float
    """Of the reference's pairs, those that the test has."""
    tc: float
    """Of the reference's columns, those that the test has whole."""
    precision: float


def _check_outputs(inputs: Iterable[Any], translation: FilePath | None, options: Any, *others: FilePath | None) -> None:
    if translation is not None and not options.get("codons"):
        raise OptionError("translation_out needs codons=True")
    taken = [os.path.realpath(path) for path, text in inputs if text is None]
    for path in (os.path.realpath(each) for each in (translation, *others) if each is not None):
        if path in taken:
            raise OptionError(f"{path} would overwrite an input or another output")
        taken.append(path)


def _compared_by(scores: PairFunction | None, probabilities: PairFunction | None, options: Any) -> tuple[Any, bool]:
    function = probabilities if scores is None else scores
    if function is None:
        return None, False
    if not callable(function) or (scores is not None and probabilities is not None):
        raise OptionError("give either scores or probabilities, as a function from two sequences to an array")
    of_scores = ("gap_open", "gap_extend", "end_gaps", "local", "beta") if scores is None else ()
    if unused := [name for name in ("temperature", *of_scores) if options.get(name) is not None]:
        raise OptionError(f"{unused[0]} does not go with this function; scores take gap penalties and beta")
    return lambda a, b: checked_npy(function(a, b), a, b, scores is None), scores is not None


@with_options
def msa(
    sequences: SequencesLike,
    *,
    add_to: SequencesLike | None = None,
    scores: PairFunction | None = None,
    probabilities: PairFunction | None = None,
    tree_out: FilePath | None = None,
    column_map: FilePath | None = None,
    translation_out: FilePath | None = None,
    **options: Unpack[MsaOptions],
) -> Msa:
    """A multiple alignment, with a confidence for each column and residue.

    `sequences` is strings or records, a dictionary of them by name, or a file. A list may also hold chains, and
    the paths of files such as structures. With `add_to`, they are added to that alignment,
    whose columns stay intact unless `split` is given.

    `scores` or `probabilities` takes the place of the model: a function from two strings to an array with a row for
    each residue of the first. The confidences are then not calibrated.
    """
    base = [] if add_to is None else [many_sequences(add_to, "the alignment")]
    sources = sources_of(sequences, "the sequences")
    if base and tree_out is not None:
        raise OptionError("tree_out is for unaligned sequences, not for add_to")
    _check_outputs(base + sources, translation_out, options, tree_out, column_map)
    made = Msa("msa", base, sources, keywords(options), *_compared_by(scores, probabilities, options))
    return noted(made._with_files(tree_out, column_map, translation_out))


def merge(alignments: Iterable[SequencesLike], **options: Unpack[MsaOptions]) -> Msa:
    """Joins alignments, whose columns stay intact unless `split` is given. The options are those of msa()."""
    given = [alignments] if isinstance(alignments, str | os.PathLike) else alignments
    sources = [many_sequences(one, f"alignment {k + 1}") for k, one in enumerate(given)]
    if not sources:
        raise InputError("there are no alignments to merge")
    return noted(Msa("msa", sources, [], keywords(options), None, False))


@with_options
def assess(
    alignment: SequencesLike,
    *,
    column_map: FilePath | None = None,
    translation_out: FilePath | None = None,
    **options: Unpack[AssessOptions],
) -> Msa:
    """How far each residue, column and sequence of an alignment can be trusted. The rows stay as they are."""
    source = many_sequences(alignment, "the alignment")
    _check_outputs([source], translation_out, options, column_map)
    return noted(Msa("assess", source, keywords(options))._with_files(None, column_map, translation_out))


@with_options
def sample_msa(sequences: SequencesLike, samples: int, **options: Unpack[SampleMsaOptions]) -> list[MultipleAlignment]:
    """Alternative multiple alignments, each made from sampled pairwise ones."""
    if samples < 1:
        raise OptionError(f"samples must be at least 1, not {samples}")
    found, notes = _native.sample_msa(sources_of(sequences, "the sequences"), samples, keywords(options))
    warn(notes)
    return [MultipleAlignment(records) for records in found]


@with_options
def simulate(**options: Unpack[SimulateOptions]) -> Simulation:
    """Evolves a family along a tree, or takes an alignment; applies any events; and gives the truth."""
    text, notes = _native.simulate(keywords(options))
    warn(notes)
    return Simulation(text)


def score(reference: SequencesLike, test: SequencesLike) -> Accuracy:
    """How much of a reference alignment another has. Where the reference has both cases, only upper case counts."""
    return Accuracy(*_native.score(many_sequences(reference, "the reference"), many_sequences(test, "the test")))


def read(path: FilePath) -> list[Record]:
    """The sequences of a file in any format that the commands read, without gaps."""
    (records,), notes = _native.read((os.fspath(path), None), False)
    warn(notes)
    return [Record(*record) for record in records]


def read_alignment(path: FilePath) -> MultipleAlignment:
    """The one alignment of a file."""
    found, notes = _native.read((os.fspath(path), None), True)
    if len(found) > 1:
        raise InputError(f"{os.fspath(path)} holds {len(found)} alignments, and one is needed")
    warn(notes)
    return MultipleAlignment(found[0])
