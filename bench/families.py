"""The accuracy of msa beside its peers, on benchmarks and on families as users bring them."""

import random
import statistics
from pathlib import Path

from harness import Bench, Row, Word, read_fasta, table


def bare(row: str) -> str:
    return row.upper().replace("-", "").replace(".", "")


def mean_accuracy(bench: Bench, name: str, references: list[Path]) -> str:
    scores, cpu = [], 0.0
    for reference in references:
        rows = read_fasta(reference)
        usage = bench.aligner(name, bench.write("family.fa", map(bare, rows)))
        cpu += usage.cpu
        scores.append(bench.accuracy(bench.write("reference.fa", rows), usage.output))
    return "/".join(f"{statistics.mean(column):.1f}" for column in zip(*scores)) + f", {cpu:.1f} s"


def proteins(bench: Bench) -> None:
    sets = [sorted(bench.data.glob(f"balibase3/ref/{prefix}*.fa")) for prefix in ("BB11", "BB12")]
    names = ["robustalign", "--preset probalign", "Probalign", "MUSCLE", "MAFFT L-INS-i", "Kalign"]
    rows = ([name, *(mean_accuracy(bench, name, each) for each in sets)] for name in names)
    table("BAliBASE: SP/TC, CPU time", ["Program", "RV11", "RV12"], rows)


def against_probalign(bench: Bench) -> None:
    """On the small families, where Probalign falls behind the least."""
    families = sorted(bench.data.glob("balibase3/in/BB1*.fa"))[::8]
    ours, theirs = (
        sum(bench.aligner(name, family).cpu for family in families) for name in ("robustalign", "Probalign")
    )
    table("A sample of RV11 and RV12: CPU s", ["Families", "robustalign", "Probalign"], [[len(families), ours, theirs]])


def nucleotides(bench: Bench) -> None:
    sets = [
        ("bralibase-k10", 1, ["robustalign", "MAFFT G-INS-i", "MUSCLE"]),
        ("bali2dna", 5, ["robustalign", "MAFFT G-INS-i", "--codons"]),
        ("bali2dna", 1, ["--codons"]),
        ("bali2dna-frameshifts", 1, ["--codons"]),
    ]
    table(
        "Nucleotides: SP/TC, CPU time",
        ["Set", "Every", "Program", "Result"],
        (
            [folder, step, name, mean_accuracy(bench, name, sorted(bench.data.glob(f"{folder}/ref/*"))[::step])]
            for folder, step, names in sets
            for name in names
        ),
    )


def fragments(bench: Bench) -> None:
    """A piece is misplaced unless nine tenths of it lie in the columns of its own place in its parent."""
    chance = random.Random(1)

    def misplaced(path: Path, starts: list[int], count: int) -> int:
        columns = [[k for k, letter in enumerate(row) if letter != "-"] for row in read_fasta(path)]
        return sum(
            sum(a == b for a, b in zip(piece, columns[k % count][start:])) < 0.9 * len(piece)
            for k, (piece, start) in enumerate(zip(columns[count:], starts))
        )

    def row(kind: str, families: list[list[str]], length: int, changed: float) -> Row:
        wrong, pieces = [0, 0, 0], 0
        for rows in families:
            wholes = [bare(each) for each in rows]
            starts = [chance.randrange(len(wholes[k % len(rows)]) - length + 1) for k in range(10)]
            parts = [
                "".join(
                    chance.choice(wholes[0]) if chance.random() < changed else letter
                    for letter in wholes[k % len(rows)][start:][:length]
                )
                for k, start in enumerate(starts)
            ]
            base = bench.write("base.fa", (each.upper().replace(".", "-") for each in rows))
            added = bench.write("pieces.fa", parts)
            runs: list[list[Word]] = [["msa", bench.write("all.fa", wholes + parts)], ["msa", added, "--add-to", base]]
            for k, words in enumerate(runs):
                wrong[k] += misplaced(bench.ours(*words).output, starts, len(rows))
            wrong[2] += misplaced(
                bench.measure("mafft", "--quiet", "--addfragments", added, base).output, starts, len(rows)
            )
            pieces += len(parts)
        return [f"{length} {kind}", f"{changed:.0%}", pieces, *wrong]

    real = [read_fasta(path) for path in sorted(bench.data.glob("balibase3/ref/BB11*.fa"))[::2]]
    dna = [
        read_fasta(
            bench.ours(
                "simulate", "--model", "k80", "--pam", 60, "--sequences", 6, "--length", 400, "--seed", seed
            ).output
        )
        for seed in range(1, 11)
    ]
    table(
        "Pieces misplaced",
        ["Piece", "Changed", "Of", "msa", "--add-to", "mafft --addfragments"],
        (row(*case, changed) for case in (("residues", real, 30), ("bases", dna, 60)) for changed in (0, 0.1)),
    )


TABLES = (proteins, against_probalign, nucleotides, fragments)
