"""From two pairs of embeddings to a robust core and a picture. The embeddings are made up here."""

import warnings

import numpy as np

import robustalign

warnings.simplefilter("ignore", robustalign.Note)
random = np.random.default_rng(1)
a = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQ"
b = "MRSAFLAKQREISYVKAHFSQLEDRLGLVEIQAPLLSGTQDNLSGTEKAVQ"
# The place in a of each residue of b.
places = [*range(20), *range(21, 38), *range(42, 56)]


def scores_of_a_model(noise: float) -> np.ndarray:
    """Cosine similarities, shifted so that unrelated residues score below 0."""
    of_a = random.normal(size=(len(a), 32))
    of_b = of_a[places] + noise * random.normal(size=(len(b), 32))
    of_a, of_b = (each / np.linalg.norm(each, axis=1, keepdims=True) for each in (of_a, of_b))
    return np.asarray(10 * (of_a @ of_b.T - 0.2))


tables = [scores_of_a_model(1.5), scores_of_a_model(2.5)]
found = robustalign.align(a, b, scores=tables, gap_open=(2, 5), gap_extend=0.5)
right = sum(places[j] == i for i, j in found.core)
print(f"{found.count} maximal alignments share {len(found.core)} pairs, of which {right} are right")
found.write("core.svg")
