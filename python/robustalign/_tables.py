"""Turns matrices, models and scores that a caller holds in memory into what the readers of the commands take."""

import io
import os
from collections.abc import Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats
from ._errors import InputError


class HasScores(Protocol):
    """Such as our Matrix."""

    @property
    def letters(self) -> str: ...

    @property
    def scores(self) -> Floats: ...


_Name: TypeAlias = str | os.PathLike[str]
_Matrix: TypeAlias = _Name | HasScores | Mapping[Any, Any] | ArrayLike
MatrixLike: TypeAlias = _Matrix | Sequence[_Matrix]
_Model: TypeAlias = _Matrix | tuple[ArrayLike, ArrayLike]
ModelLike: TypeAlias = _Model | Sequence[_Model]
ScoresLike: TypeAlias = _Name | ArrayLike | Sequence[_Name | ArrayLike]


def _is_name(given: object) -> bool:
    return isinstance(given, str | os.PathLike)


def _numbers(given: Any, what: str) -> Floats:
    try:
        return np.asarray(given, np.float64)
    except (TypeError, ValueError) as wrong:
        raise InputError(f"{what} must be an array of numbers: {wrong}") from None


def _dimensions(given: Any) -> int:
    """0 for a name. Nested lists may be ragged, so only their first items count."""
    if isinstance(given, list | tuple):
        return 1 + _dimensions(given[0]) if given else 1
    return getattr(given, "ndim", 0)


def npy_of(scores: Any, what: str) -> bytes:
    file = io.BytesIO()
    np.save(file, _numbers(scores.astype(float).filled(-np.inf) if hasattr(scores, "filled") else scores, what))
    return file.getvalue()


def _is_matrix(given: object) -> bool:
    return isinstance(given, Mapping) or hasattr(given, "letters") or hasattr(given, "alphabet")


def _matrix_of_mapping(given: Mapping[Any, Any]) -> tuple[str, list[list[Any]]]:
    """The keys are two letters; or one, with a dictionary for each. One triangle is enough."""
    flat = {}
    for key, value in given.items():
        for pair, score in (
            (((key, b), each) for b, each in value.items()) if hasattr(value, "items") else [(key, value)]
        ):
            if not hasattr(pair, "__len__") or len(pair) != 2 or any(len(str(letter)) != 1 for letter in pair):
                raise InputError(f"a matrix has a score for each two letters, such as ('A', 'W'), and not for {pair!r}")
            flat[tuple(str(letter).upper() for letter in pair)] = score
    letters = "".join(sorted({letter for pair in flat for letter in pair}))
    residues = "ARNDCQEGHILKMFPSTWYV" if set(letters) & set("EFILPQ") else "ACGU" if "U" in letters else "ACGT"
    if missing := [letter for letter in residues if letter not in letters]:
        raise InputError(f"the matrix has no scores for {', '.join(missing)}")
    for a in letters:
        for b in letters:
            if (a, b) not in flat and (b, a) not in flat:
                raise InputError(f"the matrix has no score for {a} against {b}")
    return letters, [[flat.get((a, b), flat.get((b, a))) for b in letters] for a in letters]


def _matrix_text(given: Any) -> str:
    """In NCBI's layout."""
    if hasattr(given, "letters"):
        letters, scores, comments = given.letters, given.scores, [f"scale = {1 / given.units_per_nat!r}"]
    elif hasattr(given, "alphabet"):
        letters, scores, comments = given.alphabet, given, getattr(given, "header", None) or []
    elif isinstance(given, Mapping):
        letters, scores, comments = *_matrix_of_mapping(given), []
    else:
        raise TypeError(
            f"a matrix is a name, a path, a Matrix, one of Biopython's or a dictionary, not {type(given).__name__}"
        )
    rows = (
        f"{letter} {' '.join(map(repr, row))}" for letter, row in zip(letters, _numbers(scores, "a matrix").tolist())
    )
    return "\n".join([*(f"# {' '.join(line.split())}" for line in comments), " ".join(letters), *rows, ""])


def _model_text(given: Any) -> str:
    """As a PAML file, from a matrix of rates or of exchangeabilities, and its frequencies."""
    has_frequencies = isinstance(given, list | tuple) and len(given) == 2
    rates = _numbers(given[0] if has_frequencies else given, "the rates")
    if rates.shape not in ((4, 4), (20, 20)) or not np.isfinite(rates).all():
        raise InputError(f"the rates must be finite, and 20 by 20 or 4 by 4; their shape is {rates.shape}")
    are_rates = bool((np.diag(rates) < 0).all())
    if has_frequencies:
        frequencies = _numbers(given[1], "the frequencies")
    elif are_rates:  # those that the rates leave unchanged
        sums = np.vstack([rates.T / np.abs(rates).max(), np.ones(len(rates))])
        frequencies = np.linalg.lstsq(sums, np.eye(len(sums))[-1], rcond=None)[0]
    else:
        raise InputError("these exchangeabilities need their frequencies; give model=(rates, frequencies)")
    if frequencies.shape != (len(rates),) or not (frequencies > 0).all():
        raise InputError(f"the model needs {len(rates)} frequencies above 0")
    exchange = rates / frequencies if are_rates else rates
    below, above = (each[np.tril_indices(len(rates), -1)] for each in (exchange, exchange.T))
    if above.any() and not np.allclose(below, above, 1e-3, 1e-6 * np.abs(below).max()):
        raise InputError(
            "the model is not reversible: frequency[a] * rate[a, b] must equal frequency[b] * rate[b, a]"
            if are_rates
            else "exchangeabilities must be symmetric; a matrix of rates has a negative diagonal"
        )
    return " ".join(map(repr, [*below.tolist(), *frequencies.tolist()])) + "\n"


def _several(keyword: str, given: Any) -> bool:
    if keyword == "scores" and _dimensions(given) == 3:
        return True
    if not isinstance(given, list | tuple):
        return False
    if keyword == "matrix" or any(_is_name(item) or _is_matrix(item) for item in given):
        return True
    is_one_model = len(given) == 2 and [_dimensions(item) for item in given] == [2, 1]
    return keyword == "model" and _dimensions(given) > 2 and not is_one_model


def table_parts(keyword: str, given: Any) -> list[str | bytes]:
    """For matrix, model or scores: each item as its name, or as bytes of a name, a line end and a file's content."""
    items = list(given) if _several(keyword, given) else [given]
    parts: list[str | bytes] = []
    for k, item in enumerate(items):
        if _is_name(item):
            parts.append(item if isinstance(item, str) else os.path.abspath(item))
            continue
        if keyword == "scores":
            content = npy_of(item, "scores")
        else:
            content = (_model_text if keyword == "model" and not _is_matrix(item) else _matrix_text)(item).encode()
        name = " ".join(
            str(getattr(item, "name", None) or f"given {keyword}").replace(",", " ").replace("/", " ").split()
        )
        parts.append(f"{name}{f' {k + 1}' if len(items) > 1 else ''}\n".encode() + content)
    return parts


def checked_npy(result: Any, a: str, b: str, are_probabilities: bool) -> bytes:
    """Of what a function gave for two sequences."""
    table = _numbers(result.toarray() if hasattr(result, "toarray") else result, "the function's result")
    if table.shape != (len(a), len(b)):
        raise InputError(f"the function gave a shape of {table.shape} for sequences of {len(a)} and {len(b)} residues")
    if are_probabilities:
        if not ((table >= 0).all() and max(table.sum(0).max(), table.sum(1).max()) <= 1.01):
            raise InputError("the function's probabilities must be at least 0, and sum to at most 1 for each residue")
        table = np.minimum(table, 1)
    return npy_of(table, "the function's result")
