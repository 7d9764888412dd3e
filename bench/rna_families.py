"""msa --structure beside its peers: the alignment, the consensus structure and the cost."""

import itertools
import json
import statistics
import subprocess
from pathlib import Path

from families import bare
from harness import ROOT, Bench, Row, read_fasta, table

Pairs = set[tuple[int, int]]
PROGRAMS = ("--structure", "robustalign", "MAFFT G-INS-i", "MUSCLE")


def identity(rows: list[str]) -> float:
    columns = [(x, y) for a, b in itertools.combinations(rows, 2) for x, y in zip(a, b) if x != "-" or y != "-"]
    return sum(x == y for x, y in columns) / len(columns)


def pairs_in(structure: str, row: str) -> Pairs:
    """By the row's own positions. Pseudoknots do not count."""
    position = {column: k for k, column in enumerate(k for k, letter in enumerate(row) if letter != "-")}
    waiting, pairs = [], set()
    for column, mark in enumerate(structure):
        if mark in "<([{":
            waiting.append(column)
        elif mark in ">)]}" and {(first := waiting.pop()), column} <= position.keys():
            pairs.add((position[first], position[column]))
    return pairs


def f1(truth: str, true_rows: list[str], structure: str, rows: list[str]) -> float:
    both = [(pairs_in(truth, a), pairs_in(structure, b)) for a, b in zip(true_rows, rows)]
    return 200 * sum(len(a & b) for a, b in both) / sum(len(a) + len(b) for a, b in both)


def rna_alignments(bench: Bench) -> None:
    def row(folder: str, name: str) -> Row:
        scores, distant, cpu = [], [], 0.0
        for path in sorted(bench.data.glob(f"{folder}/ref/*.fa"))[:: bench.every]:
            rows = read_fasta(path)
            usage = bench.aligner(name, bench.write("family.fa", map(bare, rows)))
            cpu += usage.cpu
            scores.append(bench.accuracy(bench.write("reference.fa", rows), usage.output)[0])
            if identity(rows) < 0.55:
                distant.append(scores[-1])
        return [
            folder,
            name,
            f"{statistics.mean(scores):.2f}",
            f"{statistics.mean(distant):.2f} of {len(distant)}",
            cpu,
        ]

    rows = (row(folder, name) for folder in ("bralibase-k10", "rfam-report") for name in PROGRAMS)
    table("RNA families", ["Set", "Program", "SP", "Below 55% identity", "CPU s"], rows)


def rna_consensus(bench: Bench) -> None:
    lines = sorted((bench.data / "rfam-report/structures.tsv").read_text().splitlines())[:: bench.every]
    ours: list[float] = []
    cases: list[tuple[str, list[str], Path]] = []
    for name, truth in map(str.split, lines):
        rows = read_fasta(bench.data / f"rfam-report/ref/{name}.fa")
        if not any(pairs_in(truth, each) for each in rows):
            continue
        family = bench.write("family.fa", map(bare, rows))
        found = json.loads(bench.ours("msa", "--structure", family, "--format", "json").output.read_text())
        ours.append(f1(truth, rows, found["structure"], [each["row"] for each in found["rows"]]))
        cases.append((truth, rows, bench.write(f"{name}.fa", read_fasta(bench.aligner("MAFFT", family).output))))
    words = [ROOT / "build-bench/bin/python", "-B", ROOT / "bench/alifold.py", *(path for _, _, path in cases)]
    folded = subprocess.check_output(list(map(str, words)), text=True).split()
    theirs = [f1(truth, rows, each, read_fasta(path)) for (truth, rows, path), each in zip(cases, folded)]
    error = statistics.stdev(a - b for a, b in zip(ours, theirs)) / len(ours) ** 0.5
    header = ["Families", "msa --structure", "RNAalifold on MAFFT", "Standard error of the difference"]
    table("The consensus: mean F1", header, [[len(ours), statistics.mean(ours), statistics.mean(theirs), error]])


def rna_sizes(bench: Bench) -> None:
    def row(count: int, length: int) -> Row:
        family = bench.simulated("rnas.fa", "--model", "k80", "--pam", 50, "--sequences", count, "--length", length)
        usage = bench.ours("msa", "--structure", family, "--format", "stockholm")
        return [count, length, usage.cpu, round(usage.megabytes)]

    table("msa --structure", ["RNAs", "Bases", "CPU s", "MB"], [row(200, 120), row(10, 400)])


TABLES = (rna_alignments, rna_consensus, rna_sizes)
