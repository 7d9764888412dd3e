"""A user's script, written against release 0.2. Later releases must pass it as it stands. Argument: the examples."""

import pickle
import sys
import warnings
from pathlib import Path

import robustalign as ra

warnings.simplefilter("ignore", ra.Note)
examples = Path(sys.argv[1])
a, b = (ra.read(examples / name)[0] for name in ("myoglobin.fa", "lamprey.fa"))
globins, trnas = ra.read(examples / "globins.fa"), ra.read(examples / "trna.fa")


def has(result, names):
    for name in names.split():
        getattr(result, name)


found = ra.align(a.sequence, b.sequence, pam_range=(120, 250))
assert (found.count, found.classes, found.complete, found.core.shape) == (4, 4, True, (128, 2))
assert found.core[0].tolist() == [0, 13] and found.related > 0.99 and found.partners(59)[0][0] == 73
has(found, "a b strand identity distance undecided pam_range confidence pairs notes shares format write")
has(found.distance, "estimate low high")
has(found.regions()[0], "a b alternatives more decided_by")
has(found.regions()[0].alternatives[0], "pairs share optimal")
has(next(found.alignments()), "a b start sequences pairs identity cigar confidence score log_probability pam structure")
has(next(found.alignments()), "to_biopython")
assert pickle.loads(pickle.dumps(found)).format("json") == found.format("json")
assert ra.align(a, b, wide=True, summary=True).core.shape == (122, 2)

best = ra.optimal("AAAWW", "WW", matrix="blosum62", end_gaps="free")
assert (best.score, best.count, best.complete, next(best.alignments()).b) == (22, 1, True, "---WW")
chances = ra.posterior(a, b, model="learned")
assert chances.pairs.dtype.names == ("i", "j", "probability") and chances.to_numpy()[59, 73] > 0.9
has(chances, "log_z related positions_a positions_b alignment optimal_score optimal_probability bounds bounds_error")
has(chances, "log_optimal_probability to_scipy")
samples = ra.sample(a, b, samples=3, seed=1)
assert len(samples) == 3 and samples[0] in list(samples)
has(samples.summary(), "distinct mean_score mean_correctness optimal_correctness at_least_optimal")

family = ra.msa(globins)
assert len(family.rows) == 8 and len(family.rows[0]) == len(family.column_confidence) == family.confidence.shape[1]
has(family, "names sequences mean_confidence related stranger turned stable agreement original_columns structure")
has(family, "base_pairs tree to_biopython")
seed = ra.read_alignment(examples / "globins4.sto")
assert ra.assess(seed, mask=0).rows == seed.rows and ra.score(seed, seed) == ra.Accuracy(sp=1, tc=1, precision=1)
assert len(ra.msa([a], add_to=seed)) == len(ra.merge([seed, [a]])) == 5 and len(ra.sample_msa(globins, 2)) == 2

has(ra.fold(trnas[0]), "rna free_energy structure pairs to_numpy to_scipy")
has(ra.rna(*trnas, pattern=[(0, 70)], samples=10), "a b log_z pairs pair_matches alignment pattern shapes samples")
assert ra.matrix(matrix="blosum62")["W", "W"] == 11 and len(ra.simulate(sequences=3, seed=1).sequences) == 3
has(ra.matrix(pam=250), "name letters scores units_per_nat expected_identity relative_entropy gap_open gap_extend")
assert ra.experiment(examples / "globins.fa", out="study", study="pam").table("results")["agreement"].max() == 1
assert all(issubclass(kind, ra.Error) for kind in (ra.InputError, ra.OptionError, ra.LimitError))
assert issubclass(ra.InputError, ValueError) and issubclass(ra.OptionError, ValueError) and ra.__version__
