"""NumPy's views of the engines' arrays. They share the bytes, and so are read-only."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Positions = NDArray[np.int32]
Table = NDArray[np.void]

WEIGHTED = np.dtype([("i", "i4"), ("j", "i4"), ("probability", "f8")])
SHARES = np.dtype([("i", "i4"), ("j", "i4"), ("share", "f8")])
BOUNDS = np.dtype([("i", "i4"), ("j", "i4"), ("lower", "f8"), ("upper", "f8")])
RESIDUES = np.dtype([("gap", "f8"), ("entropy", "f8")])
PAIR_MATCHES = np.dtype([("i", "i4"), ("k", "i4"), ("j", "i4"), ("l", "i4"), ("probability", "f8")])
_PAIR = np.dtype((np.int32, 2))


def pairs(data: bytes) -> Positions:
    return np.frombuffer(data, _PAIR)


def floats(data: bytes) -> Floats:
    return np.frombuffer(data, np.float64)


def flags(data: bytes) -> Flags:
    return np.frombuffer(data, np.bool_)


def table(data: bytes, kind: np.dtype[np.void] = WEIGHTED) -> Table:
    return np.frombuffer(data, kind)


def dense(weighted: Table, shape: tuple[int, int]) -> Floats:
    grid = np.zeros(shape)
    grid[weighted["i"], weighted["j"]] = weighted["probability"]
    return grid


def sparse(weighted: Table, shape: tuple[int, int]) -> Any:
    from scipy.sparse import csr_array

    return csr_array((weighted["probability"], (weighted["i"], weighted["j"])), shape=shape)
