"""Training examples for the networks that read coordinates.

The product's generator of events knows nothing of atoms, so the events that move or lose atoms are made here.
"""

import csv
import itertools
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from examples import LONGEST, Example, Reference, Side, by_superfamily, read_references
from native import NO_PARTNER, Floats
from program import fasta_records

BOND = 3.8  # Å between two C-alpha atoms


@dataclass
class Shaped(Side):
    trace: Floats

    def part(self, kept: slice) -> "Shaped":
        return Shaped(self.codes[kept].copy(), self.labels[kept].copy(), self.trace[kept].copy())

    def foreign(self) -> "Shaped":
        return Shaped(self.codes, np.full_like(self.labels, NO_PARTNER), self.trace)


@dataclass
class ShapedExample(Example):
    a: Shaped
    b: Shaped


@dataclass
class ShapedReference(Reference):
    traces: tuple[Floats, Floats]

    def sides(self) -> tuple[Shaped, Shaped]:
        a, b = (
            Shaped(side.codes.copy(), side.labels.copy(), trace.copy())
            for side, trace in zip((self.example.a, self.example.b), self.traces)
        )
        return a, b


def read_scop(data: Path, without_balibase: bool) -> list[ShapedReference]:
    traces = dict(np.load(data / "structures/scop40.npz"))
    return [
        ShapedReference(each.fold, each.superfamily, each.domains, each.rows, (traces[a], traces[b]))
        for each in read_references(data, without_balibase)
        for a, b in [each.domains]
        if a in traces and b in traces
    ]


def read_curated(data: Path, name: str) -> list[ShapedReference]:
    """Each two rows that have coordinates. A family stands for its fold and its superfamily."""
    traces = dict(np.load(data / f"structures/{name}.npz"))
    with open(data / "structures/homstrad-peers.tsv") as table:
        reported = {row["family"] for row in csv.DictReader(table, delimiter="\t")}
    references = []
    for path in sorted((data / name / "ref").glob("*.fa")):
        rows = {f"{path.stem}|{label}": row.replace(".", "-") for label, row in fasta_records(path.read_text())}
        for a, b in itertools.combinations([key for key in rows if key in traces and path.stem not in reported], 2):
            references.append(ShapedReference(path.stem, path.stem, (a, b), (rows[a], rows[b]), (traces[a], traces[b])))
    return references


@dataclass(frozen=True)
class ShapeMix:
    """Shares of the examples, and chances in a pair of relatives."""

    strangers: float = 0.1
    # Of the relatives: those from curated references, and not from TM-align.
    curated: float = 0
    # One chain in two states, or two close relatives.
    same_chain: float = 0.04
    # One takes many letters from the other, so that the letters know better than the atoms.
    closer: float = 0.1
    hinge: float = 0.12
    # Both have a second domain, each in a pose of its own.
    two_domains: float = 0.05
    # For each chain: a part of another fold at one end; only a part of it is left; a stretch has no atoms.
    foreign_end: float = 0.1
    fragment: float = 0.04
    missing: float = 0.1
    # Both go on with a part of another fold, at the same end.
    other_ends: float = 0.06


class Groups:
    """Draws references, with less weight on the large superfamilies."""

    def __init__(self, references: list[ShapedReference]) -> None:
        self._groups = by_superfamily(references)
        weights = np.sqrt([min(len(group), 100) for group in self._groups])
        self._shares_up_to = np.cumsum(weights) / max(weights.sum(), 1)

    def draw(self, random: np.random.Generator) -> ShapedReference:
        group = self._groups[int(np.searchsorted(self._shares_up_to[:-1], random.random()))]
        return group[int(random.integers(len(group)))]


class ShapeExamples:
    def __init__(self, scop: list[ShapedReference], curated: list[ShapedReference], mix: ShapeMix, seed: int) -> None:
        self._scop, self._curated, self._mix = Groups(scop), Groups(curated), mix
        self.random = np.random.default_rng(seed)

    def draw(self) -> ShapedExample:
        mix = self._mix
        if self._happens(mix.strangers):
            return self.strangers()
        reference = (self._curated if self._happens(mix.curated) else self._scop).draw(self.random)
        a, b = self._relatives(reference)
        if self._happens(mix.two_domains):
            more = self._relatives(self._of_other_fold(reference.fold))
            for side in more:
                side.labels[side.labels >= 0] += len(reference.rows[0])
            a, b = self._joined(a, more[0]), self._joined(b, more[1])
        a, b = self._within_longest(a, b)
        if self._happens(mix.hinge):
            self._bend(a)
        if self._happens(mix.other_ends):
            before = self._happens(0.5)
            a, b = (self._with_foreign_end(side, reference.fold, before) for side in (a, b))
        example = ShapedExample(self._damaged(a, reference.fold), self._damaged(b, reference.fold))
        return example if (example.partners[0] >= 0).sum() >= 20 else self.draw()

    def strangers(self) -> ShapedExample:
        """Half are of one class, such as all helices, where other folds look the most alike."""
        first = self._scop.draw(self.random)
        second = self._of_other_fold(first.fold, first.fold[0] if self._happens(0.5) else "")
        a, b = (
            self._damaged(each.sides()[0].part(slice(LONGEST)).foreign(), other.fold)
            for each, other in ((first, second), (second, first))
        )
        return ShapedExample(a, b, related=False)

    def _happens(self, chance: float) -> bool:
        return self.random.random() < chance

    def _stretch(self, length: int, least: int, most: int) -> slice:
        size = min(length, int(self.random.integers(least, most)))
        first = int(self.random.integers(length - size + 1))
        return slice(first, first + size)

    def _of_other_fold(self, fold: str, of_class: str = "") -> ShapedReference:
        for _ in range(100):
            if (reference := self._scop.draw(self.random)).fold != fold and reference.fold.startswith(of_class):
                return reference
        return self._of_other_fold(fold)

    def _relatives(self, reference: ShapedReference) -> tuple[Shaped, Shaped]:
        a, b = reference.sides()[:: self.random.choice([-1, 1])]
        if self._happens(self._mix.same_chain):
            a.labels = np.arange(len(a.codes), dtype=np.int32)
            b = a.part(slice(None))
            changed = self.random.random(len(b.codes)) < self.random.uniform(0, 0.3)
            b.codes[changed] = self.random.permutation(b.codes)[changed]
            for _ in range(int(self.random.integers(4))):
                self._bend(b)
        elif self._happens(self._mix.closer):
            partners = Example(a, b).partners[0]
            taken = (partners >= 0) & (self.random.random(len(partners)) < self.random.uniform(0.3, 0.9))
            a.codes[taken] = b.codes[partners[taken]]
        return a, b

    def _within_longest(self, a: Shaped, b: Shaped) -> tuple[Shaped, Shaped]:
        """Both are cut at pairs of the reference."""
        while max(len(a.codes), len(b.codes)) > LONGEST:
            partners = Example(a, b).partners[0]
            paired = np.flatnonzero(partners >= 0)
            if len(paired) < 40:
                return a.part(slice(LONGEST)), b.part(slice(LONGEST))
            keeps_end = self._happens(0.5)
            cut = paired[len(paired) // 6 if keeps_end else 5 * len(paired) // 6]
            a, b = (
                side.part(slice(at, None) if keeps_end else slice(at)) for side, at in ((a, cut), (b, partners[cut]))
            )
        return a, b

    def _rotation(self, angle: float) -> Floats:
        axis = self.random.normal(size=3)
        turn = np.cross(np.eye(3), axis / np.linalg.norm(axis))
        return np.asarray(np.eye(3) + np.sin(angle) * turn + (1 - np.cos(angle)) * turn @ turn, np.float32)

    def _least_clashing(self, fixed: Floats, poses: list[Floats]) -> Floats:
        def clashes(pose: Floats) -> int:
            return int(np.sum(np.sum((fixed[::3, None] - pose[None, ::3]) ** 2, 2) < 36))

        return min(poses, key=clashes)

    def _bend(self, side: Shaped) -> None:
        known = np.flatnonzero(~np.isnan(side.trace[:, 0]))
        if len(known) == 0:
            return
        at = int(self.random.choice(known))
        tail = side.trace[at:] - side.trace[at]
        poses = [tail @ self._rotation(self.random.uniform(0.3, 2.2)) + side.trace[at] for _ in range(3)]
        side.trace[at:] = self._least_clashing(side.trace[:at], poses)

    def _joined(self, first: Shaped, second: Shaped) -> Shaped:
        ends = [side.trace[~np.isnan(side.trace[:, 0])] for side in (first, second)]
        trace = second.trace
        if len(ends[0]) > 0 and len(ends[1]) > 0:
            outwards = ends[0][-1] - ends[0].mean(0) + self.random.normal(size=3)
            start = (ends[0][-1] + BOND * outwards / np.linalg.norm(outwards)).astype(np.float32)
            poses = [(trace - ends[1][0]) @ self._rotation(self.random.uniform(1, 3.14)) + start for _ in range(4)]
            trace = self._least_clashing(first.trace, poses)
        return Shaped(
            np.concatenate([first.codes, second.codes]),
            np.concatenate([first.labels, second.labels]),
            np.concatenate([first.trace, trace]),
        )

    def _with_foreign_end(self, side: Shaped, fold: str, before: bool) -> Shaped:
        donor = self._of_other_fold(fold).sides()[0]
        end = donor.part(self._stretch(len(donor.codes), 15, 110)).foreign()
        # As a disordered tail has none.
        if self._happens(0.2):
            end.trace[:] = np.nan
        return self._joined(end, side) if before else self._joined(side, end)

    def _damaged(self, side: Shaped, fold: str) -> Shaped:
        """`fold` is that of the other chain."""
        mix = self._mix
        if self._happens(mix.fragment):
            side = side.part(self._stretch(len(side.codes), 20, 100))
        if self._happens(mix.foreign_end):
            side = self._with_foreign_end(side, fold, self._happens(0.5))
        side.trace += self.random.normal(0, self.random.uniform(0, 0.15), side.trace.shape).astype(np.float32)
        while self._happens(mix.missing):
            side.trace[self._stretch(len(side.codes), 3, 20 if self._happens(0.5) else 200)] = np.nan
        return side
