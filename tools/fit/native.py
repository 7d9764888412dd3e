"""The sums over alignments, from gradient.cpp, and the generator of events, from hard_examples.cpp."""

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from request import SHIPPED, Request

Doubles = NDArray[np.float64]
Floats = NDArray[np.float32]
Codes = NDArray[np.uint8]
Partners = NDArray[np.int32]
Rows = tuple[str, str]

ANY_PARTNER = -1
NO_PARTNER = -2


class _Problem(ctypes.Structure):
    _fields_ = [
        ("m", ctypes.c_int32),
        ("n", ctypes.c_int32),
        ("odds", ctypes.c_void_p),
        ("a", ctypes.c_void_p),
        ("b", ctypes.c_void_p),
        ("touch", ctypes.c_double),
        ("long_turn", ctypes.c_double),
        ("partners_a", ctypes.c_void_p),
        ("partners_b", ctypes.c_void_p),
    ]


@dataclass
class Sums:
    """ln Z, and the expected uses of each weight."""

    log_z: float
    pairs: Doubles
    a: Doubles
    b: Doubles
    # Of touch, and of long_turn.
    turns: Doubles


def load_library(request: Request) -> ctypes.CDLL:
    """It takes the numbers that this run has made, and the shipped ones for the other parts."""
    library = ctypes.CDLL(str(request.build / "libpair_model_gradient.so"))
    for folder in (request.out, SHIPPED):
        library.add_number_folder(bytes(folder))
    return library


class Native:
    def __init__(self, request: Request) -> None:
        self._library = load_library(request)
        self._library.log_z_with_gradient.restype = ctypes.c_double
        self._library.rows_after_events.restype = ctypes.c_char_p

    def after_events(
        self,
        rows: Rows,
        events: list[str],
        random: np.random.Generator,
        *,
        is_protein: bool = True,
        donors: Sequence[str] = (),
        distance: float = 0,
    ) -> Rows:
        """As `robustalign simulate --events`. A distance of 0 PAM stands for that which the rows' identity tells."""
        if not events:
            return rows
        text: str = self._library.rows_after_events(
            "\n".join([*rows, *donors]).encode(),
            ctypes.c_bool(is_protein),
            ",".join(events).encode(),
            ctypes.c_double(distance),
            ctypes.c_uint64(int(random.integers(1 << 62))),
        ).decode()
        if text.startswith("!"):
            raise ValueError(text[1:])
        a, b = text.split("\n")
        return a, b

    def sums(
        self, odds: Doubles, a: Doubles, b: Doubles, turns: Doubles, partners: tuple[Partners, Partners] | None = None
    ) -> Sums:
        """`a` and `b` have a row of ResidueWeights for each residue. Arrays are contiguous."""
        uses = [np.empty_like(odds), np.empty_like(a), np.empty_like(b), np.empty(2)]
        problem = _Problem(
            len(a),
            len(b),
            odds.ctypes.data,
            a.ctypes.data,
            b.ctypes.data,
            *turns,
            *(side.ctypes.data for side in partners or ()),
        )
        gradient = (ctypes.c_void_p * 4)(*(array.ctypes.data for array in uses))
        log_z = self._library.log_z_with_gradient(ctypes.byref(problem), gradient)
        return Sums(log_z, *uses)

    def composition(self, codes: Codes, background: Floats) -> Floats:
        codes = np.ascontiguousarray(codes)
        expected = np.empty((len(codes), len(background)), np.float32)
        self._library.write_composition(
            ctypes.c_void_p(codes.ctypes.data),
            len(codes),
            ctypes.c_void_p(background.ctypes.data),
            len(background),
            ctypes.c_void_p(expected.ctypes.data),
        )
        return expected
