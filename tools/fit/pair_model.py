"""The parts of the fit that need PyTorch. Each returns the text of its file, without the header."""

import copy
import ctypes
import dataclasses
import math

import numpy as np
import torch

from examples import Examples, read_references
from export import network_text, tables_text
from native import Native
from network import Model
from profile_fit import fit_profiles
from program import Program, frequencies_of
from request import Request
from shape_fit import fit_shapes
from tables import fit_nucleotide_tables, fit_protein_tables
from training import PHASES, Training, add_gradients, batch_of, with_noise
from validation import Validation

# The share of related proteins that the regimes with no network expect.
TABLES_PRIOR = 0.25
# LearnedWeights::table_handicap. Tables lead the network by less on held-out real pairs, and by more on simulated ones.
TABLES_HANDICAP = 0.1


def keep_freed_memory() -> None:
    """Without this glibc gives each large array fresh pages, which takes a fifth of the time."""
    trim_threshold, mmap_threshold = -1, -3
    for setting, size in ((trim_threshold, 1 << 30), (mmap_threshold, 1 << 25)):
        ctypes.CDLL(None).mallopt(setting, size)


def fit_network(request: Request, program: Program) -> str:
    torch.manual_seed(1)
    native = Native(request)
    odds = program.odds("gonnet", 100)
    background = frequencies_of(odds).astype(np.float32)
    references = read_references(request.data, request.without_balibase)
    model = Model([program.odds("gonnet", 220), program.odds("gonnet", 120)], background)
    fitted = [reference for reference in references if not (request.hold_out and reference.held_out())]
    ends = []
    for number, phase in enumerate(PHASES):
        examples = Examples(fitted, native, phase.mix, phase.seed)
        settings = dataclasses.replace(phase, steps=request.share_of(phase.steps))

        def add_batch() -> None:
            drawn = [examples.draw() for _ in range(settings.batch)]
            batch = batch_of(drawn, native, background)
            seen = with_noise(batch, odds * background, settings.noise)
            add_gradients(model(batch, seen), batch, drawn, native, settings)

        checkpoint = request.progress / f"phase-{number + 1}.pt"
        Training(model, model.matrices(), examples.random, settings, checkpoint).run(add_batch)
        ends.append(copy.deepcopy(model.state_dict()))
    model.load_state_dict({name: torch.stack([end[name] for end in ends]).mean(0) for name in ends[0]})
    if request.hold_out:
        Validation([reference for reference in references if reference.held_out()], native, background).report(model)
    return network_text(model)


def fit(name: str, request: Request) -> str:
    keep_freed_memory()
    torch.set_num_threads(1)  # so that the sums run in one order
    torch.set_flush_denormal(True)
    program = Program(request.build)
    if name == "learned_network":
        return fit_network(request, program)
    if name == "learned_shapes":
        return fit_shapes(request, program)
    if name == "learned_profiles":
        return fit_profiles(request, program)
    if name == "learned_nucleotide":
        return tables_text(fit_nucleotide_tables(program, request))
    regimes = fit_protein_tables(program, frequencies_of(program.odds("gonnet", 100)), request)
    return tables_text(regimes, math.log(TABLES_PRIOR), TABLES_HANDICAP)
