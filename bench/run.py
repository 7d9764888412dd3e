#!/usr/bin/env python3
"""Measure speed, memory and accuracy beside the peers, and print the tables of docs/benchmarks.md."""

import argparse
import csv
import json
import statistics
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import evidence
import own_scores
import families
import rna_families
import scale
from harness import ROOT, Bench, Row, Word, read_fasta, table


def engines(bench: Bench) -> None:
    found = json.loads(
        bench.measure(ROOT / "build/benchmarks", "--benchmark_format=json", bench.data).output.read_text()
    )
    units: dict[str, list[Word]] = {}
    for run in found["benchmarks"]:
        units.setdefault(run["name"].split("/")[0], []).append(run.get("units", "not here"))
    table("Time in units of the peer", ["Work", "AVX-512", "AVX2"], ([name, *row] for name, row in units.items()))


def python(bench: Bench) -> None:
    script: list[Word] = [ROOT / "build-test/bin/python", "-B", ROOT / "bench/python_calls.py", ROOT / "build/calls"]
    files: list[Word] = [bench.data / "pairs/a.fa", bench.data / "pairs/b.fa"]
    print(bench.measure("env", f"PYTHONPATH={ROOT / 'build/python'}", *script, *files).output.read_text(), end="")


def hard_pairs(bench: Bench) -> None:
    a, b = read_fasta(bench.data / "pairs/a.fa"), read_fasta(bench.data / "pairs/b.fa")
    joined = [("", "")]
    for x, y in zip(a, b):
        joined[-1] = (joined[-1][0] + x, joined[-1][1] + y)
        if len(joined[-1][0]) >= 3000:
            joined.append(("", ""))

    def row(name: str, pairs: Iterable[Sequence[str]], flags: str) -> Row:
        runs = []
        for pair in pairs:
            usage = bench.ours("align", bench.write("pair.fa", pair), *flags.split(), "--summary", "--format", "tsv")
            cells = usage.output.read_text().splitlines()[1].split("\t")
            runs.append((cells[4] == "true", int(cells[7]), int(cells[8]), usage.cpu, usage.megabytes))
        complete, core, undecided, seconds, megabytes = zip(*runs)
        counts = [f"{sum(complete)} of {len(runs)}", sum(core), sum(undecided)]
        return [name, flags, *counts, max(seconds), round(max(megabytes))]

    distant = list(zip(read_fasta(bench.data / "distant/a.fa"), read_fasta(bench.data / "distant/b.fa")))
    five = "dayhoff,jtt,wag,lg,gonnet"
    rows = [row(f"Simulated, {n:,}", [read_fasta(bench.data / f"long/simulated_{n}.fa")], "") for n in (3000, 10000)]
    rows += [row("pairs", zip(a, b), "--pam-range 60:350"), row("pairs, joined to 3,000", joined[:-1], "")]
    rows += [row("distant", distant, flags) for flags in ("--pam-range 60:350", f"--model {five}")]
    table("Hard maximal sets", ["Input", "Flags", "Complete", "Core", "Undecided", "Most CPU s", "Most MB"], rows)
    both: list[Word] = ["--paired", bench.data / "distant/a.fa", bench.data / "distant/b.fa", "--summary"]
    one, all_five = (bench.ours("align", *both, "--model", models).cpu for models in ("dayhoff", five))
    table("CPU s on distant", ["One model", "Five", "Ratio"], [[one, all_five, all_five / one]])


def pair_reports(bench: Bench) -> None:
    both: list[Word] = ["--paired", bench.data / "pairs/a.fa", bench.data / "pairs/b.fa", "--format", "tsv"]
    flags: dict[str, list[Word]] = {
        "--summary": ["--summary"],
        "--summary --pam-range auto": ["--summary", "--pam-range", "auto"],
        "The whole report": [],
        "The whole report, --pam-range auto": ["--pam-range", "auto"],
    }
    rounds = [[bench.ours("align", *both, *words, keep=False).cpu for words in flags.values()] for _ in range(5)]
    ratios = [statistics.median(seconds[k] / seconds[0] for seconds in rounds) for k in range(len(flags))]
    table("align on the real pairs, over the time of --summary", ["Report", "Time"], zip(flags, ratios))
    usage = bench.ours("posterior", "--model", "learned", bench.data / "long/simulated_10000.fa", "--format", "json")
    table("The learned model on 10,000 residues", ["CPU s", "MB"], [[usage.cpu, round(usage.megabytes)]])


def rna(bench: Bench) -> None:
    with open(bench.data / "bralibase/index.tsv") as file:
        index = list(csv.DictReader(file, delimiter="\t"))
    with open(bench.data / "bralibase/peers.tsv") as file:
        peer = {
            row["id"]: 100 * float(row["SP"])
            for row in csv.DictReader(file, delimiter="\t")
            if row["tool"] == "locarna_p"
        }

    def means(sp: list[float]) -> list[Word]:
        distant = [value for value, entry in zip(sp, index) if entry["bin"] == "<40"]
        return [f"{statistics.mean(part):.1f}" for part in (sp, sp[1::2], distant)]

    def row(name: str, *flags: Word) -> Row:
        sp, cpu = [], 0.0
        for entry in index:
            usage = bench.ours("rna", bench.data / f"bralibase/in/{entry['id']}.fa", *flags, "--format", "fasta")
            sp.append(bench.accuracy(bench.data / f"bralibase/ref/{entry['id']}.fa", usage.output)[0])
            cpu += usage.cpu
        return [name, *means(sp), 1000 * cpu / len(index)]

    turner = bench.data / "rna/rna_turner2004.par"
    table(
        "BRAliBase: SP, and CPU time with folding",
        ["Method", "All", "Even rows", "Below 40%", "ms a pair"],
        [
            row("Built-in energies"),
            row("Turner 2004", "--energies", turner),
            row("Built-in, with no band", "--band", 0),
            ["LocARNA-P, as recorded", *means([peer[entry["id"]] for entry in index]), "70 on another machine"],
        ],
    )


def growth(bench: Bench) -> None:
    def pair(length: int) -> Path:
        return bench.simulated("pair.fa", "--length", length, "--pam", 120)

    def rnas(length: int) -> Path:
        return bench.simulated("rna.fa", "--length", length, "--model", "k80", "--pam", 35)

    def many(count: int) -> list[Word]:
        a, b = read_fasta(bench.simulated("pair.fa", "--length", 60))
        return [bench.write("a.fa", [a] * count), bench.write("b.fa", [b] * count), "--paired", "--format", "json"]

    def experiment(cases: int) -> list[Word]:
        config = {
            "format": 1,
            "data": [{"simulate": {"length": 30}, "replicates": cases}],
            "methods": [{"engine": "optimal"}],
            "measures": ["sp"],
        }
        (bench.scratch / "config.json").write_text(json.dumps(config))
        return ["experiment", bench.scratch / "config.json", "--out", bench.scratch / f"experiment{cases}"]

    def score(rows: int) -> list[Word]:
        path = bench.scratch / "truth.fa"
        bench.ours("simulate", "--sequences", rows, "--insertion-rate", 0, "-o", path)
        return ["score", path, path]

    jobs: list[tuple[str, int, Callable[[int], list[Word]]]] = [
        ("align, residues", 1000, lambda n: ["align", pair(n)]),
        ("align, pairs", 10_000, lambda n: ["align", *many(n)]),
        ("optimal, residues", 5000, lambda n: ["optimal", pair(n)]),
        ("posterior, residues", 1000, lambda n: ["posterior", pair(n)]),
        ("sample, residues", 300, lambda n: ["sample", pair(n)]),
        ("sample, samples", 100_000, lambda n: ["sample", pair(150), "-n", n, "--format", "tsv"]),
        (
            "msa, residues of 10 sequences",
            300,
            lambda n: ["msa", bench.simulated("family.fa", "--length", n, "--sequences", 10)],
        ),
        ("fold, bases", 150, lambda n: ["fold", rnas(n)]),
        ("rna, bases", 40, lambda n: ["rna", rnas(n)]),
        ("rna, bases", 150, lambda n: ["rna", rnas(n)]),
        ("score, rows", 1000, score),
        ("simulate, sequences", 1000, lambda n: ["simulate", "--sequences", n, "--insertion-rate", 0]),
        ("experiment, cases", 10_000, experiment),
    ]

    def row(name: str, size: int, words: Callable[[int], list[Word]]) -> Row:
        runs = [bench.ours(*words(n), keep=False) for n in (size, 10 * size)]
        return [name, f"{size:,}", *(f"{run.cpu:.2f} s, {run.megabytes:.0f} MB" for run in runs)]

    table("Growth", ["Command", "Size", "At that size", "At ten times"], (row(*job) for job in jobs))


def main() -> None:
    tables = (
        engines,
        python,
        pair_reports,
        hard_pairs,
        *families.TABLES,
        *evidence.TABLES,
        *own_scores.TABLES,
        *scale.TABLES,
        rna,
        *rna_families.TABLES,
        growth,
    )
    parts = {part.__name__: part for part in tables}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data", help="the folder of benchmarks")
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument("--every", type=int, default=1, help="take only every so many of the RNA families")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.only:
            parts[name](Bench(arguments.data.resolve(), Path(scratch), arguments.every))


if __name__ == "__main__":
    main()
