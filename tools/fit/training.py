"""Fits the network.

The loss of a related pair is minus the logarithm of the probability of the alignments that hold the reference's
pairs, and a multiple of that of being related at all. That of two strangers is minus
the logarithm of the probability of the empty alignment.
"""

import io
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from examples import UNKNOWN, Example, Mix
from native import Doubles, Floats, Native, Partners, Sums
from network import Batch, Terms
from request import write_whole


@dataclass
class Settings:
    steps: int = 15000
    batch: int = 12
    rate: float = 0.006
    decay: float = 0.15
    # The greatest share of its input that the network sees changed.
    noise: float = 0.35
    # Of telling relatives from strangers, which is a few nats of loss beside the tens of an alignment.
    related_weight: float = 2
    stranger_weight: float = 10
    mix: Mix = Mix()
    seed: int = 1


# The network is the mean of its weights at the ends of these. Alone, the first runs on through foreign flanks, and
# the second begins to learn its domains by heart.
PHASES = (
    Settings(),
    Settings(6000, batch=16, rate=0.004, decay=0.05, noise=0.16, mix=Mix(other_ends=0.12, biased_ends=0.35), seed=2),
)


class Mixture:
    """The ensembles of one pair under some regimes, with the empty alignment."""

    def __init__(self, native: Native, terms: list[Terms], a: slice, b: slice, further: Tensor | None = None) -> None:
        """`further` is added to the log odds of the pairs."""
        self._native = native
        log_odds = [t.rows[a] @ t.columns[b].T + (0 if further is None else further) for t in terms]
        self._odds = [each.clamp_(-30, 20).exp_().double().numpy() for each in log_odds]
        self._weights = [
            (t.weights[a].double().exp().numpy(), t.weights[b].double().exp().numpy(), t.turns.double().exp().numpy())
            for t in terms
        ]

    def sums(self, partners: tuple[Partners, Partners] | None = None) -> tuple[float, list[tuple[float, Sums]]]:
        """ln Z, and each regime's probability and sums."""
        all_sums = [self._native.sums(odds, *weights, partners) for odds, weights in zip(self._odds, self._weights)]
        log_z = float(np.logaddexp.reduce([sums.log_z for sums in all_sums] + ([] if partners else [0.0])))
        return log_z, [(float(np.exp(sums.log_z - log_z)), sums) for sums in all_sums]


def loss_terms(mixture: Mixture, example: Example, settings: Settings) -> list[tuple[float, list[tuple[float, Sums]]]]:
    """The gradient of the loss, as a weighted sum of gradients of ln Z."""
    _, whole = mixture.sums()
    if not example.related:
        return [(settings.stranger_weight, whole)]
    # Long pairs must not decide alone.
    weight = float(np.clip(np.sqrt(110 / np.sum(example.partners[0] >= 0)), 0.5, 1.5))
    related = max(sum(share for share, _ in whole), 1e-9)
    return [(weight + settings.related_weight * (1 - 1 / related), whole), (-weight, mixture.sums(example.partners)[1])]


def batch_of(examples: Sequence[Example], native: Native, background: Floats) -> Batch:
    sequences = [side.codes for example in examples for side in (example.a, example.b)]
    return Batch(sequences, [native.composition(codes, background) for codes in sequences])


def detached(terms: Terms) -> Terms:
    return Terms(*(tensor.detach() for tensor in vars(terms).values()))


def regimes_for(example: Example) -> slice:
    """The second regime is for close pairs. It gets half of them to itself, or the first would win them all."""
    if not example.related:
        return slice(0, 2)
    of_a = example.partners[0]
    identity = np.mean(example.a.codes[of_a >= 0] == example.b.codes[of_a[of_a >= 0]])
    return slice(int(identity > 0.38 and torch.rand(()) < 0.5), 2 if identity > 0.29 else 1)


def add_gradients(
    terms: list[Terms], batch: Batch, examples: Sequence[Example], native: Native, settings: Settings
) -> None:
    values = [detached(regime) for regime in terms]
    gradients = [Terms(*map(torch.zeros_like, vars(regime).values())) for regime in values]
    for example, a, b in zip(examples, batch.places[::2], batch.places[1::2]):
        used = regimes_for(example) if len(terms) > 1 else slice(1)
        parts = loss_terms(Mixture(native, values[used], a, b), example, settings)
        for k, (value, gradient) in enumerate(zip(values[used], gradients[used])):

            def total(field: str) -> Tensor:
                summed = sum(factor * sums[k][0] * getattr(sums[k][1], field) for factor, sums in parts)
                return torch.as_tensor(summed).float().nan_to_num_(0, 0, 0)

            by_pair = total("pairs")
            gradient.rows[a] = by_pair @ value.columns[b]
            gradient.columns[b] = by_pair.T @ value.rows[a]
            gradient.weights[a], gradient.weights[b] = total("a"), total("b")
            gradient.turns += total("turns")
    torch.autograd.backward(
        [tensor for regime in terms for tensor in vars(regime).values()],
        [tensor for regime in gradients for tensor in vars(regime).values()],
    )


class Muon:
    """Momentum whose step is made nearly orthogonal by Newton-Schulz iterations (Jordan et al. 2024)."""

    def __init__(self, matrices: list[Tensor]) -> None:
        self._matrices = matrices
        self.momenta = [torch.zeros_like(matrix) for matrix in matrices]

    @torch.no_grad()
    def step(self, rate: float, decay: float) -> None:
        for matrix, momentum in zip(self._matrices, self.momenta):
            assert matrix.grad is not None
            momentum.lerp_(matrix.grad, 0.05)
            x = matrix.grad.lerp(momentum, 0.95).flatten(0, -2).T
            x = x / (x.norm() + 1e-9)
            for _ in range(5):
                square = x @ x.T
                x = 3.4445 * x + (2.0315 * square @ square - 4.775 * square) @ x
            matrix.mul_(1 - rate * decay).sub_(x.T.reshape(matrix.shape), alpha=rate)


def with_noise(batch: Batch, transitions: Doubles, most: float) -> Tensor:
    """Some residues are replaced as evolution would, or hidden, so that the network cannot learn domains by heart."""
    shares = torch.zeros(len(batch.codes))
    for place in batch.places:
        shares[place] = most * torch.rand(())
    changed = torch.rand(len(shares)) < shares
    substitutes = torch.multinomial(torch.from_numpy(transitions)[batch.codes[changed]], 1)[:, 0]
    substitutes[torch.rand(len(substitutes)) < 0.15] = UNKNOWN
    return batch.codes.masked_scatter(changed, substitutes)


class Training:
    """One phase. It keeps its whole state in a checkpoint, so that it ends the same whether or not it was stopped."""

    # It also saves at the end of the phase.
    SECONDS_BETWEEN_CHECKPOINTS = 30

    def __init__(
        self,
        model: nn.Module,
        matrices: list[Tensor],
        random: np.random.Generator,
        settings: Settings,
        checkpoint: Path,
    ) -> None:
        """`matrices` are the weights between hidden layers, and `random` draws the examples."""
        self._model, self._random, self._settings, self._checkpoint = model, random, settings, checkpoint
        others = [weights for weights in model.parameters() if all(weights is not matrix for matrix in matrices)]
        self._muon = Muon(matrices)
        self._adam = torch.optim.Adam(others, betas=(0.9, 0.99))

    def run(self, add_batch: Callable[[], None]) -> None:
        """`add_batch` draws one batch of examples, and adds its gradient to the model."""
        model, settings = self._model, self._settings
        saved = time.monotonic()
        for step in range(self._restore(), settings.steps):
            model.zero_grad()
            add_batch()
            torch.nn.utils.clip_grad_norm_(model.parameters(), 1)
            rate = settings.rate * min((step + 1) / 50, 1, 1.4 * (1 - step / settings.steps))
            self._adam.param_groups[0]["lr"] = rate / 2
            self._adam.step()
            self._muon.step(rate, settings.decay)
            if time.monotonic() - saved > self.SECONDS_BETWEEN_CHECKPOINTS or step + 1 == settings.steps:
                self._save(step + 1)
                saved = time.monotonic()
                print(f"{self._checkpoint.stem}: step {step + 1} of {settings.steps}", file=sys.stderr, flush=True)

    def _save(self, steps: int) -> None:
        state = io.BytesIO()
        randomness = torch.get_rng_state(), self._random.bit_generator.state
        torch.save((steps, self._model.state_dict(), self._adam.state_dict(), self._muon.momenta, *randomness), state)
        write_whole(self._checkpoint, state.getvalue())

    def _restore(self) -> int:
        """Returns the number of steps that are done."""
        if not self._checkpoint.exists():
            return 0
        steps, weights, adam, self._muon.momenta, of_torch, of_examples = torch.load(self._checkpoint)
        self._model.load_state_dict(weights)
        self._adam.load_state_dict(adam)
        torch.set_rng_state(of_torch)
        self._random.bit_generator.state = of_examples
        return int(steps)
