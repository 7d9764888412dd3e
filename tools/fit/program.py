"""Rate models and simulated pairs, from the built program."""

import json
import subprocess
from pathlib import Path

import numpy as np

from native import Codes, Doubles

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
BASES = "ACGT"


def encode(row: str, letters: str) -> Codes:
    """Without gaps. Any other letter has the code len(letters)."""
    plain = row.upper().replace("-", "").replace("U", "T" if letters == BASES else "C")
    return np.array([letters.find(letter) % (len(letters) + 1) for letter in plain], np.uint8)


def fasta_records(text: str) -> list[tuple[str, str]]:
    return [(name, "".join(lines)) for record in text.split(">")[1:] for name, *lines in [record.splitlines()]]


def fasta_rows(text: str) -> list[str]:
    return [row for _, row in fasta_records(text)]


class Program:
    def __init__(self, build: Path) -> None:
        self._path = build / "robustalign"

    def _run(self, *arguments: object) -> str:
        return subprocess.check_output([self._path, *map(str, arguments), "--quiet"], text=True)

    def odds(self, model: str, distance: float) -> Doubles:
        """P_t(a, b) / frequency(b), over the amino acids."""
        scores = json.loads(self._run("matrix", "--model", model, "--pam", distance, "--format", "json"))["scores"]
        return 10 ** (np.array(scores)[:20, :20] / 10)

    def simulate(self, **options: object) -> list[str]:
        flags = [word for name, value in options.items() for word in ("--" + name.replace("_", "-"), value)]
        return fasta_rows(self._run("simulate", *flags))


def frequencies_of(odds: Doubles) -> Doubles:
    """Each row of a model's odds has the mean 1."""
    return np.linalg.solve(odds, np.ones(len(odds))).astype(np.float64)
