"""Fits the learned model's use of coordinates, in four stages.

1. The network that reads each chain alone, and the regime of the first sum.
2. The regime of the later sums, and the network that reads the two chains superposed.
3. The power to which the last sum is raised. Half of the references are TM-align's, which a superposition
   predicts better than it does curated ones. Without this the model would be too sure.
4. The odds of being related.
"""

import copy
import dataclasses
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from cell_network import CellNetwork, Summed, summed
from export import shape_text
from native import Doubles, Native
from native_evidence import OVERLAY_INPUTS, NativeEvidence
from network import FEATURES, Terms
from program import Program, frequencies_of
from request import Request
from shape_examples import Groups, ShapedExample, ShapedReference, ShapeExamples, ShapeMix, read_curated, read_scop
from shape_network import ShapeBatch, ShapeModel
from training import Settings, Training, add_gradients, with_noise
from validation import most_accurate

FIRST = Settings(7000, batch=10, noise=0.5, related_weight=1, stranger_weight=4)
FIRST_MIX = ShapeMix(hinge=0.06)
LATER = Settings(2500, batch=5, rate=0.05, related_weight=0.5, stranger_weight=1, seed=2)
LATER_MIX = ShapeMix(strangers=0.05, curated=0.5, hinge=0.15)
# As tuning::kOverlays.
OVERLAYS = 2
POWERS = (1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7)
POWER_EXAMPLES = 600
ODDS_EXAMPLES = 5000


class LaterSums(nn.Module):
    """It starts as the first sum, and reads the same features."""

    def __init__(self, first: ShapeModel) -> None:
        super().__init__()
        self.regime = copy.deepcopy(first.regime)
        self.own = nn.Parameter(first.last.detach()[:, FEATURES:].clone())
        self.cells = CellNetwork(OVERLAY_INPUTS)


class ShapeFit:
    def __init__(self, request: Request, program: Program) -> None:
        torch.manual_seed(1)
        self._request = request
        self._native, self._evidence = Native(request), NativeEvidence(request)
        self._odds = program.odds("gonnet", 100)
        self._background = frequencies_of(self._odds).astype(np.float32)
        self._scop = read_scop(request.data, request.without_balibase)
        self._curated = read_curated(request.data, "homstrad") + read_curated(request.data, "sabre")
        self.first = ShapeModel(program.odds("gonnet", 350), self._background)
        self.later = LaterSums(self.first)
        self.last_power = 1.0

    def _is_held_out(self, reference: ShapedReference) -> bool:
        return self._request.hold_out and reference.held_out()

    def _examples(self, mix: ShapeMix, seed: int) -> ShapeExamples:
        scop, curated = ([each for each in own if not self._is_held_out(each)] for own in (self._scop, self._curated))
        return ShapeExamples(scop, curated, mix, seed)

    def _batch_of(self, examples: Sequence[ShapedExample]) -> ShapeBatch:
        sides = [side for example in examples for side in (example.a, example.b)]
        return ShapeBatch(
            [side.codes for side in sides],
            [self._native.composition(side.codes, self._background) for side in sides],
            [self._evidence.shape_inputs(side.trace) for side in sides],
        )

    def fit_first_sum(self) -> None:
        examples = self._examples(FIRST_MIX, FIRST.seed)
        settings = dataclasses.replace(FIRST, steps=self._request.share_of(FIRST.steps))

        def add_batch() -> None:
            drawn = [examples.draw() for _ in range(settings.batch)]
            batch = self._batch_of(drawn)
            hidden = self.first.hidden(batch, with_noise(batch, self._odds * self._background, settings.noise))
            add_gradients([self.first.terms(batch, hidden)], batch, drawn, self._native, settings)

        checkpoint = self._request.progress / "first-sum.pt"
        Training(self.first, self.first.matrices(), examples.random, settings, checkpoint).run(add_batch)
        self.later = LaterSums(self.first)

    def sums(self, example: ShapedExample, settings: Settings | None = None) -> tuple[list[Summed], Doubles]:
        """The first sum and the later ones, with losses if there are settings; and the terms of the odds."""
        batch = self._batch_of([example])
        with torch.no_grad():
            hidden = self.first.hidden(batch, batch.codes)
            features = hidden @ self.first.last[:, :FEATURES]
            sums = [summed(self._native, self.first.terms(batch, hidden), batch.places)]
        terms: Terms = self.later.regime(batch, features, hidden @ self.later.own)
        by_letters = self._evidence.by_letters(example.a.codes, example.b.codes)[1]
        identical = example.a.codes[:, None] == example.b.codes
        for turn in range(OVERLAYS):
            likely = np.nan_to_num(sums[-1].probabilities)
            identity = float(likely[identical].sum() / (likely.sum() + 1))
            overlay = self._evidence.overlay(example.a.trace, example.b.trace, likely, identity, by_letters)
            power = self.last_power if turn + 1 == OVERLAYS else 1
            raised = Terms(power * terms.rows, terms.columns, power * terms.weights, power * terms.turns)
            wanted = None if settings is None else (example, settings)
            sums.append(summed(self._native, raised, batch.places, power * self.later.cells(overlay.cells), wanted))
        # As in by_superposed_shapes().
        of_sums = [term for each in (sums[0], sums[-1]) for term in (each.log_z, np.arcsinh(each.log_z / 3))]
        share = overlay.fitted[0] / min(identical.shape)
        return sums, np.array([1, *of_sums, sums[-1].probabilities.sum(), *overlay.fitted, share])

    def fit_later_sums(self) -> None:
        examples = self._examples(LATER_MIX, LATER.seed)
        settings = dataclasses.replace(LATER, steps=self._request.share_of(LATER.steps))

        def add_batch() -> None:
            for _ in range(settings.batch):
                losses = [each.loss for each in self.sums(examples.draw(), settings)[0] if each.loss is not None]
                torch.autograd.backward(torch.stack(losses).sum())

        Training(self.later, [], examples.random, settings, self._request.progress / "later-sums.pt").run(add_batch)

    @torch.no_grad()
    def fit_last_power(self) -> None:
        """By the squared error of the probabilities of the likeliest alignment, on curated references as they are."""
        groups, random = Groups([each for each in self._curated if not self._is_held_out(each)]), np.random.default_rng(
            3
        )
        drawn = [ShapedExample(*groups.draw(random).sides()) for _ in range(self._request.share_of(POWER_EXAMPLES))]

        def error(power: float) -> float:
            self.last_power = power
            total = 0.0
            for example in drawn:
                probabilities = self.sums(example)[0][-1].probabilities
                i, j = most_accurate(probabilities)
                is_judged = (example.a.labels[i] >= 0) | (example.b.labels[j] >= 0)
                total += np.sum((probabilities[i, j] - (example.partners[0][i] == j))[is_judged] ** 2)
            return total

        self.last_power = min(POWERS, key=error)

    @torch.no_grad()
    def fit_odds(self) -> Tensor:
        """A logistic regression on as many strangers as relatives, so that it gives the odds at an even prior."""
        examples = self._examples(dataclasses.replace(LATER_MIX, strangers=0.5, fragment=0.15), 4)
        drawn = [examples.draw() for _ in range(self._request.share_of(ODDS_EXAMPLES))]
        terms = np.nan_to_num([self.sums(example)[1] for example in drawn], neginf=-50)
        related = np.array([example.related for example in drawn])
        weights = np.zeros(terms.shape[1])
        ridge = 0.1 * np.eye(len(weights))
        for _ in range(40):  # Newton's method
            chance = 1 / (1 + np.exp(-np.clip(terms @ weights, -30, 30)))
            curvature = terms.T @ (terms * (chance * (1 - chance))[:, None]) + ridge
            weights += np.linalg.solve(curvature, terms.T @ (related - chance) - ridge @ weights)
        return torch.from_numpy(weights)


def fit_shapes(request: Request, program: Program) -> str:
    fit = ShapeFit(request, program)
    fit.fit_first_sum()
    fit.fit_later_sums()
    fit.fit_last_power()
    return shape_text(fit.first, fit.later.own, fit.later.regime, fit.later.cells, fit.last_power, fit.fit_odds())
