"""Fits the learned model's use of homologs. The other members of a reference's family are the homologs of each pair."""

import dataclasses
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from cell_network import CellNetwork, Summed, summed
from examples import Example, Reference
from export import profile_text
from native import NO_PARTNER, Floats, Native
from native_evidence import PROFILE_INPUTS, RESIDUE_INPUTS, NativeEvidence
from network import MARGIN, Regime
from program import Program, fasta_rows, frequencies_of
from request import Request
from training import Settings, Training, batch_of

SETTINGS = Settings(2500, batch=5, rate=0.02, related_weight=1, stranger_weight=3)
STRANGERS = 0.15
# The chance of each event in a pair of relatives.
EVENTS = {"fragment": 0.05, "flank": 0.12, "other-ends": 0.08, "exons": 0.04}
LONGEST = 400  # residues; longer families are left out, for time
MOST_HOMOLOGS = 24


@dataclass
class Family:
    name: str
    rows: list[str]

    def letters(self) -> list[str]:
        return [row.replace("-", "").upper() for row in self.rows]

    def held_out(self) -> bool:
        return Reference(self.name, "", ("", ""), ("", "")).held_out()


def read_families(data: Path) -> list[Family]:
    families = [
        Family(path.stem, [row.replace(".", "-") for row in fasta_rows(path.read_text())])
        for name in ("homstrad", "sabre")
        for path in sorted((data / name / "ref").glob("*.fa"))
    ]
    return [family for family in families if max(map(len, family.letters())) <= LONGEST]


class ProfileModel(nn.Module):
    """It starts as the network's broad regime on the mean features."""

    def __init__(self, network_numbers: Path, background: Floats) -> None:
        super().__init__()
        self.of_residue = nn.Parameter(torch.cat([torch.zeros(RESIDUE_INPUTS - 4, 4), torch.eye(4)]))
        self.regime = Regime.read_first(network_numbers, background)
        self.cells = CellNetwork(PROFILE_INPUTS)


class ProfileFit:
    def __init__(self, request: Request, program: Program) -> None:
        torch.manual_seed(1)
        self._request = request
        self._native, self._evidence = Native(request), NativeEvidence(request)
        self._background = frequencies_of(program.odds("gonnet", 100)).astype(np.float32)
        self._families = [each for each in read_families(request.data) if not (request.hold_out and each.held_out())]
        # Users bring far more homologs than these families have, so the largest are drawn the most.
        sizes = np.array([min(len(family.rows), MOST_HOMOLOGS) for family in self._families])
        self._shares = sizes / sizes.sum()
        self._random = np.random.default_rng(SETTINGS.seed)
        self.model = ProfileModel(request.numbers("learned_network"), self._background)

    def _family(self) -> Family:
        return self._families[self._random.choice(len(self._families), p=self._shares)]

    def _homologs(self, family: Family) -> list[str]:
        letters = family.letters()
        count = MOST_HOMOLOGS if self._random.random() < 0.8 else self._random.integers(1, len(letters) + 1)
        return [letters[k] for k in self._random.permutation(len(letters))[:count]]

    def _draw(self) -> tuple[Example, list[str]]:
        family, other = self._family(), self._family()
        a, b = (family.rows[k] for k in self._random.permutation(len(family.rows))[:2])
        if self._random.random() >= STRANGERS:
            events = [
                f"{event}:{self._random.integers(15, 100)}" for event, p in EVENTS.items() if self._random.random() < p
            ]
            donors = [self._family().letters()[0] for _ in range(3)]
            example = Example.of(self._native.after_events((a, b), events, self._random, donors=donors))
            return (example, self._homologs(family)) if (example.partners[0] >= 0).sum() >= 20 else self._draw()
        example = Example.of((a, other.rows[0]))
        # The two sets share families, and no table says which. Those that the letters relate are no strangers.
        if self._evidence.by_letters(example.a.codes, example.b.codes)[0] > 4 or other is family:
            return self._draw()
        for side in (example.a, example.b):
            side.labels[:] = NO_PARTNER
        return Example(example.a, example.b, related=False), self._homologs(family) + self._homologs(other)

    def summed(self, example: Example, homologs: list[str], settings: Settings | None = None) -> Summed | None:
        by_letters = self._evidence.by_letters(example.a.codes, example.b.codes)[1]
        profiles = self._evidence.profiles(example.a.codes, example.b.codes, homologs, by_letters)
        if profiles is None:
            return None
        batch = batch_of([example], self._native, self._background)

        def in_batch(rows: Floats) -> Tensor:
            m = len(example.a.codes)
            return torch.from_numpy(np.insert(rows, [m] * MARGIN + [len(rows)] * MARGIN, 0, 0))

        terms = self.model.regime(batch, in_batch(profiles.features), in_batch(profiles.inputs) @ self.model.of_residue)
        wanted = None if settings is None else (example, settings)
        return summed(self._native, terms, batch.places, self.model.cells(profiles.cells), wanted)

    def run(self) -> None:
        settings = dataclasses.replace(SETTINGS, steps=self._request.share_of(SETTINGS.steps))

        def add_batch() -> None:
            for _ in range(settings.batch):
                while (one := self.summed(*self._draw(), settings)) is None or one.loss is None:
                    pass
                torch.autograd.backward(one.loss)

        Training(self.model, [], self._random, settings, self._request.progress / "profiles.pt").run(add_batch)


def fit_profiles(request: Request, program: Program) -> str:
    fit = ProfileFit(request, program)
    fit.run()
    return profile_text(fit.model.of_residue, fit.model.regime, fit.model.cells)
