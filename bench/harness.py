"""Runs a program, and takes its time, its memory and its accuracy."""

import json
import os
import resource
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OURS = Path(os.environ.get("ROBUSTALIGN", ROOT / "build/robustalign"))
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
    def __init__(self, data: Path, scratch: Path, every: int = 1) -> None:
        self.data = data
        self.every = every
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
            "--codons": [OURS, "msa", family, "--threads", 1, "--codons"],
            "--structure": [OURS, "msa", family, "--threads", 1, "--structure"],
            "--preset probalign": [OURS, "msa", family, "--threads", 1, "--preset", "probalign"],
            "Probalign": ["probalign", family],
            "MUSCLE": ["muscle", "-align", family, "-output", written, "-threads", 1],
            "MUSCLE -super5": ["muscle", "-super5", family, "-output", written, "-threads", 1],
            "MAFFT L-INS-i": ["mafft", "--localpair", "--maxiterate", 1000, "--quiet", family],
            "MAFFT G-INS-i": ["mafft", "--globalpair", "--maxiterate", 1000, "--quiet", family],
            "MAFFT": ["mafft", "--quiet", family],
            "FAMSA": [ROOT / "build-bench/bin/python", "-B", ROOT / "bench/famsa.py", family],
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
