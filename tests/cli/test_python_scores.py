"""A researcher's own scores, models and functions."""

import itertools
import json
import pickle
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from Bio.Align import substitution_matrices

import robustalign
from conftest import EXAMPLES, GLOBINS

pytestmark = pytest.mark.filterwarnings("ignore::robustalign.Note")

A, B = (robustalign.read(path)[0] for path in GLOBINS)
FAMILY = robustalign.read(EXAMPLES / "globins.fa")[:4]
BLOSUM = substitution_matrices.load("BLOSUM62")
BEST = robustalign.optimal(A, B, matrix="blosum62").score


def filled(a, b):
    return np.array([[BLOSUM[x][y] for y in b] for x in a])


TABLE = filled(A.sequence, B.sequence)


@pytest.mark.parametrize(
    "name, save",
    [
        ("t.npy", lambda path: np.save(path, TABLE)),
        ("t.npy", lambda path: np.save(path, np.asfortranarray(TABLE).astype(">f2"))),
        ("t.tsv", lambda path: np.savetxt(path, TABLE, delimiter="\t")),
        ("t.csv", lambda path: pd.DataFrame(TABLE).to_csv(path)),
        ("t.csv", lambda path: pd.DataFrame(TABLE, list(A.sequence), list(B.sequence)).to_csv(path, sep="\t")),
    ],
)
def test_a_file_that_is_filled_from_a_matrix_gives_its_results(program, name, save):
    save(program.folder / name)
    for words, key in (("optimal", "score"), ("align", "core"), ("posterior --beta 0.3", "pairs")):
        ours, theirs = (program.json(*words.split(), *GLOBINS, *f) for f in (["--scores", name], ["--matrix=blosum62"]))
        assert ours[key] == theirs[key]


def test_wrong_tables_are_refused_with_the_cause():
    for table, cause in ((TABLE.T, "transpose"), (TABLE * np.nan, "NaN"), (TABLE[0], "two dimensions")):
        with pytest.raises(robustalign.InputError, match=cause):
            robustalign.align(A, B, scores=table)
    with pytest.raises(robustalign.OptionError, match="place of a model"):
        robustalign.align(A, B, scores=TABLE, pam=120)
    with pytest.raises(robustalign.OptionError, match="different units"):
        robustalign.align(A, B, scores=TABLE, matrix="pam250", criterion="maximin")


def test_labels_must_spell_the_first_sequence(program):
    pd.DataFrame(TABLE, list(A.sequence[::-1]), list(B.sequence)).to_csv(program.folder / "t.csv")
    assert "at position 1" in program.run("optimal", *GLOBINS, "--scores", "t.csv", status=1).err


def test_a_forbidden_pair_is_in_no_result_and_a_pickle_needs_no_array():
    i, j = robustalign.align(A, B, scores=TABLE).core[40]
    without = TABLE.copy()
    without[i, j] = -np.inf
    found = robustalign.align(A, B, scores=[TABLE, without])
    assert (i, j) not in {(x, y) for x, y, _ in found.shares().tolist()}
    assert pickle.loads(pickle.dumps(found)).format("json") == found.format("json")
    assert robustalign.posterior(A, B, scores=np.ma.masked_invalid(without)).to_numpy()[i, j] == 0


def test_profiles_are_read_as_tables(program):
    letters = "ARNDCQEGHILKMFPSTWYV"
    rows = [f"{k + 1} {x} {' '.join(str(int(BLOSUM[x][y])) for y in letters)} 0 0" for k, x in enumerate(A.sequence)]
    head = f"\nLast position-specific scoring matrix computed\n {' '.join(2 * letters)}\n"
    pssm = program.file(head + "\n".join(rows) + "\n\n K Lambda\n", "a.pssm")
    assert program.json("optimal", *GLOBINS, "--scores", pssm)["score"] == BEST
    assert "148 positions" in program.run("optimal", *GLOBINS[::-1], "--scores", pssm, status=1).err
    if not shutil.which("hmmbuild"):
        pytest.skip("HMMER is absent")
    subprocess.run(["hmmbuild", "--singlemx", "a.hmm", GLOBINS[0]], cwd=program.folder, check=True, capture_output=True)
    # That model is made from BLOSUM62, in a scale a little finer than half bits.
    ours, theirs = (program.json("optimal", GLOBINS[0], GLOBINS[0], f) for f in ("--scores=a.hmm", "--matrix=blosum62"))
    assert ours["score"] == pytest.approx(theirs["score"], rel=0.1)


def test_each_criterion_is_named_and_shares_at_least_the_core(program):
    whole = program.json(*GLOBINS, "--gap-open", "14:24")
    for rule in ("e-admissible", "maximin", "maximax", "minimax-regret"):
        part = program.json(*GLOBINS, "--gap-open", "14:24", "--criterion", rule)
        assert part["settings"]["criterion"] == rule and 0 < int(part["count"]) < int(whole["count"])
        assert all(pair in part["core"] for pair in whole["core"])
        text = program.run(*GLOBINS, "--criterion", rule).out.lower()
        assert f"is {rule} if" in text and "every scoring tried" not in text


def test_matrices_and_models_may_be_objects():
    triangle = {(x, y): BLOSUM[x][y] for x, y in itertools.combinations_with_replacement(BLOSUM.alphabet, 2)}
    for matrix in (BLOSUM, triangle, robustalign.matrix(matrix="blosum62")):
        assert robustalign.optimal(A, B, matrix=matrix).score == BEST
    frequencies = np.array([0.1, 0.2, 0.3, 0.4])
    exchange = np.array([[0, 1, 3, 1], [1, 0, 1, 3], [3, 1, 0, 1], [1, 3, 1, 0]])
    rates = exchange * frequencies - np.diag(exchange @ frequencies)
    expected = robustalign.matrix(model="hky", kappa=3, base_frequencies=frequencies).scores
    for model in ((rates, frequencies), (exchange, frequencies), rates):
        assert np.allclose(robustalign.matrix(model=model).scores, expected)
    with pytest.raises(robustalign.InputError, match="not reversible"):
        robustalign.matrix(model=(rates, frequencies[::-1]))


def test_a_family_is_aligned_by_a_function():
    by_scores = robustalign.msa(FAMILY, scores=filled, beta=0.35)
    by_chances = robustalign.msa(
        FAMILY, probabilities=lambda a, b: robustalign.posterior(a, b, matrix="blosum62", beta=0.35).to_numpy()
    )
    assert min(robustalign.score(robustalign.msa(FAMILY), each).sp for each in (by_scores, by_chances)) > 0.8
    assert any("not calibrated" in note for note in by_scores.notes)
    diagonal = robustalign.msa(FAMILY, probabilities=lambda a, b: np.eye(len(a), len(b)))
    assert all("-" not in row.rstrip("-") for row in diagonal.rows)
    with pytest.raises(ZeroDivisionError):
        robustalign.msa(FAMILY, scores=lambda a, b: 1 / 0)
    with pytest.raises(robustalign.InputError, match="sum to at most 1"):
        robustalign.msa(FAMILY, probabilities=filled)


def test_functions_are_methods_and_measures(program):
    def padded(records, left):
        width = max(len(letters) for _, letters in records)
        rows = {name: (letters.rjust if left == "1" else letters.ljust)(width, "-") for name, letters in records}
        return pd.Series(rows)[::-1] if isinstance(left, str) else None

    def fussy(records):
        return robustalign.msa(records) if len(records[0].sequence) % 2 else 1 / 0

    config = {
        "data": [{"simulate": {"length": 60}, "replicates": 8}],
        "methods": [{"function": padded, "sweep": {"left": ["0", "1"]}}, fussy, {"engine": "optimal"}],
        "measures": ["sp", {"name": "width", "function": lambda rows, reference: len(rows[0].sequence)}],
    }
    robustalign.experiment(config, program.folder / "out")
    rows = pd.DataFrame(robustalign.Experiment(program.folder / "out").table())
    assert set(rows.status[rows.method == "fussy"]) == {"ok", "failed: the function raised ZeroDivisionError"}
    assert (rows.status[rows.method != "fussy"] == "ok").all() and (rows.width[rows.status == "ok"] > 40).all()
    plain = program.file(
        json.dumps({"format": 1, **config, "methods": [{"function": "f"}], "measures": ["sp"]}), "c.json"
    )
    assert "Python" in program.run("experiment", plain, "-o", "other", status=1).err


def test_pandas_gives_sequences_and_an_alignment_takes_indices(tmp_path):
    found = robustalign.msa(FAMILY, tree_out=tmp_path / "t.nwk", column_map=tmp_path / "m.tsv")
    series, frame = pd.Series(dict(FAMILY)), pd.DataFrame(FAMILY)
    for given in (series, frame, frame.set_index("name"), frame.rename(columns={"sequence": "seq"})):
        assert list(robustalign.msa(given)) == list(found)
    assert found[-1] == list(found)[-1] and found[found.names[1].split()[0]] == found[1]
    assert found[1:3, 5:9].rows == [row[5:9] for row in found.rows[1:3]]
    assert found[found.names[::-1]].rows == found.rows[::-1] and found.names[0] in found
    assert found[:, 20] == "".join(row[20] for row in found.rows)
    assert len(found[:, found.column_confidence > 0.9].rows[0]) == (found.column_confidence > 0.9).sum()
    assert (tmp_path / "t.nwk").read_text() == found.tree and (tmp_path / "m.tsv").read_text().endswith("\n")
    assert found.format("fasta", confidence_row=True).count(">") == len(FAMILY) + 1


def test_residue_gives_the_commands_answer(program):
    found = robustalign.align(A, B, residue=60)
    assert found.format() == program.run(*GLOBINS, "--residue", 60).out and list(found.residues) == [59]


def test_a_batch_gives_the_results_of_single_calls():
    pairs = list(itertools.combinations(FAMILY, 2))
    for engine, options in ((robustalign.align, {"pam": 150}), (robustalign.posterior, {"model": "learned"})):
        expected = [engine(*pair, **options).format("json") for pair in pairs]
        assert [each.format("json") for each in robustalign.batch(engine, pairs, threads=2, **options)] == expected
    with pytest.raises(robustalign.InputError, match="pair 2"):
        robustalign.batch(robustalign.optimal, [(A, B), (A, "")])


def test_the_example_finds_a_core_and_draws_it(tmp_path):
    done = subprocess.run(
        [sys.executable, "-B", EXAMPLES / "embeddings.py"], cwd=tmp_path, capture_output=True, text=True
    )
    _, core, right = map(int, re.findall(r"\d+", done.stdout))
    assert right >= 0.95 * core > 15 and "<svg" in (tmp_path / "core.svg").read_text()
