"""Gives fitted numbers as text, in the order in which ensemble/detail/learned/learned_weights.cpp reads them."""

import torch
from torch import Tensor

from cell_network import CellNetwork
from network import Model, Regime
from shape_network import ShapeModel
from tables import TableRegimes

# A little over 1/2, since the composition expects a perfect repeat to hold 15% of other letters.
COMPOSITION_POWER = 0.56


def _text(parts: list[tuple[str, Tensor]]) -> str:
    lines = []
    for title, values in parts:
        lines.append(f"# {title}")
        rows = torch.atleast_2d(values.detach())
        # Small logarithms, such as that of a long gap's extension, need their significant digits.
        form = ".3f" if values.numel() > 1000 else ".5g"
        lines += [" ".join(format(value, form) for value in row) for row in rows.flatten(0, -2).tolist()]
    return "\n".join(lines) + "\n"


def _regime(
    name: str, log_prior: float, table: Tensor, gaps: Tensor, flanks: list[Tensor], power: float
) -> list[tuple[str, Tensor]]:
    return [
        (
            f"{name}: logarithms of the prior, the gap weights and the flank weights; the power of the composition",
            torch.cat([torch.tensor([log_prior]), gaps, flanks[0], flanks[1][None], torch.tensor([power])]),
        ),
        ("its table", table),
    ]


def _network_regime(name: str, regime: Regime) -> list[tuple[str, Tensor]]:
    flanks = [regime.flank_shares, regime.log_flank_ratio()]
    power = float(regime.composition_power.detach())
    return [*_regime(name, 0.0, regime.table(), regime.log_gaps(), flanks, power), ("its gains", regime.gains)]


def tables_text(regimes: TableRegimes, log_prior: float = 0, handicap: float = 0) -> str:
    shares, ratio = regimes.log_flanks()
    starts = regimes.starts()
    parts = [
        ("background", regimes.background),
        (
            "the handicap; the number of starting regimes, and those regimes from 0",
            torch.tensor([handicap, len(starts), *starts]),
        ),
    ]
    for k, prior in enumerate(regimes.priors.log_softmax(0).tolist()):
        parts += _regime(
            f"regime {k + 1}",
            log_prior + prior,
            regimes.tables()[k],
            regimes.log_gaps()[k],
            [shares[k], ratio],
            COMPOSITION_POWER,
        )
    return _text(parts)


def network_text(model: Model) -> str:
    """A layer has a row for each input, and a convolution has its inputs place by place."""
    parts: list[tuple[str, Tensor]] = []
    for k, layer in enumerate(model.convolutions):
        parts += [(f"convolution {k + 1}", layer.weight), ("its bias", layer.bias)]
    parts += [("mix", model.mix), ("own letter", model.own_letter), ("last", model.last)]
    for k, regime in enumerate(model.regimes):
        parts += _network_regime(f"regime {k + 1}", regime)
    return _text(parts)


def _cell_network(cells: CellNetwork) -> list[tuple[str, Tensor]]:
    return [("the network of the cells", cells.first), ("its bias", cells.bias[:, 0]), ("its last layer", cells.last)]


def shape_text(
    first: ShapeModel, own: Tensor, later: Regime, cells: CellNetwork, last_power: float, of_odds: Tensor
) -> str:
    """`own` is the part of the last layer that the later sums have for themselves."""
    parts: list[tuple[str, Tensor]] = [("of the letter", first.of_letter), ("of the own inputs", first.of_inputs)]
    for k, each in enumerate(first.rounds):
        parts += [
            (f"round {k + 1}: of the own state", each.of_own),
            ("of the other's state", each.of_other),
            ("of the contact", each.of_contact),
            ("of the messages", each.of_messages),
            ("convolution", each.convolution.weight),
            ("its bias", each.convolution.bias),
        ]
    parts += [("mix", first.mix), ("last", torch.cat([first.last, own], 1))]
    parts += _network_regime("the first sum", first.regime) + _network_regime("the later sums", later)
    parts += [*_cell_network(cells), ("the power of the last sum", torch.tensor([last_power]))]
    return _text([*parts, ("the weights of the terms of the odds", of_odds)])


def profile_text(of_residue: Tensor, regime: Regime, cells: CellNetwork) -> str:
    return _text([("of a residue's inputs", of_residue), *_network_regime("the regime", regime), *_cell_network(cells)])
