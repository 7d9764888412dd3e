"""Every file of fitted numbers in matrices/, in an order in which each part needs only those before it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Part:
    # The file is NAME.dat.
    name: str
    holds: str
    data: str
    seed: str

    def header(self, options: str = "") -> str:
        return (
            f"# {self.holds}\n# Data: {self.data}\n# Seed: {self.seed}\n"
            f"# Command: {f'./dev fit {self.name} {options}'.strip()}\n"
        )


def _confidence(kind: str, model: str, data: str) -> Part:
    seed = "1 for the trees, and from 2000000 for the simulations" if "simulat" in data else "none"
    holds = f"The weights of Evidence::terms() in a residue's confidence, {model}"
    return Part(f"confidence_{kind}", holds, data, seed)


_PROTEIN_FAMILIES = "every second family of homstrad, and 154 simulated families"
_RNA_FAMILIES = "every second family of rfam-tune"

PARTS = (
    Part(
        "learned_protein",
        "The learned model's regimes for proteins that use no network",
        "4,000 simulated pairs, some with events",
        "1, and from 1000001 for the simulations",
    ),
    Part(
        "learned_nucleotide",
        "The learned model's regimes for nucleotides",
        "4,000 simulated pairs and rfam-tune, some with events",
        "2, and from 1000001 for the simulations",
    ),
    Part(
        "learned_network", "The learned model's network, and the regimes that use it", "scop40, with events", "1, and 2"
    ),
    Part(
        "rna_loops",
        "The loop energies in the order of LoopTerms, in 0.01 kcal/mol",
        "six Rfam families among the examples of Debian's infernal",
        "none",
    ),
    Part(
        "rna_scoring",
        "RnaScoring::standard(): gap open, gap extend, pair_letters, structure, pair_bonus and beta",
        "the odd rows of bralibase; the search starts from the numbers that this file had",
        "none",
    ),
    Part("rna_consensus", "The weights of PairEvidence::terms in a consensus base pair", "rfam-tune", "none"),
    _confidence("protein", "for proteins", _PROTEIN_FAMILIES),
    _confidence("dna", "for bases written with T", "every twentieth family of rfam-tune, and 154 simulated families"),
    _confidence("rna", "for bases written with U", _RNA_FAMILIES),
    _confidence("structure", "with --structure", _RNA_FAMILIES),
    _confidence("scored", "with any scoring option", _PROTEIN_FAMILIES),
    _confidence("probalign", "with --preset probalign", _PROTEIN_FAMILIES),
)
