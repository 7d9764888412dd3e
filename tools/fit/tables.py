"""Fits the regimes that have no network: a mixture of proper probability models, by maximum likelihood.

A true alignment is one path, so its likelihood follows from counts, with no sum over alignments.
"""

import math
import re
from dataclasses import dataclass
from typing import Callable

import numpy as np
import torch
from torch import Tensor, nn

from native import Doubles, Native, Rows
from network import log_flank_weights
from program import AMINO_ACIDS, BASES, Program, encode, fasta_rows
from request import Request

PROTEIN_MODELS = ("dayhoff", "dayhoff", "jtt", "wag", "lg", "gonnet")
PAIRS = 4000  # simulated, for each alphabet
STEPS = 400
# The chance of each event in a pair. The other kinds are held out of the fit.
EVENTS = {"fragment": 0.12, "insertion": 0.1, "flank": 0.14, "other-ends": 0.04, "exons": 0.08, "replacement": 0.04}
# A distance in PAM, and gaps for each residue and PAM.
Cell = tuple[float, float]


@dataclass
class TruePath:
    """What the likelihood of an alignment depends on."""

    substitutions: Doubles
    # The residues of a and of b that are skipped between two pairs, where any are.
    gaps: list[tuple[int, int]]
    # Before and after the pairs in a, then in b.
    overhangs: list[int]
    lengths: list[int]


def path_of(rows: Rows, letters: str) -> TruePath | None:
    a, b = (encode(row, letters) for row in rows)
    in_a, in_b = (np.array([letter != "-" for letter in row]) for row in rows)
    i, j = (np.cumsum(own)[in_a & in_b] - 1 for own in (in_a, in_b))
    if len(i) < 20:
        return None
    counts = np.zeros((len(letters) + 1,) * 2)
    np.add.at(counts, (a[i], b[j]), 1)
    gaps = [(k, n) for k, n in zip(np.diff(i) - 1, np.diff(j) - 1) if k + n > 0]
    return TruePath(
        counts[:-1, :-1], gaps, [i[0], len(a) - 1 - i[-1], j[0], len(b) - 1 - j[-1]], [len(a), len(a), len(b), len(b)]
    )


def as_users_bring(rows: Rows, letters: str, native: Native, random: np.random.Generator) -> Rows:
    events = [event for event, chance in EVENTS.items() if random.random() < chance]
    return native.after_events(rows, events, random, is_protein=letters != BASES)


def simulated_pairs(
    program: Program, native: Native, letters: str, count: int, random: np.random.Generator
) -> list[Rows]:
    def log_uniform(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    pairs = []
    for seed in range(1, count + 1):
        model: dict[str, object] = {"model": random.choice(PROTEIN_MODELS)}
        if letters == BASES:
            model = {"model": "k80", "kappa": log_uniform(1, 6)}
        rate = log_uniform(5e-5, 9e-4) if random.random() < 0.7 else 5e-4
        distance = (
            log_uniform(1, 25) if random.random() < 0.25 else random.uniform(20, 110 if letters == BASES else 170)
        )
        rows = program.simulate(
            **model,
            pam=distance,
            length=int(log_uniform(100, 600)),
            seed=10**6 + seed,
            insertion_rate=rate,
            deletion_rate=rate,
            indel_length=log_uniform(1.8, 5),
        )
        pairs.append(as_users_bring((rows[0], rows[1]), letters, native, random))
    return pairs


def rfam_pairs(request: Request, native: Native, random: np.random.Generator) -> list[Rows]:
    pairs = []
    paths = sorted((request.data / "rfam-tune/ref").iterdir())
    for path in paths[: request.share_of(len(paths))]:
        rows = [re.sub(r"[.~_]", "-", row) for row in fasta_rows(path.read_text())]
        for _ in range(min(4, len(rows) - 1)):
            x, y = random.choice(len(rows), 2, replace=False)
            pairs.append(as_users_bring((rows[x].upper(), rows[y].upper()), BASES, native, random))
    return pairs


class TableRegimes(nn.Module):
    """Starts with a regime at each distance and rate of gaps of the grid. Protein tables stay as they are."""

    def __init__(
        self, grid: list[Cell], starts: list[Cell], odds_at: Callable[[float], Doubles], background: Doubles
    ) -> None:
        super().__init__()
        odds = [odds_at(distance) for distance, _ in grid]
        self._wanted_starts = [(torch.from_numpy(odds_at(t)), t * rate) for t, rate in starts]
        self.background = torch.from_numpy(background)
        self.halves = nn.Parameter(torch.from_numpy(np.log(odds)) / 2, requires_grad=len(background) == len(BASES))
        self.short = nn.Parameter(torch.tensor([[math.log(t * rate / 4), 0.6] for t, rate in grid]).double())
        self.touch = nn.Parameter(torch.zeros(len(odds)).double())
        self.long_open = nn.Parameter(torch.full((len(odds),), -12.0).double())
        self.long_turn = nn.Parameter(torch.full((len(odds),), -4.0).double())
        self.long_skip = nn.Parameter(torch.tensor(4.5).double())
        self.flank_shares = nn.Parameter(torch.zeros(len(odds), 3).double())
        self.flank_ratio = nn.Parameter(torch.tensor(1.0).double())
        self.priors = nn.Parameter(torch.zeros(len(odds)).double())

    def log_gaps(self) -> Tensor:
        """short_open, short_skip, long_open, long_skip, touch and long_turn, for each regime."""
        long_skip = nn.functional.logsigmoid(self.long_skip).expand(len(self.touch))
        short_skip = nn.functional.logsigmoid(self.short[:, 1])
        return torch.stack([self.short[:, 0], short_skip, self.long_open, long_skip, self.touch, self.long_turn], 1)

    def tables(self) -> Tensor:
        """Log odds against two independent residues, less the logarithm of the weight of all ways to the next pair."""
        scores = self.halves + self.halves.transpose(1, 2)
        if len(self.background) == len(BASES):
            # Only identity, transition and transversion count, which favours no composition and no strand.
            kinds = torch.arange(4)[:, None].bitwise_xor(torch.arange(4))
            scores = torch.stack([scores[:, 0, 0], scores[:, 0, 1], scores[:, 0, 2], scores[:, 0, 1]], 1)[:, kinds]
        short_open, short_skip, long_open, long_skip, touch, long_turn = self.log_gaps().exp().T
        long_lengths = long_skip / (1 - long_skip)
        short, long = short_open * short_skip / (1 - short_skip), long_open * long_lengths
        any_gap = 2 * (short + long) + touch * short * (short + 2 * long) + long * long_turn * long_lengths
        total = (scores.exp() @ self.background @ self.background) * (1 + any_gap)
        return scores - total.log()[:, None, None]

    def log_gap_weights(self, skipped: Tensor) -> Tensor:
        """For each regime, in the last index. `skipped` has a row for each gap, with the residues of a and of b."""
        short_open, short_skip, long_open, long_skip, touch, long_turn = self.log_gaps().T
        short, long = short_open + skipped[..., None] * short_skip, long_open + skipped[..., None] * long_skip
        of_one = (torch.logaddexp(short, long) * (skipped[..., None] > 0)).sum(1)
        touching = [short[:, 0] + short[:, 1], short[:, 0] + long[:, 1], long[:, 0] + short[:, 1]]
        of_both = torch.logaddexp(touch + torch.stack(touching).logsumexp(0), long.sum(1) + long_turn - long_open)
        return torch.where((skipped > 0).all(1)[:, None], of_both, of_one)

    @torch.no_grad()
    def starts(self) -> list[int]:
        """The regimes that best explain the cells that are to run first. The fit moves them far from their own."""
        short_open, short_skip = self.log_gaps().exp().T[:2]
        log_gap = (short_open * short_skip / (1 - short_skip)).log()
        chances = torch.outer(self.background, self.background)
        return [
            int(((chances * odds * self.tables()).sum((1, 2)) + 2 * gaps * log_gap).argmax())
            for odds, gaps in self._wanted_starts
        ]

    def log_flanks(self) -> tuple[Tensor, Tensor]:
        return self.flank_shares.log_softmax(1), nn.functional.logsigmoid(self.flank_ratio)

    def fit(self, paths: list[TruePath], steps: int) -> None:
        counts = torch.from_numpy(np.array([path.substitutions for path in paths])).flatten(1)
        # Gaps of the same lengths are worked out once.
        kinds, kind_of = np.unique([gap for path in paths for gap in path.gaps], axis=0, return_inverse=True)
        path_of_gap = np.repeat(np.arange(len(paths)), [len(path.gaps) for path in paths])
        gap_counts = np.zeros((len(paths), len(kinds)))
        np.add.at(gap_counts, (path_of_gap, kind_of.ravel()), 1)
        overhangs = torch.tensor([path.overhangs for path in paths])[..., None]
        lengths = torch.tensor([path.lengths for path in paths])[..., None]
        optimiser = torch.optim.Adam(self.parameters())
        for step in range(steps):
            by_regime = (
                counts @ self.tables().flatten(1).T
                + self.priors.log_softmax(0)
                + torch.from_numpy(gap_counts) @ self.log_gap_weights(torch.from_numpy(kinds))
                + log_flank_weights(*self.log_flanks(), overhangs, lengths).sum(1)
            )
            optimiser.param_groups[0]["lr"] = 0.05 * (1 - step / steps)
            optimiser.zero_grad()
            # The pull towards common values keeps a regime with few examples from ruling out what they lack.
            spreads = self.long_open.var() + self.touch.var() + self.long_turn.var()
            pull = (spreads + self.flank_shares.log_softmax(1).var(0).sum()) * 100
            torch.autograd.backward(pull - by_regime.logsumexp(1).sum())
            optimiser.step()


def fit_protein_tables(program: Program, background: Doubles, request: Request) -> TableRegimes:
    random = np.random.default_rng(1)
    grid: list[Cell] = [
        (distance, rate)
        for distance in (6, 25, 55, 90, 140)
        for rate in (1.5e-4, 4e-4, 1e-3)
        if (distance, rate) not in ((6, 4e-4), (25, 4e-4))
    ]
    # The mean of the built-in models, since users' proteins follow none of them.
    regimes = TableRegimes(
        grid,
        [(25, 1.5e-4)],
        lambda t: np.mean([program.odds(model, t) for model in PROTEIN_MODELS], axis=0),
        background,
    )
    pairs = simulated_pairs(program, Native(request), AMINO_ACIDS, request.share_of(PAIRS), random)
    regimes.fit([path for rows in pairs if (path := path_of(rows, AMINO_ACIDS))], request.share_of(STEPS))
    return regimes


def fit_nucleotide_tables(program: Program, request: Request) -> TableRegimes:
    random = np.random.default_rng(2)
    grid: list[Cell] = [
        (distance, rate)
        for distance in (3, 12, 25, 42, 65, 95)
        for rate in (1.5e-4, 5e-4, 1.2e-3)
        if (distance, rate) not in ((3, 5e-4), (12, 5e-4))
    ]
    regimes = TableRegimes(
        grid, [(65, 5e-4), (12, 1.5e-4), (95, 5e-4)], lambda t: program.odds("k80", t)[:4, :4], np.full(4, 0.25)
    )
    native = Native(request)
    pairs = simulated_pairs(program, native, BASES, request.share_of(PAIRS), random)
    pairs += rfam_pairs(request, native, random)
    regimes.fit([path for rows in pairs if (path := path_of(rows, BASES))], request.share_of(STEPS))
    return regimes
