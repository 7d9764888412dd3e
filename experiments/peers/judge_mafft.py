#!/usr/bin/env python3
"""Prints MAFFT's alignment, and writes the score that a peer gives each of its columns.

judge_mafft.py tcs|muscle SEQUENCES SCORES
"""

import itertools
import os
import re
import subprocess
import sys
from pathlib import Path

Rows = dict[str, str]


def rows_of(fasta: str) -> Rows:
    records = (record.split() for record in fasta.split(">")[1:])
    return {name: "".join(lines) for name, *lines in records}


def by_tcs(aligned: Path) -> list[float]:
    """TCS gives each pair of residues a score from 0 to 1; a column has their mean."""
    folder = aligned.parent
    scratch = {name: str(folder) for name in ("HOME", "TMP_4_TCOFFEE", "DIR_4_TCOFFEE", "CACHE_4_TCOFFEE")}
    command = ["t_coffee", "-infile", aligned.name, "-evaluate", "-output", "sp_ascii", "-outfile", "tcs", "-n_core=1"]
    subprocess.run(command, cwd=folder, env=os.environ | scratch, check=True, capture_output=True)
    scores: list[list[float]] = [[] for _ in next(iter(rows_of(aligned.read_text()).values()))]
    for column, score in re.findall(r"^(\d+)\s+\d+\s+\d+\s+([\d.]+)\s*$", (folder / "tcs").read_text(), re.M):
        scores[int(column) - 1].append(float(score))
    return [min(1.0, sum(found) / max(1, len(found))) for found in scores]


def by_muscle(aligned: Path, sequences: Path) -> list[float]:
    """The share of a column's pairs that the alignments of a stratified ensemble have."""
    path = aligned.parent / "ensemble.efa"
    command = ["muscle", "-align", str(sequences), "-stratified", "-output", str(path), "-threads", "1"]
    subprocess.run(command, check=True, capture_output=True)
    ensemble = [
        {name: [k for k, letter in enumerate(row) if letter != "-"] for name, row in rows_of(text).items()}
        for text in path.read_text().split("<")[1:]
    ]
    rows = rows_of(aligned.read_text())
    positions = {name: itertools.count() for name in rows}
    scores = []
    for column in zip(*rows.values()):
        residues = [(name, next(positions[name])) for name, letter in zip(rows, column) if letter != "-"]
        same = [
            other[a][i] == other[b][j] for (a, i), (b, j) in itertools.combinations(residues, 2) for other in ensemble
        ]
        scores.append(sum(same) / max(1, len(same)))
    return scores


def main() -> None:
    peer, sequences, scores = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    aligned = scores.parent / "mafft.fa"
    aligned.write_bytes(subprocess.check_output(["mafft", "--quiet", sequences]))
    found = by_tcs(aligned) if peer == "tcs" else by_muscle(aligned, sequences)
    scores.write_text(" ".join(map(str, found)))
    print(aligned.read_text())


if __name__ == "__main__":
    main()
