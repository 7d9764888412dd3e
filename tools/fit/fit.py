"""Fits the learned pair model, and writes matrices/learned_*.dat. `./dev fit` runs it."""

import argparse
import copy
import ctypes
import dataclasses
import math
from pathlib import Path

import numpy as np
import torch

from examples import Examples, read_references
from export import write_network, write_tables
from native import Native
from network import Model
from program import Program, frequencies_of
from tables import fit_nucleotide_tables, fit_protein_tables
from training import PHASES, train
from validation import Validation

ROOT = Path(__file__).resolve().parents[2]
# The share of related proteins that the regimes with no network expect.
TABLES_PRIOR = 0.25
# LearnedWeights::table_handicap. Tables lead the network by less on held-out real pairs, and by more on simulated ones.
TABLES_HANDICAP = 0.1
# The mean of two networks is too unsure, and stops short of a domain's ends. These are chosen on scop40. A greater
# bonus aligns whole domains better still, and runs on with too much confidence where two proteins share only one.
SHARPENING = 1.03
PAIR_BONUS = 0.022


def keep_freed_memory() -> None:
    """Without this glibc gives each large array fresh pages, which takes a fifth of the time."""
    trim_threshold, mmap_threshold = -1, -3
    for setting, size in ((trim_threshold, 1 << 30), (mmap_threshold, 1 << 25)):
        ctypes.CDLL(None).mallopt(setting, size)


def fit_network(arguments: argparse.Namespace, program: Program) -> None:
    torch.manual_seed(1)
    native = Native(arguments.build)
    odds = program.odds("gonnet", 100)
    background = frequencies_of(odds).astype(np.float32)
    references = read_references(arguments.data, arguments.without_balibase)
    model = Model([program.odds("gonnet", 220), program.odds("gonnet", 120)], background)
    fitted = [reference for reference in references if not (arguments.hold_out and reference.held_out())]
    ends = []
    for phase in PHASES:
        examples = Examples(fitted, background.astype(np.float64), phase.seed, phase.both_flanked)
        settings = dataclasses.replace(phase, steps=round(phase.steps * arguments.share))
        train(model, examples, native, background, odds * background, settings)
        ends.append(copy.deepcopy(model.state_dict()))
    model.load_state_dict({name: torch.stack([end[name] for end in ends]).mean(0) for name in ends[0]})
    model.sharpen(SHARPENING, PAIR_BONUS)
    if arguments.hold_out:
        Validation([reference for reference in references if reference.held_out()], native, background).report(model)
    write_network(arguments.out / "learned_network.dat", model)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev fit", description=__doc__)
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data", help="holds scop40 and rfam-tune")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="holds the program and the gradient")
    parser.add_argument("--out", type=Path, default=ROOT / "matrices")
    parser.add_argument("--only", choices=["network", "tables"])
    parser.add_argument("--share", type=float, default=1, help="of the steps, for a quick trial")
    parser.add_argument("--hold-out", action="store_true", help="leave out a fifth of the folds, and report on them")
    parser.add_argument("--without-balibase", action="store_true", help="leave out the relatives of BAliBASE")
    arguments = parser.parse_args()
    keep_freed_memory()
    torch.set_num_threads(1)  # so that the sums run in one order
    torch.set_flush_denormal(True)
    program = Program(arguments.build)
    if arguments.only != "network":
        background = frequencies_of(program.odds("gonnet", 100))
        write_tables(
            arguments.out / "learned_protein.dat",
            fit_protein_tables(program, background),
            math.log(TABLES_PRIOR),
            TABLES_HANDICAP,
        )
        write_tables(arguments.out / "learned_nucleotide.dat", fit_nucleotide_tables(program, arguments.data))
    if arguments.only != "tables":
        fit_network(arguments, program)


if __name__ == "__main__":
    main()
