#!/usr/bin/env python3
"""Measure speed, memory and accuracy beside the peers, and print the tables of docs/benchmarks.md."""

import argparse
import csv
import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OURS = ROOT / "build/robustalign"
Word = str | int | float | Path
Row = Sequence[Word]


@dataclass
class Usage:
    cpu: float
    wall: float
    megabytes: float
    output: Path

    def results(self) -> list[dict[str, object]]:
        return [json.loads(line) for line in self.output.read_text().splitlines()]


class Bench:
    def __init__(self, data: Path, scratch: Path) -> None:
        self.data = data
        self.scratch = scratch

    def measure(self, *words: Word, keep: bool = True) -> Usage:
        """GNU time is the parent, since a child of this script would start with the script's own peak memory."""
        output, figures = self.scratch / "output", self.scratch / "figures"
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        with open(output if keep else os.devnull, "w") as sink:
            done = subprocess.run(
                ["/usr/bin/time", "-qf", "%M", "-o", figures, *map(str, words)],
                stdin=subprocess.DEVNULL,
                stdout=sink,
                stderr=subprocess.PIPE,
                text=True,
            )
        after, wall = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter() - started
        if done.returncode not in (0, 3):
            raise RuntimeError(f"{words}: {done.stderr}")
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return Usage(cpu, wall, int(figures.read_text()) / 1024, output)

    def ours(self, *words: Word, keep: bool = True) -> Usage:
        threads = [] if "--threads" in words else ["--threads", "1"]
        return self.measure(OURS, *words, *threads, keep=keep)

    def write(self, name: str, sequences: Iterable[str]) -> Path:
        (self.scratch / name).write_text("".join(f">s{k}\n{letters}\n" for k, letters in enumerate(sequences)))
        return self.scratch / name

    def simulated(self, name: str, *flags: Word) -> Path:
        self.ours(
            "simulate", "--insertion-rate", 1e-4, "--deletion-rate", 1e-4, *flags, "--unaligned", self.scratch / name
        )
        return self.scratch / name

    def accuracy(self, reference: Path, test: Path) -> tuple[float, float]:
        result = json.loads(subprocess.check_output([OURS, "score", reference, test, "--format", "json"]))
        return 100 * result["sp"], 100 * result["tc"]

    def aligner(self, name: str, family: Path) -> Usage:
        written = self.scratch / "aligned.fa"
        commands: dict[str, list[Word]] = {
            "robustalign": [OURS, "msa", family, "--threads", 1],
            "--preset probalign": [OURS, "msa", family, "--threads", 1, "--preset", "probalign"],
            "Probalign": ["probalign", family],
            "MUSCLE": ["muscle", "-align", family, "-output", written, "-threads", 1],
            "MUSCLE -super5": ["muscle", "-super5", family, "-output", written, "-threads", 1],
            "MAFFT L-INS-i": ["mafft", "--localpair", "--maxiterate", 1000, "--quiet", family],
            "Kalign": ["kalign", "--nthreads", 1, "-i", family, "-o", written],
        }
        usage = self.measure(*commands[name])
        usage.output = written if written in commands[name] else usage.output
        return usage


def table(title: str, header: Row, rows: Iterable[Row]) -> None:
    print(f"\n{title}\n\n| {' | '.join(map(str, header))} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(f'{cell:.3g}' if isinstance(cell, float) else str(cell) for cell in row)} |", flush=True)


def read_fasta(path: Path) -> list[str]:
    return ["".join(record.splitlines()[1:]) for record in path.read_text().split(">")[1:]]


def engines(bench: Bench) -> None:
    found = json.loads(
        bench.measure(ROOT / "build/benchmarks", "--benchmark_format=json", bench.data).output.read_text()
    )
    units: dict[str, list[Word]] = {}
    for run in found["benchmarks"]:
        units.setdefault(run["name"].split("/")[0], []).append(run.get("units", "not here"))
    table("Time in units of the peer", ["Work", "AVX-512", "AVX2"], ([name, *row] for name, row in units.items()))


def hard_pairs(bench: Bench) -> None:
    a, b = read_fasta(bench.data / "pairs/a.fa"), read_fasta(bench.data / "pairs/b.fa")
    joined = [("", "")]
    for x, y in zip(a, b):
        joined[-1] = (joined[-1][0] + x, joined[-1][1] + y)
        if len(joined[-1][0]) >= 3000:
            joined.append(("", ""))

    def row(name: str, pairs: Iterable[Sequence[str]], pam_range: str) -> Row:
        runs = []
        for pair in pairs:
            usage = bench.ours("align", bench.write("pair.fa", pair), "--pam-range", pam_range, "--format", "json")
            runs.append((bool(usage.results()[0]["complete"]), usage.cpu, usage.megabytes))
        complete, seconds, megabytes = zip(*runs)
        return [name, pam_range, f"{sum(complete)} of {len(runs)}", max(seconds), round(max(megabytes))]

    cases = [
        (f"Simulated, {n:,} residues", [read_fasta(bench.data / f"long/simulated_{n}.fa")], "120:250")
        for n in (3000, 10000)
    ]
    cases += [
        ("Real pairs", [list(pair) for pair in zip(a, b)], "60:350"),
        ("Real pairs joined to 3,000", [list(pair) for pair in joined[:-1]], "120:250"),
    ]
    table(
        "Hard maximal sets, with default limits",
        ["Input", "Range", "Complete", "Most CPU s", "Most MB"],
        (row(*case) for case in cases),
    )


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


def families(bench: Bench) -> None:
    def row(name: str) -> Row:
        scores: dict[str, list[tuple[float, float]]] = {"BB11": [], "BB12": []}
        cpu = 0.0
        for family in sorted(bench.data.glob("balibase3/in/BB1*.fa")):
            usage = bench.aligner(name, family)
            cpu += usage.cpu
            scores[family.name[:4]].append(bench.accuracy(bench.data / "balibase3/ref" / family.name, usage.output))
        means = ["/".join(f"{statistics.mean(column):.1f}" for column in zip(*found)) for found in scores.values()]
        return [name, *means, cpu]

    names = ["robustalign", "--preset probalign", "Probalign", "MUSCLE", "MAFFT L-INS-i", "Kalign"]
    table("BAliBASE RV11 and RV12: SP/TC", ["Program", "RV11", "RV12", "CPU s"], map(row, names))


def threads(bench: Bench) -> None:
    def row(name: str, pattern: str) -> Row:
        walls = [
            [bench.ours("msa", family, "--threads", count).wall for count in (1, 2)]
            for family in sorted(bench.data.glob(f"balibase3/in/{pattern}.fa"))
        ]
        one, two = map(statistics.fmean, zip(*walls))
        return [name, one, two, one / two]

    table(
        "msa: mean wall seconds a family",
        ["Families", "One thread", "Two", "Speed-up"],
        [row("RV11 and RV12", "BB1*"), row("RV20", "BB2*")],
    )


def large_families(bench: Bench) -> None:
    def row(family: Path) -> Row:
        cells: list[Word] = [family.name.split(".")[0]]
        for name in ("robustalign", "Kalign", "MUSCLE -super5"):
            if name.startswith("MUSCLE") and cells[0] not in ("PF04908", "PF13365"):  # it takes hours on all
                cells.append("")
                continue
            usage = bench.aligner(name, family)
            sp, tc = bench.accuracy(family.parent.parent / "ref" / family.name, usage.output)
            cells.append(
                f"{sp:.1f}/{tc:.1f}, {usage.cpu:.1f} s"
                + (f", {usage.megabytes:.0f} MB" if name == "robustalign" else "")
            )
        return cells

    table(
        "About 1,000 sequences: SP/TC, CPU time",
        ["Family", "robustalign", "Kalign", "MUSCLE -super5"],
        map(row, sorted(bench.data.glob("balifam1000/in/*.fa"))),
    )
    sequences = read_fasta(bench.data / "balifam1000/in/PF13365.1000.fa")
    runs = (
        (count, bench.ours("msa", bench.write("part.fa", sequences[:count]))) for count in (100, 150, 200, 500, 1000)
    )
    table(
        "The first sequences of PF13365",
        ["Sequences", "CPU s", "MB"],
        ([n, run.cpu, round(run.megabytes)] for n, run in runs),
    )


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
    tables = (engines, pair_reports, hard_pairs, families, threads, large_families, rna, growth)
    parts = {part.__name__: part for part in tables}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data", help="the folder of benchmarks")
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.only:
            parts[name](Bench(arguments.data.resolve(), Path(scratch)))


if __name__ == "__main__":
    main()
