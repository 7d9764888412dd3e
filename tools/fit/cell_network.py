"""A small network that gives pairs further log odds. ensemble/detail/evidence/cell_network.hpp is its twin."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn

from examples import Example
from native import Doubles, Floats, Native
from network import Terms
from training import Mixture, Settings, detached, loss_terms

HIDDEN = 24


class CellNetwork(nn.Module):
    def __init__(self, inputs: int) -> None:
        super().__init__()
        self.first = nn.Parameter(torch.randn(HIDDEN, inputs) * 0.6)
        self.bias = nn.Parameter(torch.randn(HIDDEN, 1) * 0.3)
        self.last = nn.Parameter(torch.zeros(HIDDEN))

    def forward(self, cells: Floats) -> Tensor:
        """From [input, i, j] to [i, j]."""
        hidden = torch.addmm(self.bias, self.first, torch.from_numpy(cells).flatten(1)).relu_()
        return (self.last @ hidden).view(cells.shape[1:])


@dataclass
class Summed:
    """One pair under one regime, given that it is related."""

    log_z: float
    probabilities: Doubles
    # A number whose gradient is that of the loss.
    loss: Tensor | None = None


def summed(
    native: Native,
    terms: Terms,
    places: list[slice],
    further: Tensor | None = None,
    wanted: tuple[Example, Settings] | None = None,
) -> Summed:
    """`further` is added to the log odds of the pairs. The loss is worked out only if it is `wanted`."""
    a, b = places
    mixture = Mixture(native, [detached(terms)], a, b, None if further is None else further.detach())
    if wanted is None:
        (_, whole), *_ = mixture.sums()[1]
        return Summed(whole.log_z, whole.pairs)
    parts = loss_terms(mixture, *wanted)

    def total(field: str) -> Tensor:
        gradient = np.sum([factor * share * getattr(sums, field) for factor, ((share, sums),) in parts], axis=0)
        return torch.from_numpy(gradient).float().nan_to_num_(0, 0, 0)

    log_odds = terms.rows[a] @ terms.columns[b].T + (0 if further is None else further)
    values = {"pairs": log_odds, "a": terms.weights[a], "b": terms.weights[b], "turns": terms.turns}
    whole = parts[0][1][0][1]
    return Summed(
        whole.log_z, whole.pairs, torch.stack([(total(k) * value).sum() for k, value in values.items()]).sum()
    )
