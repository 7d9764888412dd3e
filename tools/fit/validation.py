"""How a network does on folds that it was not fitted to."""

import numpy as np
import torch

from examples import STRANGERS, Example, Examples, Mix, Reference, by_superfamily
from native import Doubles, Floats, Native
from network import Model
from training import Mixture, batch_of


def most_accurate(probabilities: Doubles) -> tuple[list[int], list[int]]:
    """The rows and columns of the alignment with the greatest sum."""
    best = np.zeros((probabilities.shape[0] + 1, probabilities.shape[1] + 1))
    for i, row in enumerate(probabilities):
        best[i + 1, 1:] = np.maximum.accumulate(np.maximum(best[i, 1:], best[i, :-1] + row))
    rows, columns = [], []
    i, j = probabilities.shape
    while i > 0 and j > 0:
        if best[i, j] == best[i - 1, j]:
            i -= 1
        elif best[i, j] == best[i, j - 1]:
            j -= 1
        else:
            i, j = i - 1, j - 1
            rows.append(i)
            columns.append(j)
    return rows, columns


class Validation:
    def __init__(self, references: list[Reference], native: Native, background: Floats) -> None:
        self._native = native
        self._background = background
        self._related = [
            reference.example for group in by_superfamily(references) for reference in group[:: -(-len(group) // 16)]
        ]
        maker = Examples(references, native, Mix(), 0)
        self._strangers = {kind: [maker.strangers(kind) for _ in range(200)] for kind in STRANGERS}

    @torch.no_grad()
    def _posterior(self, model: Model, example: Example) -> tuple[float, Doubles]:
        batch = batch_of([example], self._native, self._background)
        log_z, regimes = Mixture(self._native, model(batch, batch.codes), *batch.places).sums()
        return log_z, np.sum([share * sums.pairs for share, sums in regimes], axis=0)

    def report(self, model: Model) -> None:
        log_zs, recalls, claims = [], [], []
        true_pairs = 0
        for example in self._related:
            log_z, probabilities = self._posterior(model, example)
            of_a, of_b = example.partners
            rows, columns = most_accurate(probabilities)
            right = of_a[rows] == columns
            judged = (of_a[rows] >= 0) | (of_b[columns] >= 0)
            claims.append(np.stack([probabilities[rows, columns], right], 1)[judged])
            recalls.append(right.sum() / (of_a >= 0).sum())
            true_pairs += (of_a >= 0).sum()
            log_zs.append(log_z)
        chance, hit = np.concatenate(claims).T
        hits = np.cumsum(hit[np.argsort(-chance)])
        claimed = int(np.searchsorted(hits, 0.476 * true_pairs)) + 1
        tenths = np.minimum((10 * chance).astype(int), 9)
        errors = " ".join(f"{np.mean((hit - chance)[tenths == k]):+.2f}" for k in np.unique(tenths))
        strangers = {
            kind: [self._posterior(model, example)[0] for example in examples]
            for kind, examples in self._strangers.items()
        }
        print(
            f"{len(recalls)} pairs: SP {100 * np.mean(recalls):.2f}; precision at a recall of 47.6% "
            f"{100 * hits[min(claimed, len(hits)) - 1] / claimed:.1f}; right less expected, by tenths: {errors}"
        )
        for odds in (10, 100, 1000, 10000):
            print(
                f"odds over {odds}: "
                + ", ".join(
                    f"{kind} {100 * np.mean(np.array(logs) > np.log(odds)):.1f}%"
                    for kind, logs in {"related": log_zs, **strangers}.items()
                )
            )
