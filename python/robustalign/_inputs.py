"""Turns what a caller has into text for the readers and option tables of the commands."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._tables import table_parts

if TYPE_CHECKING:
    from ._native import Keywords, Source


class Record(NamedTuple):
    """A named sequence, or a row of an alignment."""

    name: str
    sequence: str


class Chain(NamedTuple):
    """A protein with its coordinates."""

    name: str
    sequence: str
    trace: ArrayLike
    """The C-alpha atom of each residue, in ångström: an array of n by 3, with NaN where one is missing."""


class HasSeq(Protocol):
    """Such as Biopython's SeqRecord."""

    @property
    def seq(self) -> object: ...


class HasLetters(Protocol):
    """Such as Biopython's Seq."""

    def upper(self) -> object: ...


FilePath: TypeAlias = str | os.PathLike[str]
SequenceLike: TypeAlias = str | tuple[str, str] | Chain | HasSeq | HasLetters | os.PathLike[str]
SequencesLike: TypeAlias = FilePath | Mapping[str, SequenceLike] | Iterable[SequenceLike]

# The readers skip digits and take dots for gaps, so these would pass for very short sequences.
_FILE_NAME = re.compile(r".*[/\\].*|[^\s.]+(\.[^\s.]+)*\.(f[aqn]\w*|txt|seq|pep|gz|gbk?|embl|sto|aln|pdb|cif|ps)", re.I)
_RESIDUE_NAMES = "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL"
_IDENTIFIER = re.compile(r"\S*\d\S*")


def _name_of(record: Any) -> str:
    name, description = (str(getattr(record, key, "")) for key in ("id", "description"))
    name, description = ("" if text.startswith("<unknown ") else text for text in (name, description))
    return description if description.split(None, 1)[:1] == [name] else f"{name} {description}".strip()


def _record(given: Any, name: str) -> Record:
    if isinstance(given, tuple) and len(given) == 2:
        return Record(str(given[0]), _record(given[1], name).sequence)
    if hasattr(given, "seq"):
        return Record(_name_of(given) or name, _record(given.seq, name).sequence)
    if isinstance(given, bytes | bytearray):
        return Record(name, given.decode("latin-1"))
    if not hasattr(given, "upper"):
        raise TypeError(f"a sequence is a string, a pair of name and string, or a record, not {type(given).__name__}")
    return Record(name, str(given))


def _fasta(name: str, letters: str) -> str:
    if not letters.isalpha():
        if _FILE_NAME.fullmatch(letters) or _IDENTIFIER.fullmatch(letters):
            raise InputError(
                f"{letters[:80]!r} looks like a name and not a sequence; for a file, give a pathlib.Path or use read()"
            )
        letters = " " + " ".join(letters.split())
        if ">" in letters:
            raise InputError(f"the sequence {name!r} holds a '>', which is no residue")
    return f">{name if name.isprintable() else ' '.join(name.split())}\n{letters}\n"


def _mmcif(chain: Chain) -> "Source":
    letters, trace = str(chain.sequence).upper(), np.asarray(chain.trace, float)
    if not (letters.isascii() and letters.isalpha()) or trace.shape != (len(letters), 3):
        raise InputError(
            f"the chain {chain.name!r} needs letters, and three coordinates for each; its trace is {trace.shape}"
        )
    names = dict(zip("ARNDCQEGHILKMFPSTWYV", _RESIDUE_NAMES.split()))
    lines = [f"data_{'_'.join(str(chain.name).split()) or 'chain'}", "_exptl.method given"]
    lines += ["_entity_poly.pdbx_strand_id ' '", f"_entity_poly.pdbx_seq_one_letter_code_can '{letters}'"]
    atoms = [
        f"CA {names.get(letter, 'UNK')} {k + 1} {x!r} {y!r} {z!r}"
        for k, (letter, (x, y, z)) in enumerate(zip(letters, trace.tolist()))
        if not np.isnan(x + y + z)
    ]
    items = "label_atom_id label_comp_id label_seq_id Cartn_x Cartn_y Cartn_z".split()
    lines += ["loop_", *(f"_atom_site.{item}" for item in items), *atoms] if atoms else []
    return f"chain {chain.name}", "\n".join(lines) + "\n"


def one_sequence(given: SequenceLike, name: str) -> "Source":
    if isinstance(given, Chain):
        return _mmcif(given)
    if isinstance(given, str):
        return f"sequence {name}", given if given.lstrip().startswith(">") else _fasta(name, given)
    if isinstance(given, os.PathLike):
        return os.path.abspath(given), None
    return f"sequence {name}", _fasta(*_record(given, name))


def records_of_frame(frame: Any) -> list[tuple[str, Any]]:
    """From a Series or DataFrame of pandas. The names are a column's, or else those of the index."""
    names = [
        f"s{k + 1}" if frame.index.name is None and label == k else str(label) for k, label in enumerate(frame.index)
    ]
    if frame.ndim == 1:
        return list(zip(names, frame))
    titles = {str(title).lower(): k for k, title in enumerate(frame.columns)}
    named = next((titles[title] for title in ("name", "id", "identifier", "accession") if title in titles), None)
    others = [k for k in range(frame.shape[1]) if k != named]
    letters = next((titles[title] for title in ("sequence", "seq", "row") if title in titles), None)
    if letters is None and len(others) != 1:
        raise InputError(f"a DataFrame needs a column named 'sequence'; this one has {list(frame.columns)[:20]}")
    return list(
        zip(names if named is None else frame.iloc[:, named], frame.iloc[:, others[0] if letters is None else letters])
    )


def many_sequences(given: Any, name: str) -> "Source":
    """One string is a path, unless it has several lines and so is the text of a file."""
    if isinstance(given, str) and "\n" in given:
        return name, given
    if isinstance(given, str | os.PathLike):
        return os.fspath(given), None
    if hasattr(given, "iloc"):
        given = records_of_frame(given)
    if hasattr(given, "seq"):
        raise TypeError(f"{name} must be several records, not one; put it in a list")
    if hasattr(given, "coordinates"):  # Bio.Align.Alignment
        given = [(_name_of(whole) or f"s{k + 1}", given[k]) for k, whole in enumerate(given.sequences)]
    items = given.items() if isinstance(given, Mapping) else given
    return name, "".join(_fasta(*_record(item, f"s{k + 1}")) for k, item in enumerate(items))


def sources_of(given: Any, name: str) -> list["Source"]:
    """As many_sequences(), but a list may also hold paths and chains, each of which is a source of its own."""
    own = (os.PathLike, Chain)
    if isinstance(given, Chain):
        raise TypeError(f"{name} must be several records, not one; put it in a list")
    if isinstance(given, Iterator):
        given = list(given)
    if isinstance(given, Mapping) and any(isinstance(item, Chain) for item in given.values()):
        given = [item._replace(name=key) if isinstance(item, Chain) else (key, item) for key, item in given.items()]
    if not isinstance(given, list | tuple) or not any(isinstance(item, own) for item in given):
        return [many_sequences(given, name)]
    return [one_sequence(item, f"s{k + 1}") for k, item in enumerate(given)]


def _parts(value: Any) -> list[str]:
    if isinstance(value, str):
        return [value]
    if isinstance(value, os.PathLike):
        return [os.path.abspath(value)]
    if hasattr(value, "__iter__"):
        return [part for item in value for part in _parts(item)]
    return [str(value).lower()]


def keywords(options: Mapping[str, object]) -> "Keywords":
    tables = ("matrix", "model", "scores")
    return [
        (name, table_parts(name, value) if name in tables else [*_parts(value)])
        for name, value in options.items()
        if value is not None
    ]
