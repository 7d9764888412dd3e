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
    seed = "1; a reference's number; and from 2000000 for the simulations"
    holds = f"The Calibration of the probability that two residues of a column are homologous, {model}"
    return Part(f"confidence_{kind}", holds, f"{data}; a third of them with events", seed)


_BOTH_ALPHABETS = "every third family of homstrad, every sixth of rfam-tune, and {} simulated families"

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
        "learned_shapes",
        "The learned model's networks and regimes for coordinates",
        "scop40; for the later sums also homstrad and sabre, without the families of homstrad-peers.tsv",
        "1 to 4",
    ),
    Part("learned_profiles", "The learned model's network and regime for homologs", "homstrad and sabre", "1"),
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
    Part("rna_corrections", "What consensus_energies() adds to the built-in ones, in 0.01 kcal/mol", "rfam-tune", "1"),
    Part("rna_consensus", "The Calibration of PairEvidence::terms, for a consensus base pair", "rfam-tune", "1"),
    Part(
        "rna_related",
        "The Calibration of the odds that two RNAs are related, by letters and structure",
        "rfam-tune: its rows, some moved apart, against shuffles and other families",
        "1",
    ),
    _confidence("protein", "for proteins", "homstrad, and 840 simulated families"),
    _confidence("nucleotide", "for nucleotides", "rfam-tune, and 1,360 simulated families"),
    _confidence("structure", "with --structure", "every third family of rfam-tune"),
    _confidence("scored", "with any scoring option", _BOTH_ALPHABETS.format(207)),
    _confidence("probalign", "with --preset probalign", _BOTH_ALPHABETS.format(195)),
)
