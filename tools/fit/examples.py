"""Training examples for the network: structural pairs of scop40, changed as users' sequences differ from domains."""

import csv
import zlib
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from native import ANY_PARTNER, NO_PARTNER, Codes, Doubles, Partners
from program import AMINO_ACIDS, encode

UNKNOWN = len(AMINO_ACIDS)
LONGEST = 300  # residues; longer domains are cropped, for time
STRANGER_KINDS = ("other fold", "shuffled", "reversed", "low complexity")


@dataclass
class Side:
    codes: Codes
    # Residues with the same label of 0 or more are a pair of the reference.
    labels: Partners

    def __getitem__(self, where: slice) -> "Side":
        return Side(self.codes[where], self.labels[where])

    def __len__(self) -> int:
        return len(self.codes)

    def with_inserted(self, position: int, codes: Codes) -> "Side":
        return Side(
            np.insert(self.codes, position, codes), np.insert(self.labels, position, np.full(len(codes), NO_PARTNER))
        )


@dataclass
class Example:
    a: Side
    b: Side
    related: bool = True

    @cached_property
    def partners(self) -> tuple[Partners, Partners]:
        """A residue whose partner was cropped away has none."""
        shared, in_a, in_b = np.intersect1d(self.a.labels, self.b.labels, return_indices=True)
        in_a, in_b = in_a[shared >= 0], in_b[shared >= 0]
        of_a, of_b = (np.where(side.labels >= 0, NO_PARTNER, side.labels).astype(np.int32) for side in (self.a, self.b))
        of_a[in_a], of_b[in_b] = in_b, in_a
        return of_a, of_b


@dataclass
class Reference:
    fold: str
    superfamily: str
    row_a: str
    row_b: str

    @cached_property
    def example(self) -> Example:
        def side(row: str) -> Side:
            labels = [k if letter.isupper() else ANY_PARTNER for k, letter in enumerate(row) if letter != "-"]
            # In these structures X is selenomethionine.
            return Side(encode(row.upper().replace("X", "M"), AMINO_ACIDS), np.array(labels, np.int32))

        return Example(side(self.row_a), side(self.row_b))

    def held_out(self) -> bool:
        """A fifth of the folds, on which settings are chosen."""
        return zlib.crc32(self.fold.encode()) % 5 == 0


def read_references(data: Path, without_balibase: bool) -> list[Reference]:
    with open(data / "scop40/pairs.tsv") as table:
        return [
            Reference(row["fold"], row["superfamily"], row["row_a"], row["row_b"])
            for row in csv.DictReader(table, delimiter="\t")
            if row["balibase"] == "none" or not without_balibase
        ]


def by_superfamily(references: list[Reference]) -> list[list[Reference]]:
    groups = defaultdict(list)
    for reference in references:
        groups[reference.superfamily].append(reference)
    return list(groups.values())


class Examples:
    def __init__(self, references: list[Reference], background: Doubles, seed: int, both_flanked: float = 0) -> None:
        self._groups = by_superfamily(references)
        # Five superfamilies hold much of the file.
        weights = np.sqrt([len(group) for group in self._groups])
        self._chances = weights / weights.sum()
        self._background = background / background.sum()
        self._both_flanked = both_flanked
        self.random = np.random.default_rng(seed)

    def draw(self) -> Example:
        roll = self.random.random()
        if roll < 0.14:
            return self.strangers(self.random.choice(STRANGER_KINDS, p=[0.25, 0.2, 0.45, 0.1]))
        reference = self._reference()
        example = self._closer(reference) if roll < 0.26 else reference.example
        a, b = self._within_longest(example)
        if self._both_flanked > 0 and self.random.random() < self._both_flanked:
            a, b = self._with_flanks(a, b, reference.fold)
        changed = Example(self._changed(a, reference.fold), self._changed(b, reference.fold))
        return changed if (changed.partners[0] >= 0).sum() >= 10 else self.draw()

    def strangers(self, kind: str) -> Example:
        reference = self._reference()
        a, b = (side.codes for side in self._within_longest(reference.example))
        if kind == "shuffled":
            b = self.random.permutation(b)
        elif kind == "reversed":
            b = b[::-1].copy()
        else:
            b = self._foreign(reference.fold)[:LONGEST]
        if kind == "low complexity":
            unit = self.random.choice(UNKNOWN, self.random.integers(1, 5), p=self._background)
            periodic = self.random.random() < 0.5
            a, b = (
                np.insert(codes, self.random.integers(len(codes)), self._run_of(unit, periodic)) for codes in (a, b)
            )
        first, second = (Side(codes, np.full(len(codes), NO_PARTNER, np.int32)) for codes in (a, b))
        return Example(first, second, related=False)

    def _reference(self) -> Reference:
        group = self._groups[self.random.choice(len(self._groups), p=self._chances)]
        return group[int(self.random.integers(len(group)))]

    def _foreign(self, fold: str) -> Codes:
        while (reference := self._reference()).fold == fold:
            pass
        return reference.example.a.codes

    def _run_of(self, unit: NDArray[np.int64], periodic: bool) -> Codes:
        length = int(self.random.integers(12, 90))
        run = np.resize(unit, length) if periodic else self.random.choice(unit, length)
        noise = self.random.choice(UNKNOWN, length, p=self._background)
        return np.where(self.random.random(length) < self.random.uniform(0, 0.4), noise, run).astype(np.uint8)

    def _closer(self, reference: Reference) -> Example:
        """One domain, and a sequence on the way from it to the other: scop40 has no pair above 40% identity."""
        row_a, row_b = (reference.row_a, reference.row_b)[:: self.random.choice([-1, 1])]
        share = self.random.uniform(0.45, 0.9)
        columns = []
        takes_gap = False
        last_kind = None
        for x, y in zip(row_a, row_b):
            kind = (x == "-", y == "-")
            if kind != last_kind:  # a gap is taken whole or not at all
                takes_gap, last_kind = self.random.random() < share**2.5, kind
            taken = takes_gap if any(kind) else self.random.random() < share
            columns.append((x, y if taken else x))
        return Reference("", "", *("".join(row) for row in zip(*columns))).example

    def _within_longest(self, example: Example) -> tuple[Side, Side]:
        """Both are cut at pairs of the reference."""
        a, b = example.a, example.b
        while max(len(a), len(b)) > LONGEST:
            of_a = Example(a, b).partners[0]
            paired = np.flatnonzero(of_a >= 0)
            if len(paired) < 40:
                return a[:LONGEST], b[:LONGEST]
            front = self.random.random() < 0.5
            i = paired[len(paired) // 4 if front else 3 * len(paired) // 4]
            a, b = (a[i:], b[of_a[i] :]) if front else (a[:i], b[: of_a[i]])
        return a, b

    def _with_flanks(self, a: Side, b: Side, fold: str) -> tuple[Side, Side]:
        """As in two proteins that share one domain. Some flanks are of random letters, in any composition."""
        is_random = self.random.random() < 0.3
        composition = self.random.dirichlet(np.full(UNKNOWN, 8))

        def flank() -> Codes:
            length = int(self.random.integers(20, 160))
            if is_random:
                return self.random.choice(UNKNOWN, length, p=composition).astype(np.uint8)
            return self._foreign(fold)[:length]

        for front in ([True], [False], [True, False])[int(self.random.integers(3))]:
            a, b = (side.with_inserted(0 if front else len(side), flank()) for side in (a, b))
        return a, b

    def _changed(self, side: Side, fold: str) -> Side:
        def piece(longest: int) -> Codes:
            codes = self._foreign(fold)
            start = int(self.random.integers(max(1, len(codes) // 2)))
            return codes[start : start + int(self.random.integers(10, longest))]

        if self.random.random() < 0.06 and len(side) > 40:
            length = int(self.random.integers(30, len(side)))
            start = int(self.random.choice([0, len(side) - length, int(self.random.integers(len(side) - length))]))
            side = side[start : start + length]
        loops = np.flatnonzero(side.labels == ANY_PARTNER)
        if self.random.random() < 0.04 and len(loops) > 0:
            side = side.with_inserted(self.random.choice(loops), piece(120))
        flanked = self.random.random() < 0.15
        for front in (True, False):
            if flanked and self.random.random() < 0.7:
                side = side.with_inserted(0 if front else len(side), piece(120))
        return side
