"""The pairwise reports say when not to believe them. Each test makes its own input of one kind."""

import csv
import io
import random

import pytest

from conftest import EXAMPLES, GLOBINS

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
MYOGLOBIN, LAMPREY = ("".join(path.read_text().splitlines()[1:]) for path in GLOBINS)


def letters(length, alphabet="ACGT", seed=1):
    return "".join(random.Random(f"{seed} {length}").choices(alphabet, k=length))


def changed(dna, share=0.08):
    chance = random.Random(2)
    return "".join(chance.choice("ACGT") if chance.random() < share else base for base in dna)


def reverse_complement(dna):
    return dna[::-1].translate(str.maketrans("ACGT", "TGCA"))


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text), delimiter="\t"))


def columns_of(entry):
    """(i, j, confidence) for each pair of a listed alignment."""
    i = j = 0
    for x, y, confidence in zip(entry["a"], entry["b"], entry["confidence"], strict=True):
        i, j = i + (x != "-"), j + (y != "-")
        if "-" not in x + y:
            yield i, j, confidence


def test_the_report_opens_with_a_verdict_and_explains_its_marks(program):
    done = program.run(*GLOBINS)
    found = program.json(*GLOBINS)
    first, covered, second, third = done.out.splitlines()[:4]
    assert covered.startswith("Residues {}-{} and".format(*found["segments"][0]["a"]))
    assert first == "Related: MYG_MUSAN and GLB5_PETMA (probability over 0.99)." and done.err == ""
    assert f"{100 * found['identity']:.0f}% of" in second and f"PAM {found['pam']['estimate']:.0f} " in second
    sure = [[i, j] for i, j, confidence in columns_of(found["alignments"][0]) if confidence >= 0.9]
    assert third.startswith(f"{found['likely_core']} pairs")
    assert 60 < found["likely_core"] == sum(pair in found["core"] for pair in sure)
    assert all(f"\n{label}" in done.out for label in ("core: = marks", "confidence: the", "Between the rows"))


def test_every_format_has_the_learned_models_probabilities(program):
    learned = program.json("posterior", "--model", "learned", *GLOBINS, "--min-probability", 1e-4)
    expected = {(i, j): p for i, j, p in learned["pairs"]}
    found = program.json(*GLOBINS)
    assert found["related"] == learned["related"] == program.json("posterior", *GLOBINS)["related"]
    for entry in found["alignments"]:
        assert all(confidence == expected.get((i, j), 0) for i, j, confidence in columns_of(entry))
    for row in rows_of(program.run(*GLOBINS, "--format", "tsv").out):
        assert float(row["confidence"]) == pytest.approx(expected.get((int(row["i"]), int(row["j"])), 0), rel=1e-5)
    assert "#=GC PP_cons" in program.run(*GLOBINS, "--format", "stockholm").out
    assert "related" not in program.json(*GLOBINS, "--summary")


@pytest.mark.parametrize(
    "other", [letters(120, AMINO_ACIDS), "".join(sorted(LAMPREY)), "Q" * 80], ids=["random", "sorted", "one letter"]
)
def test_strangers_are_called_so_and_no_pair_is_sure(program, other):
    path = program.fasta(MYOGLOBIN, other)
    found = program.json(path)
    assert found["related"] < 0.5 and found["likely_core"] == 0 and max(found["alignments"][0]["confidence"]) < 0.5
    for command in ("align", "posterior", "sample"):
        done = program.run(command, path)
        assert done.out.startswith("Nothing shows that s1 and s2 are related")
        assert "nothing shows" in program.run(command, path, "--format", "fasta").err
    assert "Nothing shows" in program.run(path, "--format", "html").out


def test_random_dna_has_no_sure_column(program):
    path = program.fasta(letters(600), letters(600, seed=2))
    assert "no column" in program.run("msa", path, "--min-confidence", 0.8, status=1).err


def test_a_domain_in_a_long_protein_gets_a_note_and_its_stray_pieces_are_doubted(program):
    path = program.fasta(MYOGLOBIN, letters(500, AMINO_ACIDS) + LAMPREY + letters(400, AMINO_ACIDS))
    found = program.json(path)
    assert "--end-gaps free" in found["notes"][0] and 100 < found["pam"]["estimate"] < 250
    assert all(confidence < 0.2 for _, j, confidence in columns_of(found["alignments"][0]) if not 490 < j < 660)
    assert "notes" not in program.json(path, "--end-gaps", "free")
    inner = program.fasta(letters(300, AMINO_ACIDS, 3) + MYOGLOBIN, letters(250, AMINO_ACIDS, 4) + LAMPREY)
    assert "--local" in program.run(inner).err and program.run(inner, "--local").err == ""


def test_an_exact_piece_is_sure_only_in_its_place(program):
    path = program.fasta(MYOGLOBIN, MYOGLOBIN[60:85])
    assert "only residues 61-85 of 's1' and 1-25 of 's2' correspond" in program.run(path).err
    for entry in program.json(path)["alignments"]:
        assert all((confidence > 0.9) == (i == j + 60) for i, j, confidence in columns_of(entry))
    assert program.json("posterior", "--model", "learned", path)["alignments"][0]["cigar"] == "60D25M63D"


def test_nucleotides_take_their_range_from_the_data(program):
    dna = letters(300)
    path = program.fasta(dna, changed(dna[:100] + dna[106:]))
    found = program.json(path)
    assert found["settings"]["pam_range"][1] < 20 and "notes" not in found
    assert found["core"] == program.json(path, "--pam-range", "auto")["core"] == program.json(path, "--summary")["core"]
    assert "outside the range 120:250; --pam-range auto" in program.run(path, "--pam-range", "120:250").err
    assert program.json(path, "--max-work", 1e6)["settings"]["pam_range"][1] < 20


@pytest.mark.parametrize("command", ["align", "posterior", "sample"])
def test_the_other_strand_is_noticed_and_turned(program, command):
    dna = letters(400)
    forward, backward = program.fasta(dna, changed(dna)), program.fasta(dna, reverse_complement(changed(dna)))
    assert "--strand both turns it" in program.run(command, backward).err
    turned, straight = (program.json(command, path, "--strand", "both") for path in (backward, forward))
    assert (turned["strand"], straight["strand"]) == ("-", "+") and "reverse-complemented" in turned["notes"][0]
    assert turned["alignments"] == straight["alignments"]


def test_a_long_deletion_near_an_end_is_one_gap(program):
    dna = letters(1000)
    rows = program.json("msa", program.fasta(dna, dna[:500] + dna[900:]))["rows"]
    assert rows[0]["row"] == dna and "-" * 400 in rows[1]["row"] and rows[1]["row"].endswith(dna[910:])


def test_runs_of_n_count_neither_for_nor_against_the_identity(program):
    dna = letters(400)
    for other in (dna, dna[:150] + "N" * 60 + dna[210:]):
        assert program.json(program.fasta(other, dna[:170] + "N" * 80 + dna[250:]))["identity"] == 1


def test_a_short_rna_among_proteins_is_named(program):
    path = program.fasta("MKFLEPQ", "ACGUACGU")
    assert "record 's2' could be DNA or RNA" in program.run(path).err
    assert "could be" not in program.run(path, "--alphabet", "protein").err


def test_a_job_has_one_budget(program):
    protein = letters(500, AMINO_ACIDS)
    path = program.fasta(protein, protein[::-1])
    assert "--no-limits" in program.run("posterior", path, "--pam-range", "1:1000", "--max-work", 3e5, status=3).err
    flags = ["--min-probability", 1e-29, "--max-memory", "2M", "--format", "json"]
    assert "--no-limits" in program.run("posterior", path, *flags, status=3).err
    # The verdict gives way to the result that was asked for.
    spent = program.json("posterior", path, "--max-work", 3e5)
    assert "related" not in spent and "no room" in spent["notes"][0]
    assert spent["log_z"] == program.json("posterior", path)["log_z"]


def test_a_residue_gets_its_partners(program):
    learned = program.json("posterior", "--model", "learned", *GLOBINS)
    found = program.json(*GLOBINS, "--residue", "A60,111-112")
    assert [answer["position"] for answer in found["residues"]] == [60, 111, 112]
    for answer in found["residues"]:
        listed = sorted(((p, j) for i, j, p in learned["pairs"] if i == answer["position"]), reverse=True)
        assert [(partner["probability"], partner["position"]) for partner in answer["partners"]] == listed
        assert answer["none"] == learned["positions_a"]["gap"][answer["position"] - 1]
    assert [answer["partners"][0]["core"] for answer in found["residues"]] == [True, False, False]
    assert "A60 of MYG_MUSAN corresponds to\n  A74 " in program.run(*GLOBINS, "--residue", 60).out
    assert [row["j"] for row in rows_of(program.run(*GLOBINS, "--residue", 60, "--format", "tsv").out)] == ["74", "NA"]


@pytest.mark.parametrize(
    "typed, cause", [("0", "from 1"), ("9-3", "such as"), ("-4", "such as"), ("149", "148 residues"), ("H60", "is A")]
)
def test_a_wrong_residue_is_refused(program, typed, cause):
    assert cause in program.run(*GLOBINS, f"--residue={typed}", status=2).err


@pytest.mark.parametrize(
    "words",
    [
        ["align", "--temperature", 2],
        ["align", "--beta", 1],
        ["align", "--probabilities", "--summary"],
        ["align", "--max-alignments", 3, "--format", "tsv"],
        ["optimal", "--strand", "both"],
        ["posterior", "--min-probability", 0.5],
        ["posterior", "--gap-open", 3, "--model", "learned"],
        ["sample", "--pam-range", "auto", "--model", "learned"],
        ["msa", "--local", "--model", "learned"],
    ],
    ids=str,
)
def test_an_option_with_no_effect_gets_a_note(program, words):
    assert f"{words[1]} has no effect" in program.run(*words, *GLOBINS).err


def test_the_learned_model_is_for_probabilities(program):
    assert "posterior, sample and msa" in program.run("--model", "learned", *GLOBINS, status=2).err
    assert "there is no model" in program.run("--model", "learned_protein", *GLOBINS, status=2).err
    assert program.run("msa", *GLOBINS, "--model", "learned").out == program.run("msa", *GLOBINS).out
    samples = program.json("sample", "--model", "learned", "-n", 20, *GLOBINS)["alignments"]
    assert len({sample["cigar"] for sample in samples}) > 5 and all(sample["log_probability"] < 0 for sample in samples)


def test_many_pairs_give_few_notes_and_the_same_bytes_on_any_threads(program):
    path = program.file(
        (EXAMPLES / "globins.fa").read_text()
        + "".join(f">random{seed}\n{letters(90, AMINO_ACIDS, seed)}\n" for seed in range(3))
    )
    one, two = (program.run(path, "--format", "json", "--threads", threads) for threads in (1, 2))
    assert (one.out, one.err) == (two.out, two.err)
    assert len(one.err.splitlines()) < 15 and "more of the pairs have notes" in one.err
