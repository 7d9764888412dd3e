"""What coordinates and homologs add, beside TM-align and HHalign."""

import csv
import gzip
import random
import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness import Bench, Row, Usage, Word, read_fasta, table

Trace = NDArray[np.float32]
Pairs = set[tuple[int, int]]

NAMES = dict(
    zip(
        "ARNDCQEGHILKMFPSTWYV",
        "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL".split(),
    )
)
TENTHS = range(3, 10)
LEARNED = ("posterior", "--model", "learned", "--format", "json")


@dataclass
class Protein:
    # Only its upper case is scored.
    row: str
    trace: Trace | None = None

    @property
    def letters(self) -> str:
        return self.row.replace("-", "").replace(".", "").upper()

    def write(self, path: Path) -> Path:
        """As PDB, or as FASTA if it has no trace."""
        if self.trace is None:
            path.with_suffix(".fa").write_text(f">{path.stem}\n{self.letters}\n")
            return path.with_suffix(".fa")
        names = [NAMES.get(letter, "UNK") for letter in self.letters]
        lines = [
            f"SEQRES{k // 13 + 1:4}  {len(names):5}  {' '.join(names[k : k + 13])}" for k in range(0, len(names), 13)
        ]
        lines += [
            f"ATOM  {k + 1:5}  CA  {name}  {k + 1:4}    {x:8.3f}{y:8.3f}{z:8.3f}  1.00  0.00           C"
            for k, (name, (x, y, z)) in enumerate(zip(names, self.trace))
            if not np.isnan(x)
        ]
        path.with_suffix(".pdb").write_text("\n".join([*lines, "END", ""]))
        return path.with_suffix(".pdb")


def families_of(bench: Bench, name: str) -> dict[str, list[Protein]]:
    traces = dict(np.load(bench.data / f"structures/{name}.npz"))
    families = {}
    for path in sorted(bench.data.glob(f"{name}/ref/*.fa")):
        labels = [line[1:].split()[0] for line in path.read_text().splitlines() if line.startswith(">")]
        families[path.stem] = [
            Protein(row, traces.get(f"{path.stem}|{label}")) for label, row in zip(labels, read_fasta(path))
        ]
    return families


def pairs_of(bench: Bench, name: str) -> list[list[Protein]]:
    return [both for both in families_of(bench, name).values() if all(each.trace is not None for each in both)]


def matched(row_a: str, row_b: str) -> Pairs:
    """Of upper case."""
    a, b = (np.cumsum([letter.isalpha() for letter in row]) - 1 for row in (row_a, row_b))
    return {(a[k], b[k]) for k, (x, y) in enumerate(zip(row_a, row_b)) if x.isupper() and y.isupper()}


def scored(row: str) -> list[bool]:
    return [letter.isupper() for letter in row if letter.isalpha()]


class Tally:
    """The accuracy, the calibration and the time of one method."""

    def __init__(self) -> None:
        self.recalls: list[float] = []
        self.claims: list[tuple[float, bool]] = []
        self.cpu = 0.0

    def add(self, a: Protein, b: Protein, found: Pairs, usage: Usage) -> None:
        truth = matched(a.row, b.row)
        self.recalls.append(len(found & truth) / len(truth))
        self.cpu += usage.cpu

    def add_ours(self, a: Protein, b: Protein, usage: Usage) -> None:
        result: dict[str, Any] = usage.results()[0]
        found = matched(*(result["alignments"][0][side].upper() for side in "ab"))
        self.add(a, b, found, usage)
        chances = {(i - 1, j - 1): chance for i, j, chance in result["pairs"]}
        truth, in_a, in_b = matched(a.row, b.row), scored(a.row), scored(b.row)
        self.claims += [(chances.get((i, j), 0), (i, j) in truth) for i, j in found if in_a[i] or in_b[j]]

    def sp(self, kept: list[bool] | None = None) -> float:
        return 100 * statistics.mean(each for k, each in enumerate(self.recalls) if kept is None or kept[k])

    def row(self, *names: Word) -> Row:
        errors = [[hit - chance for chance, hit in self.claims if min(int(10 * chance), 9) == k] for k in TENTHS]
        calibration = " ".join(f"{100 * statistics.mean(each):+.0f}" for each in errors if each)
        return [*names, len(self.recalls), self.sp(), 1000 * self.cpu / len(self.recalls), calibration]


HEADER = ["Pairs", "SP", "CPU ms a pair", "Right less expected, by tenths from 0.3"]


def by_tm_align(bench: Bench, a: Protein, b: Protein, paths: list[Path]) -> tuple[Pairs, Usage]:
    usage = bench.measure("TMalign", *paths)
    lines = usage.output.read_text().splitlines()
    first = next(k for k, line in enumerate(lines) if line.startswith('(":"')) + 1
    # It sees only the residues that have atoms.
    of_a, of_b = (np.flatnonzero(~np.isnan(np.asarray(each.trace)[:, 0])) for each in (a, b))
    return {(of_a[i], of_b[j]) for i, j in matched(lines[first], lines[first + 2])}, usage


def turned(trace: Trace, pivot: int, degrees: float, chance: np.random.Generator) -> Trace:
    """The residues from `pivot` on, about it."""
    axis = chance.normal(size=3)
    turn, angle = np.cross(np.eye(3), axis / np.linalg.norm(axis)), np.radians(degrees)
    rotation = np.eye(3) + np.sin(angle) * turn + (1 - np.cos(angle)) * turn @ turn
    return np.concatenate([trace[:pivot], (trace[pivot:] - trace[pivot]) @ rotation + trace[pivot]], dtype=np.float32)


def known(trace: Trace) -> NDArray[np.intp]:
    return np.flatnonzero(~np.isnan(trace[:, 0]))


def hinge_of(trace: Trace) -> int:
    """In the middle half of the chain: where the fewest contacts, for the size of the two parts, are parted."""
    near = np.sum((trace[:, None] - trace[None]) ** 2, 2) < 64
    places = [int(k) for k in known(trace) if len(trace) < 4 * k < 3 * len(trace)]
    return min(places, key=lambda k: near[:k, k:].sum() / (k * (len(trace) - k)))


def structure_pairs(bench: Bench) -> None:
    def rows(name: str) -> Iterator[Row]:
        chance = np.random.default_rng(1)
        tallies = {
            method: Tally() for method in ("ours", "TM-align", "letters alone", "moved", "a hinge of 60 degrees")
        }
        for a, b in pairs_of(bench, name):
            paths = [a.write(bench.scratch / "a"), b.write(bench.scratch / "b")]
            tallies["ours"].add_ours(a, b, bench.ours(*LEARNED, *paths))
            tallies["TM-align"].add(a, b, *by_tm_align(bench, a, b, paths))
            tallies["letters alone"].add_ours(a, b, bench.ours(*LEARNED, *paths, "--no-coordinates"))
            trace = np.asarray(b.trace)
            moved = np.full_like(trace, np.nan)
            moved[known(trace)] = turned(trace[known(trace)], 0, 130, chance) + 25
            for method, other in (
                ("moved", moved),
                ("a hinge of 60 degrees", turned(trace, hinge_of(trace), 60, chance)),
            ):
                tallies[method].add_ours(a, b, bench.ours(*LEARNED, paths[0], Protein(b.row, other).write(paths[1])))
        return (tally.row(name, method) for method, tally in tallies.items())

    table("Pairs with coordinates", ["Set", "Method", *HEADER], [*rows("homstrad-pairs"), *rows("distant")])


def joined(first: Protein, second: Protein, chance: np.random.Generator) -> Protein:
    """The second domain begins where the first ends. Of some random turns it takes the one with the fewest clashes."""
    head, tail = np.asarray(first.trace), np.asarray(second.trace)
    trace = np.concatenate([head, tail - tail[known(tail)[0]] + head[known(head)[-1]] + 2.2])
    poses = [turned(trace, len(head) + known(tail)[0], chance.uniform(0, 180), chance) for _ in range(40)]

    def clashes(pose: Trace) -> int:
        return int(np.sum(np.sum((pose[: len(head), None] - pose[None, len(head) :]) ** 2, 2) < 16))

    return Protein(first.row + second.row, min(poses, key=clashes))


def hinges(bench: Bench) -> None:
    """Two pairs of domains make one pair of chains. Nothing keeps the hinge in one like that in the other."""

    def row(name: str) -> Row:
        chance, pairs = np.random.default_rng(1), pairs_of(bench, name)
        # Neighbours in the list are often of one family.
        pairs = [each for both in zip(pairs, pairs[len(pairs) // 2 :]) for each in both]
        alone, hinged = Tally(), Tally()
        for (a, b), (next_a, next_b) in zip(pairs[::2], pairs[1::2]):
            both = (joined(a, next_a, chance), joined(b, next_b, chance))
            for tally, (x, y) in ((alone, (a, b)), (alone, (next_a, next_b)), (hinged, both)):
                tally.add_ours(x, y, bench.ours(*LEARNED, x.write(bench.scratch / "a"), y.write(bench.scratch / "b")))
        sizes = np.array([len(matched(a.row, b.row)) for a, b in pairs]).reshape(-1, 2)
        apart = np.average(np.reshape(alone.recalls, (-1, 2)), 1, sizes)
        return [name, len(apart), 100 * float(apart.mean()), hinged.sp()]

    header = ["Set", "Pairs of chains", "Each domain alone", "Joined by a hinge"]
    table("Two domains: SP", header, map(row, ("homstrad-pairs", "distant")))


def fitted_folds(bench: Bench) -> dict[str, Protein]:
    """One domain of each fold that the fit saw."""
    traces = dict(np.load(bench.data / "structures/scop40.npz"))
    with open(bench.data / "scop40/pairs.tsv") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["a"] in traces and row["b"] in traces]
    return {row["fold"]: Protein(row["row_a"], traces[row["a"]]) for row in rows}


def joined_models(proteins: list[Protein], path: Path) -> Path:
    """One mmCIF with a block for each."""
    items = "label_atom_id label_comp_id label_seq_id Cartn_x Cartn_y Cartn_z".split()
    lines = []
    for number, each in enumerate(proteins):
        trace = np.asarray(each.trace)
        lines += [f"data_p{number}", "loop_", *(f"_atom_site.{item}" for item in items)]
        lines += [
            f"CA {NAMES.get(each.letters[k], 'UNK')} {k + 1} {' '.join(map(str, trace[k]))}" for k in known(trace)
        ]
    path.write_text("\n".join(lines) + "\n")
    return path


def other_folds(bench: Bench) -> None:
    """The folds of `distant` are none of those of scop40, so no fit saw one of each pair."""
    folds = list(fitted_folds(bench).values())
    first = [a for a, _ in pairs_of(bench, "distant") for _ in range(8)]
    second = random.Random(1).choices(folds, k=len(first))
    files = [joined_models(each, bench.scratch / f"{name}.cif") for each, name in ((first, "a"), (second, "b"))]
    results: list[dict[str, Any]] = bench.ours(*LEARNED, "--summary", "--paired", *files).results()
    shares = [100 * statistics.mean(each["related"] > least for each in results) for least in (0.9, 0.99)]
    table("Different folds: percent related", ["Pairs", "Over 0.9", "Over 0.99"], [[len(results), *shares]])


def unfitted_folds(bench: Bench) -> None:
    """HOMSTRAD names no folds. A pair counts as fitted if its first chain is probably related to a fitted domain."""
    pairs, folds = pairs_of(bench, "homstrad-pairs"), joined_models(
        list(fitted_folds(bench).values()), bench.scratch / "f.cif"
    )
    ours, theirs, is_new = Tally(), Tally(), []
    for a, b in pairs[:: bench.every]:
        paths = [a.write(bench.scratch / "a"), b.write(bench.scratch / "b")]
        ours.add_ours(a, b, bench.ours(*LEARNED, *paths))
        theirs.add(a, b, *by_tm_align(bench, a, b, paths))
        results: list[dict[str, Any]] = bench.ours(*LEARNED, "--summary", paths[0], folds).results()
        is_new.append(all(each["related"] < 0.9 for each in results))
    table(
        "homstrad-pairs without the fitted folds: SP",
        ["Pairs", "Ours", "TM-align"],
        [[sum(is_new), ours.sp(is_new), theirs.sp(is_new)]],
    )


def family_accuracy(bench: Bench, family: list[Protein], *flags: Word) -> tuple[float, float]:
    paths = [each.write(bench.scratch / f"s{k}") for k, each in enumerate(family)]
    # A structure spells a residue that it has no name for as X.
    rows = (
        "".join(
            x if x.upper() in "ARNDCQEGHILKMFPSTWYV-." or each.trace is None else "X" if x.isupper() else "x"
            for x in each.row
        )
        for each in family
    )
    return bench.accuracy(bench.write("reference.fa", rows), bench.ours("msa", *paths, *flags).output)


def structure_families(bench: Bench) -> None:
    def row(name: str, families: list[list[Protein]]) -> Row:
        both = [[family_accuracy(bench, each, *flags) for each in families] for flags in ([], ["--no-coordinates"])]
        return [name, len(families), *("/".join(f"{mean:.1f}" for mean in np.mean(scores, 0)) for scores in both)]

    with open(bench.data / "structures/homstrad-peers.tsv") as file:
        peers = list(csv.DictReader(file, delimiter="\t"))
    homstrad, balibase = families_of(bench, "homstrad"), families_of(bench, "balibase3")
    helped = {name: each for name, each in balibase.items() if sum(one.trace is not None for one in each) > 1}
    table(
        "Families: SP/TC",
        ["Set", "Families with coordinates for two or more", "With them", "Without"],
        (
            row(name, families)
            for name, families in [
                ("HOMSTRAD", [homstrad[each["family"]] for each in peers]),
                *(
                    (f"RV{k}", [each for name, each in helped.items() if name.startswith(f"BB{k}")])
                    for k in (11, 12, 20, 30, 40, 50)
                ),
            ]
            if families
        ),
    )
    programs = [key.removesuffix("_sp") for key in peers[0] if key.endswith("_sp")]
    means = [
        [statistics.mean(float(each[f"{name}_{kind}"]) for each in peers) for kind in ("sp", "tc")] for name in programs
    ]
    table(
        "The same HOMSTRAD families, as FoldMason's authors published",
        ["Program", "SP", "TC"],
        [[name, *mean] for name, mean in zip(programs, means)],
    )


def by_hhalign(bench: Bench, paths: list[Path]) -> tuple[Pairs, Usage]:
    """As global as it goes, which is its most accurate on these domains."""
    pairs = bench.scratch / "pairs.tab"
    usage = bench.measure(
        "hhalign", "-i", paths[0], "-t", paths[1], "-glob", "-mact", 0, "-v", 0, "-atab", pairs, "-o", "/dev/null"
    )
    rows = [line.split() for line in pairs.read_text().splitlines()]
    return {(int(row[0]) - 1, int(row[1]) - 1) for row in rows if row and row[0].isdigit()}, usage


def homologs(bench: Bench) -> None:
    tallies = {method: Tally() for method in ("--homologs", "HHalign", "letters alone")}
    for first in sorted(bench.data.glob("distant/homologs/*_a.a3m.gz")):
        name = first.name.partition("_")[0]
        a, b = (Protein(row) for row in read_fasta(bench.data / f"distant/ref/{name}.fa"))
        paths, given = [a.write(bench.scratch / "a"), b.write(bench.scratch / "b")], [
            bench.scratch / f"{side}.a3m" for side in "ab"
        ]
        for side, path in zip("ab", given):
            path.write_bytes(gzip.decompress(first.with_name(f"{name}_{side}.a3m.gz").read_bytes()))
        tallies["--homologs"].add_ours(
            a, b, bench.ours(*LEARNED, *paths, "--homologs", given[0], "--homologs", given[1])
        )
        tallies["HHalign"].add(a, b, *by_hhalign(bench, given))
        tallies["letters alone"].add_ours(a, b, bench.ours(*LEARNED, *paths))
    table("distant, with homologs", ["Method", *HEADER], (tally.row(method) for method, tally in tallies.items()))


def many_homologs(bench: Bench) -> None:
    family = read_fasta(
        bench.simulated("family.fa", "--sequences", 50_002, "--length", 300, "--pam", 200, "--no-limits")
    )
    random.Random(1).shuffle(family)
    pair = bench.write("pair.fa", family[:2])
    runs = {
        count: bench.ours("align", pair, "--homologs", bench.write("h.fa", family[2:][:count]))
        for count in (200, 50_000)
    }
    table(
        "A pair of 300 residues",
        ["Homologs", "CPU s", "MB"],
        ([count, run.cpu, run.megabytes] for count, run in runs.items()),
    )


TABLES = (structure_pairs, hinges, other_folds, unfitted_folds, structure_families, homologs, many_homologs)
