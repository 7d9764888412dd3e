"""The network that reads coordinates, and its regime. ensemble/detail/evidence/shape_network.hpp is its twin."""

import numpy as np
import torch
from torch import Tensor, nn

from native import Codes, Doubles, Floats
from native_evidence import CONTACT_INPUTS, CONTACTS, OWN_INPUTS, ShapeInputs
from network import FEATURES, LETTERS, ONE_HOT, WIDTH, Batch, Convolution, Regime, Terms

CHANNELS = 48
ROUNDS = 3


class ShapeBatch(Batch):
    def __init__(self, sequences: list[Codes], compositions: list[Floats], shapes: list[ShapeInputs]) -> None:
        super().__init__(sequences, compositions)
        rows = len(self.codes)
        self.own = torch.zeros(rows, OWN_INPUTS)
        self.contacts = torch.zeros(rows, CONTACTS, dtype=torch.int64)
        self.weights = torch.zeros(rows, CONTACTS)
        self.of_contacts = torch.zeros(rows, CONTACTS, CONTACT_INPUTS)
        for place, shape in zip(self.places, shapes):
            self.own[place] = torch.from_numpy(shape.own)
            self.contacts[place] = torch.from_numpy(shape.contacts + np.int64(place.start))
            self.weights[place] = torch.from_numpy(shape.weights)
            self.of_contacts[place] = torch.from_numpy(shape.of_contacts)


def _matrix(inputs: int, outputs: int, spread: float) -> nn.Parameter:
    return nn.Parameter(torch.randn(inputs, outputs) * spread)


class Round(nn.Module):
    """Each residue hears from its contacts, and then from its neighbours along the chain."""

    def __init__(self) -> None:
        super().__init__()
        self.of_own = _matrix(CHANNELS, CHANNELS, 0.08)
        self.of_other = _matrix(CHANNELS, CHANNELS, 0.08)
        self.of_contact = _matrix(CONTACT_INPUTS, CHANNELS, 0.25)
        self.of_messages = _matrix(CHANNELS, CHANNELS, 0.08)
        self.convolution = Convolution(CHANNELS, WIDTH, 1, 0.03, CHANNELS)

    def forward(self, state: Tensor, batch: ShapeBatch, inside: Tensor) -> Tensor:
        active = torch.relu(state)
        others = (active @ self.of_other).index_select(0, batch.contacts.flatten())
        heard = torch.addmm(others, batch.of_contacts.flatten(0, 1), self.of_contact).view(-1, CONTACTS, CHANNELS)
        messages = torch.relu_(heard + (active @ self.of_own)[:, None])
        state = state + (messages * (batch.weights / CONTACTS)[:, :, None]).sum(1) @ self.of_messages
        return state + self.convolution.forward(torch.relu(state) * inside)


class ShapeModel(nn.Module):
    def __init__(self, odds: Doubles, background: Floats) -> None:
        super().__init__()
        self.of_letter = _matrix(LETTERS, CHANNELS, 0.2)
        self.of_inputs = _matrix(OWN_INPUTS, CHANNELS, 0.15)
        self.rounds = [Round() for _ in range(ROUNDS)]
        self.mix = _matrix(CHANNELS, CHANNELS, 0.08)
        # The features, and the regime's four numbers.
        self.last = _matrix(CHANNELS, FEATURES + 4, 0.05)
        self.regime = Regime(odds, -3.6, background)
        self.parts = nn.ModuleList(self.rounds)

    def matrices(self) -> list[Tensor]:
        """Those between hidden layers."""
        inner = [(each.of_own, each.of_other, each.of_messages, each.convolution.weight) for each in self.rounds]
        return [self.mix, *(matrix for four in inner for matrix in four)]

    def hidden(self, batch: ShapeBatch, seen: Tensor) -> Tensor:
        inside = (batch.codes < LETTERS).float()[:, None]
        state = ONE_HOT[seen] @ self.of_letter + batch.own @ self.of_inputs
        for each in self.rounds:
            state = each(state, batch, inside)
        return torch.relu(state @ self.mix)

    def terms(self, batch: Batch, hidden: Tensor) -> Terms:
        outputs = hidden @ self.last
        return self.regime.forward(batch, outputs[:, :FEATURES], outputs[:, FEATURES:])
