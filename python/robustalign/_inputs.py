"""Turns what a caller has into text for the readers and option tables of the commands."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias

from ._errors import InputError

if TYPE_CHECKING:
    from ._native import Keywords, Source


class Record(NamedTuple):
    """A named sequence, or a row of an alignment."""

    name: str
    sequence: str


class HasSeq(Protocol):
    """Such as Biopython's SeqRecord."""

    @property
    def seq(self) -> object: ...


class HasLetters(Protocol):
    """Such as Biopython's Seq."""

    def upper(self) -> object: ...


FilePath: TypeAlias = str | os.PathLike[str]
SequenceLike: TypeAlias = str | tuple[str, str] | HasSeq | HasLetters | os.PathLike[str]
SequencesLike: TypeAlias = FilePath | Mapping[str, SequenceLike] | Iterable[SequenceLike]

# The readers skip digits and take dots for gaps, so these would pass for very short sequences.
_FILE_NAME = re.compile(r".*[/\\].*|[^\s.]+(\.[^\s.]+)*\.(f[aqn]\w*|txt|seq|pep|gz|gbk?|embl|sto|aln|pdb|cif|ps)", re.I)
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


def one_sequence(given: SequenceLike, name: str) -> "Source":
    if isinstance(given, str):
        return f"sequence {name}", given if given.lstrip().startswith(">") else _fasta(name, given)
    if isinstance(given, os.PathLike):
        return os.path.abspath(given), None
    return f"sequence {name}", _fasta(*_record(given, name))


def many_sequences(given: Any, name: str) -> "Source":
    """One string is a path, unless it has several lines and so is the text of a file."""
    if isinstance(given, str) and "\n" in given:
        return name, given
    if isinstance(given, str | os.PathLike):
        return os.fspath(given), None
    if hasattr(given, "seq"):
        raise TypeError(f"{name} must be several records, not one; put it in a list")
    if hasattr(given, "coordinates"):  # Bio.Align.Alignment
        given = [(_name_of(whole) or f"s{k + 1}", given[k]) for k, whole in enumerate(given.sequences)]
    items = given.items() if isinstance(given, Mapping) else given
    return name, "".join(_fasta(*_record(item, f"s{k + 1}")) for k, item in enumerate(items))


def _parts(value: Any) -> list[str]:
    if isinstance(value, str):
        return [value]
    if isinstance(value, os.PathLike):
        return [os.path.abspath(value)]
    if hasattr(value, "__iter__"):
        return [part for item in value for part in _parts(item)]
    return [str(value).lower()]


def keywords(options: Mapping[str, object]) -> "Keywords":
    return [(name, _parts(value)) for name, value in options.items() if value is not None]
