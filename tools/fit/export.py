"""Gives fitted numbers as text, in the order in which ensemble/detail/learned/learned_weights.cpp reads them."""

import torch
from torch import Tensor

from network import Model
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
        parts += _regime(
            f"regime {k + 1}",
            0.0,
            regime.table(),
            regime.log_gaps(),
            [regime.flank_shares, regime.log_flank_ratio()],
            float(regime.composition_power.detach()),
        )
        parts.append(("its gains", regime.gains))
    return _text(parts)
