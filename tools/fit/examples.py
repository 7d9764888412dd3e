"""Training examples for the network: structural pairs of scop40, with the events of the product's generator."""

import csv
import zlib
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np

from native import ANY_PARTNER, NO_PARTNER, Codes, Native, Partners, Rows
from program import AMINO_ACIDS, encode

UNKNOWN = len(AMINO_ACIDS)
LONGEST = 300  # residues; longer domains are cropped, for time
# Sources of stretches that look alike though they are independent.
ALIKE = ("low-complexity", "periodic", "coiled-coil", "collagen", "membrane")
# The share of the strangers that each kind has.
STRANGERS = {"other fold": 0.24, "shuffled": 0.16, "reversed": 0.38, **dict(zip(ALIKE, (0.05, 0.03, 0.06, 0.02, 0.06)))}
# The chance of each event in a pair of relatives. The other kinds are held out of the fit.
EVENTS = {"fragment": 0.08, "insertion": 0.06, "flank": 0.25}


@dataclass(frozen=True)
class Mix:
    """Shares of the examples, and chances in a pair of relatives."""

    strangers: float = 0.15
    # Relatives of over 40% identity, which scop40 lacks.
    closer: float = 0.12
    # Relatives that are periodic or lie in a membrane. Without them the network would learn that none are related.
    alike_relatives: float = 0.015
    # Both go on with unrelated ends.
    other_ends: float = 0.03
    # Of those ends: random letters in any composition. The network must not take rare letters for a likeness.
    biased_ends: float = 0
    # Both have an unrelated stretch at one place. Between distant relatives it cannot be told from a changed loop.
    unrelated_if_close: float = 0.38
    unrelated_if_distant: float = 0.015
    # A domain takes some of its letters from a third relative, which makes a new sequence of the same fold.
    blended: float = 0.5


@dataclass
class Side:
    codes: Codes
    # Residues with the same label of 0 or more are a pair of the reference.
    labels: Partners

    @staticmethod
    def of(row: str) -> "Side":
        letters = np.frombuffer(row.encode(), np.uint8)
        labels = np.where(letters < ord("a"), np.arange(len(row)), ANY_PARTNER)[letters != ord("-")]
        return Side(encode(row, AMINO_ACIDS), labels.astype(np.int32))


@dataclass
class Example:
    a: Side
    b: Side
    related: bool = True

    @staticmethod
    def of(rows: Rows) -> "Example":
        return Example(Side.of(rows[0]), Side.of(rows[1]))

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
    domains: tuple[str, str]
    rows: Rows

    @cached_property
    def example(self) -> Example:
        return Example.of(self.rows)

    def held_out(self) -> bool:
        """A fifth of the folds, on which settings are chosen."""
        return zlib.crc32(self.fold.encode()) % 5 == 0


def read_references(data: Path, without_balibase: bool) -> list[Reference]:
    known = str.maketrans("Xx", "Mm")  # in these structures X is selenomethionine
    with open(data / "scop40/pairs.tsv") as table:
        return [
            Reference(
                row["fold"],
                row["superfamily"],
                (row["a"], row["b"]),
                (row["row_a"].translate(known), row["row_b"].translate(known)),
            )
            for row in csv.DictReader(table, delimiter="\t")
            if row["balibase"] == "none" or not without_balibase
        ]


AnyReference = TypeVar("AnyReference", bound=Reference)


def by_superfamily(references: list[AnyReference]) -> list[list[AnyReference]]:
    groups = defaultdict(list)
    for reference in references:
        groups[reference.superfamily].append(reference)
    return list(groups.values())


def _letters(row: str) -> str:
    return row.replace("-", "").upper()


class Examples:
    def __init__(self, references: list[Reference], native: Native, mix: Mix, seed: int) -> None:
        self._groups = by_superfamily(references)
        # Five superfamilies hold much of the file.
        weights = np.sqrt([len(group) for group in self._groups])
        self._shares_up_to = np.cumsum(weights) / weights.sum()
        # By domain: each pair that it is in, and its side there.
        self._pairs_of: dict[str, list[tuple[Reference, int]]] = defaultdict(list)
        for reference in references:
            for side, domain in enumerate(reference.domains):
                self._pairs_of[domain].append((reference, side))
        self._native = native
        self._mix = mix
        self.random = np.random.default_rng(seed)

    def draw(self) -> Example:
        mix = self._mix
        roll = self.random.random()
        if (roll := roll - mix.strangers) < 0:
            return self.strangers(self.random.choice(list(STRANGERS), p=list(STRANGERS.values())))
        if (roll := roll - mix.alike_relatives) < 0:
            return self._alike_relatives()
        reference = self._reference()
        is_close = roll < mix.closer
        rows = self._closer(reference.rows) if is_close else (self._blended(reference, 0), self._blended(reference, 1))
        rows = self._within_longest(rows)
        events = [f"{event}:{self._length(10, 120)}" for event, chance in EVENTS.items() if self._happens(chance)]
        if self._happens(mix.other_ends):
            events += [f"other-ends:{self._length(20, 160)}:{self._source()}" for _ in range(self._length(1, 3))]
        if self._happens(mix.unrelated_if_close if is_close else mix.unrelated_if_distant):
            events.append(f"{self.random.choice(['exons', 'exons', 'replacement'])}:{self._length(20, 100)}")
        example = Example.of(self._after(rows, events, reference.fold))
        return example if (example.partners[0] >= 0).sum() >= 20 else self.draw()

    def strangers(self, kind: str) -> Example:
        reference = self._reference()
        rows = self._within_longest(reference.rows)
        if kind in ALIKE:
            # Both are wholly of that source, or are domains of other folds that hold a stretch of it.
            inside = ["stranger", f"exons:{self._length(12, 150)}:{kind}"]
            whole = [f"unrelated:{self._length(60, LONGEST)}:{kind}"]
            rows = self._after(rows, inside if self._happens(0.5) else whole, reference.fold)
        a, b = (encode(row, AMINO_ACIDS) for row in rows)
        if kind == "other fold":
            b = encode(self._foreign(reference.fold), AMINO_ACIDS)[:LONGEST]
        elif kind not in ALIKE:
            b = self.random.permutation(b) if kind == "shuffled" else b[::-1].copy()
        first, second = (Side(codes, np.full(len(codes), NO_PARTNER, np.int32)) for codes in (a, b))
        return Example(first, second, related=False)

    def _happens(self, chance: float) -> bool:
        return self.random.random() < chance

    def _length(self, least: int, end: int) -> int:
        return int(self.random.integers(least, end))

    def _source(self) -> str:
        biased = self._mix.biased_ends
        chances = [0.65 * (1 - biased), 0.2 * (1 - biased), 0.15 * (1 - biased), biased]
        return str(self.random.choice(["real", "random", self.random.choice(ALIKE), "biased"], p=chances))

    def _after(self, rows: Rows, events: list[str], fold: str) -> Rows:
        donors = [self._foreign(fold) for _ in range(4 if events else 0)]
        return self._native.after_events(rows, events, self.random, donors=donors)

    def _reference(self) -> Reference:
        group = self._groups[int(np.searchsorted(self._shares_up_to[:-1], self.random.random()))]
        return group[int(self.random.integers(len(group)))]

    def _foreign(self, fold: str) -> str:
        while (reference := self._reference()).fold == fold:
            pass
        return _letters(reference.rows[0])

    def _alike_relatives(self) -> Example:
        source = self.random.choice(["membrane", "membrane", "membrane", "coiled-coil", "collagen"])
        gaps = [f"{self.random.choice(['insertion', 'deletion'])}:{self._length(1, 8)}" for _ in range(5)]
        events = [f"domain:{self._length(80, LONGEST)}:{source}", *gaps]
        distance = self.random.uniform(80, 260)
        return Example.of(self._native.after_events(("ms", "ms"), events, self.random, distance=distance))

    def _blended(self, reference: Reference, side: int) -> str:
        row = reference.rows[side]
        pairs = self._pairs_of[reference.domains[side]]
        third, own = pairs[int(self.random.integers(len(pairs)))]
        if reference.domains[1 - side] in third.domains or not self._happens(self._mix.blended):
            return row
        letters = np.frombuffer(row.encode(), np.uint8).copy()
        columns = np.flatnonzero(letters != ord("-"))
        partners = third.example.partners[own]
        taken = (partners >= 0) & (self.random.random(len(partners)) < self.random.uniform(0, 0.5))
        others = np.frombuffer(_letters(third.rows[1 - own]).encode(), np.uint8)[partners[taken]]
        letters[columns[taken]] = np.where(letters[columns[taken]] < ord("a"), others, others + ord("a") - ord("A"))
        return letters.tobytes().decode()

    def _closer(self, rows: Rows) -> Rows:
        """One domain, and a sequence on the way from it to the other."""
        row_a, row_b = rows[:: self.random.choice([-1, 1])]
        share = self.random.uniform(0.45, 0.9)
        letters = []
        takes_gap = False
        last_kind = None
        for x, y in zip(row_a, row_b):
            kind = (x == "-", y == "-")
            if kind != last_kind:  # a gap is taken whole or not at all
                takes_gap, last_kind = self._happens(share**2.5), kind
            letters.append(y if (takes_gap if any(kind) else self._happens(share)) else x)
        return row_a, "".join(letters)

    def _within_longest(self, rows: Rows) -> Rows:
        """Both are cut at pairs of the reference."""
        a, b = rows
        while max(len(_letters(a)), len(_letters(b))) > LONGEST:
            paired = [k for k, (x, y) in enumerate(zip(a, b)) if x.isupper() and y.isupper()]
            if len(paired) < 40:
                return a[:LONGEST], b[:LONGEST]
            kept = slice(paired[len(paired) // 4], None) if self._happens(0.5) else slice(paired[3 * len(paired) // 4])
            a, b = a[kept], b[kept]
        return a, b
