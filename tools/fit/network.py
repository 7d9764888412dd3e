"""The network and the two regimes that use it. ensemble/detail/learned/network.hpp is its twin."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from native import Codes, Doubles, Floats

LETTERS = 21  # the amino acids, and any other
CHANNELS = 64
FIRST_WIDTH = 7
WIDTH = 5
DILATIONS = (1, 2, 1, 3)
FEATURES = 30
# For each regime a residue has a bias, and what it adds to the weights after, before and short_skip.
REGIMES = 2
OUTPUTS = FEATURES + 4 * REGIMES
MARGIN = max(DILATIONS) * (WIDTH // 2)
# The last row is for the margins.
ONE_HOT = torch.eye(LETTERS + 1)[:, :LETTERS].contiguous()


@dataclass
class Terms:
    """Of one regime, for each residue of a batch. The log odds of a pair is rows[i] . columns[j]."""

    rows: Tensor
    columns: Tensor
    # Logarithms, in the order of ResidueWeights.
    weights: Tensor
    # Logarithms of touch and long_turn.
    turns: Tensor


class Batch:
    """Sequences in one line, with margins that no convolution reaches across."""

    def __init__(self, sequences: list[Codes], compositions: list[Floats]) -> None:
        starts = np.cumsum([0] + [len(codes) + MARGIN for codes in sequences])
        self.places = [slice(start, start + len(codes)) for start, codes in zip(starts, sequences)]
        self.codes = torch.full((starts[-1],), LETTERS)
        self.composition = torch.full((starts[-1], 20), 0.05)
        # From either end, and the sequence's length.
        self.distances = torch.zeros(starts[-1], 2)
        self.lengths = torch.ones(starts[-1], 1)
        for place, codes, composition in zip(self.places, sequences, compositions):
            self.codes[place] = torch.from_numpy(codes)
            self.composition[place] = torch.from_numpy(composition)
            self.distances[place, 0] = torch.arange(len(codes))
            self.distances[place, 1] = torch.arange(len(codes)).flip(0)
            self.lengths[place] = len(codes)


def log_flank_weights(shares: Tensor, log_ratio: Tensor, overhangs: Tensor, lengths: Tensor) -> Tensor:
    """`shares` has the logarithms of the chances of no overhang, of a short one, and of any, in its last index."""
    short = shares[..., 1] + torch.log(-torch.expm1(log_ratio)) + (overhangs - 1) * log_ratio
    return torch.logaddexp(torch.where(overhangs == 0, shares[..., 0], short), shares[..., 2] - torch.log(lengths))


class Regime(nn.Module):
    def __init__(self, odds: Doubles, short_open: float, background: Floats) -> None:
        super().__init__()
        self.background = torch.from_numpy(background)
        self.halves = nn.Parameter(torch.from_numpy(np.log(odds)).float() / 2 - 0.04)
        self.gains = nn.Parameter(torch.where(torch.arange(FEATURES) < 26, 1.0, -1.0))
        # Logarithms: short_open, short_skip, long_open, minus that of long_skip, touch, long_turn.
        self.gaps = nn.Parameter(torch.tensor([short_open, -0.35, -8.5, math.log(0.02), -0.5, -3.0]))
        self.flank_shares = nn.Parameter(torch.tensor([-1.2, -0.7, -1.5]))
        self.flank_decay = nn.Parameter(torch.tensor(-1.5))
        self.composition_power = nn.Parameter(torch.tensor(0.5))

    @staticmethod
    def read_first(path: Path, background: Floats) -> "Regime":
        """The first regime of a file that export.py wrote."""
        lines = path.read_text().partition("# regime 1:")[2].splitlines()[1:]
        numbers = torch.tensor([float(word) for line in lines for word in line.partition("#")[0].split()])
        _, gaps, shares, ratio, power, table, gains = numbers[: 412 + FEATURES].split([1, 6, 3, 1, 1, 400, FEATURES])
        gaps[3] = torch.log(-gaps[3])
        regime = Regime(np.ones((20, 20)), 0, background)
        values = {"halves": table.view(20, 20) / 2, "gains": gains, "gaps": gaps, "flank_shares": shares}
        regime.load_state_dict({**values, "flank_decay": torch.log(-ratio[0]), "composition_power": power[0]})
        return regime

    def table(self) -> Tensor:
        return self.halves + self.halves.T

    def log_gaps(self) -> Tensor:
        return torch.cat([self.gaps[:3], -torch.exp(self.gaps[3:4]), self.gaps[4:]])

    def log_flank_ratio(self) -> Tensor:
        return -torch.exp(self.flank_decay)

    def forward(self, batch: Batch, features: Tensor, own: Tensor) -> Terms:
        letters = ONE_HOT[batch.codes.clamp(max=19), :20]
        scores = letters @ self.table()
        odds = torch.exp(scores)
        excess = torch.log((odds * batch.composition).sum(1) / (odds @ self.background))
        bias = (own[:, 0] - self.composition_power * excess)[:, None]
        ones = torch.ones_like(bias)
        gaps = self.log_gaps()
        # A weight of 1 or more for each skipped residue would let a gap grow for ever.
        short_skip = -torch.exp(torch.log(-gaps[1]) + own[:, 3:4])
        flanks = log_flank_weights(self.flank_shares, self.log_flank_ratio(), batch.distances, batch.lengths)
        return Terms(
            torch.cat([features * self.gains, bias, ones, scores], 1),
            torch.cat([features, ones, bias, letters], 1),
            torch.cat([own[:, 1:3], ones * gaps[0], short_skip, ones * gaps[2], ones * gaps[3], flanks], 1),
            gaps[4:],
        )


class Convolution(nn.Module):
    """Over rows, as one matrix product for each place of the window: twice as fast as Conv1d on one core."""

    def __init__(self, inputs: int, width: int, dilation: int, spread: float, channels: int = CHANNELS) -> None:
        super().__init__()
        self.dilation = dilation
        # [place, input, channel]
        self.weight = nn.Parameter(torch.randn(width, inputs, channels) * spread)
        self.bias = nn.Parameter(torch.zeros(channels))

    def forward(self, rows: Tensor) -> Tensor:
        sums: Tensor = _Convolve.apply(rows, self.weight, self.dilation)
        return sums + self.bias


class _Convolve(torch.autograd.Function):
    @staticmethod
    def _windows(length: int, width: int, dilation: int) -> list[tuple[slice, slice]]:
        """For each place, the rows that are written and those that are read."""
        shifts = [(place - width // 2) * dilation for place in range(width)]
        return [(slice(max(0, -by), length - max(0, by)), slice(max(0, by), length - max(0, -by))) for by in shifts]

    @staticmethod
    def forward(ctx: Any, rows: Tensor, weight: Tensor, dilation: int) -> Tensor:
        ctx.save_for_backward(rows, weight)
        ctx.windows = _Convolve._windows(len(rows), len(weight), dilation)
        sums = torch.zeros(len(rows), weight.shape[2])
        for (written, read), matrix in zip(ctx.windows, weight):
            sums[written].addmm_(rows[read], matrix)
        return sums

    @staticmethod
    def backward(ctx: Any, by_sums: Tensor) -> tuple[Tensor | None, Tensor, None]:
        rows, weight = ctx.saved_tensors
        by_weight = torch.stack([rows[read].T @ by_sums[written] for written, read in ctx.windows])
        if not ctx.needs_input_grad[0]:
            return None, by_weight, None
        by_rows = torch.zeros_like(rows)
        for (written, read), matrix in zip(ctx.windows, weight):
            by_rows[read].addmm_(by_sums[written], matrix.T)
        return by_rows, by_weight, None


class Model(nn.Module):
    def __init__(self, tables: list[Doubles], background: Floats) -> None:
        super().__init__()
        self.convolutions = [
            Convolution(LETTERS, FIRST_WIDTH, 1, 0.2),
            *(Convolution(CHANNELS, WIDTH, dilation, 0.03) for dilation in DILATIONS),
        ]
        self.mix = nn.Parameter(torch.randn(CHANNELS, CHANNELS) * 0.07)
        self.own_letter = nn.Parameter(torch.randn(LETTERS, CHANNELS) * 0.3)
        self.last = nn.Parameter(torch.randn(CHANNELS, OUTPUTS) * 0.05)
        self.regimes = [Regime(odds, short_open, background) for odds, short_open in zip(tables, (-3.6, -4.6))]
        self.parts = nn.ModuleList([*self.convolutions, *self.regimes])

    def matrices(self) -> list[Tensor]:
        """Those between hidden layers."""
        return [self.mix, *(layer.weight for layer in self.convolutions[1:])]

    def outputs(self, batch: Batch, seen: Tensor) -> Tensor:
        """The convolutions read `seen`, which in training is the batch's codes with noise."""
        inside = (batch.codes < LETTERS).float()[:, None]
        state = self.convolutions[0](ONE_HOT[seen])
        for layer in self.convolutions[1:]:
            state = state + layer(torch.relu(state) * inside)
        return torch.relu(state @ self.mix + ONE_HOT[batch.codes] @ self.own_letter) @ self.last

    def forward(self, batch: Batch, seen: Tensor) -> list[Terms]:
        outputs = self.outputs(batch, seen)
        return [
            regime(batch, outputs[:, :FEATURES], outputs[:, FEATURES + 4 * k : FEATURES + 4 * k + 4])
            for k, regime in enumerate(self.regimes)
        ]
