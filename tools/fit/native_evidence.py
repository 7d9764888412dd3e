"""The inputs of the networks for coordinates and homologs, from evidence_inputs.cpp."""

import ctypes
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from native import Codes, Doubles, Floats, load_library
from program import AMINO_ACIDS
from request import Request

# As in ShapeInputs, ShapeOverlay, RelativesProfile and ProfileCells.
OWN_INPUTS = 37
CONTACTS = 10
CONTACT_INPUTS = 16
OVERLAY_INPUTS = 20
PROFILE_FEATURES = 30
RESIDUE_INPUTS = 14
PROFILE_INPUTS = 12

_LETTERS = np.frombuffer(f"{AMINO_ACIDS}X".encode(), np.uint8)


@dataclass
class ShapeInputs:
    own: Floats
    contacts: NDArray[np.int32]
    weights: Floats
    of_contacts: Floats


@dataclass
class Overlay:
    # [input, i, j]
    cells: Floats
    # The expected numbers of pairs that fit as a whole, and in their domains.
    fitted: Floats


@dataclass
class Profiles:
    # A row for each residue of a, and then of b.
    features: Floats
    inputs: Floats
    # [input, i, j]
    cells: Floats


def _address(array: NDArray[Any]) -> ctypes.c_void_p:
    assert array.flags.c_contiguous
    return ctypes.c_void_p(array.ctypes.data)


def spelt(codes: Codes) -> bytes:
    return _LETTERS[codes].tobytes()


class NativeEvidence:
    """A trace is an array of n by 3 floats, with NaN for a missing atom."""

    def __init__(self, request: Request) -> None:
        self._library = load_library(request)
        self._library.write_probabilities_by_letters.restype = ctypes.c_double

    def shape_inputs(self, trace: Floats) -> ShapeInputs:
        made = ShapeInputs(
            np.empty((len(trace), OWN_INPUTS), np.float32),
            np.empty((len(trace), CONTACTS), np.int32),
            np.empty((len(trace), CONTACTS), np.float32),
            np.empty((len(trace), CONTACTS, CONTACT_INPUTS), np.float32),
        )
        self._library.write_shape_inputs(_address(trace), len(trace), *map(_address, vars(made).values()))
        return made

    def by_letters(self, a: Codes, b: Codes) -> tuple[float, Doubles]:
        """The log odds and the match probabilities of the learned model."""
        probabilities = np.zeros((len(a), len(b)))
        return self._library.write_probabilities_by_letters(spelt(a), spelt(b), _address(probabilities)), probabilities

    def overlay(self, a: Floats, b: Floats, probabilities: Doubles, identity: float, by_letters: Doubles) -> Overlay:
        made = Overlay(np.empty((OVERLAY_INPUTS, len(a), len(b)), np.float32), np.empty(2, np.float32))
        self._library.write_overlay(
            *(_address(a), len(a), _address(b), len(b)),
            *(_address(probabilities), ctypes.c_float(identity), _address(by_letters)),
            *(_address(made.cells), _address(made.fitted)),
        )
        return made

    def profiles(self, a: Codes, b: Codes, homologs: list[str], by_letters: Doubles) -> Profiles | None:
        """None if neither has a relative among the homologs."""
        made = Profiles(
            np.empty((len(a) + len(b), PROFILE_FEATURES), np.float32),
            np.empty((len(a) + len(b), RESIDUE_INPUTS), np.float32),
            np.empty((PROFILE_INPUTS, len(a), len(b)), np.float32),
        )
        relatives = self._library.write_profiles(
            spelt(a), spelt(b), "\n".join(homologs).encode(), _address(by_letters), *map(_address, vars(made).values())
        )
        return made if relatives > 0 else None
