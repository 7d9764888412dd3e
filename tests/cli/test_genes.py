"""Genes as they come from a database. The inputs come from simulate --events."""

import re

import pytest
from Bio.Seq import Seq, reverse_complement

from test_families import random_letters, rows_of


def made(program, events, seed=1, rows=6, length=150, pam=15):
    """The sequences, and for each the first and the last base of its gene, from 1."""
    sizes = ["--sequences", rows, "--length", length, "--pam", pam, "--seed", seed]
    truth = program.json("simulate", "--events", events, *sizes, "--insertion-rate", 2e-4, "--deletion-rate", 2e-4)
    added = {k for event in truth["events"] for first, last in event["columns"] for k in range(first - 1, last)}
    sequences, genes = [], []
    for row in truth["rows"]:
        columns = [k for k, letter in enumerate(row["row"]) if letter != "-"]
        coding = [k + 1 for k, column in enumerate(columns) if column not in added]
        sequences.append(row["row"].replace("-", ""))
        genes.append((coding[0], coding[-1]))
    return sequences, genes


def kinds(row):
    return {fault["kind"] for fault in row["faults"]}


def place_in_triplet(row, base):
    return [k for k, letter in enumerate(row["row"]) if letter != "-"][base - 1] % 3


@pytest.mark.parametrize("rows, pam", [(2, 15), (6, 15), (6, 90), (25, 30)])
def test_untranslated_ends_are_kept_and_named(program, rows, pam):
    sequences, genes = made(program, "untranslated-ends:120", rows=rows, pam=pam)
    found = program.json("msa", "--codons", program.fasta(*sequences))
    assert [row["row"].replace("-", "") for row in found["rows"]] == sequences and found["columns"] % 3 == 0
    for row, (first, last) in zip(found["rows"], genes):
        assert not row["faults"] and row["coding"][1] == last + 3 and place_in_triplet(row, last) == 2
        assert row["coding"][0] == pytest.approx(first, abs=60)
    assert any(note.startswith("the genes are bases") for note in found["notes"])


def test_untranslated_ends_and_last_stops_can_be_left_out(program):
    sequences, _ = made(program, "untranslated-ends:90")
    path = program.fasta(*sequences)
    ranges = [row["coding"] for row in program.json("msa", "--codons", path, "--split", 0.5)["rows"]]
    genes = [bases[first - 1 : last] for bases, (first, last) in zip(sequences, ranges)]
    whole = program.file(program.run("msa", "--codons", path).out)
    for command, given in (("msa", path), ("assess", whole)):
        rows = rows_of(program.run(command, "--codons", given, "--drop-untranslated").out)
        assert [row.replace("-", "") for row in rows] == genes
        rows = rows_of(program.run(command, "--codons", given, "--drop-untranslated", "--drop-last-stop").out)
        assert [row.replace("-", "") for row in rows] == [gene[:-3] for gene in genes]
        assert all("*" not in Seq(row).translate() for row in rows)
    assert not any(row["faults"] for row in program.json("assess", "--codons", whole)["rows"])
    assert "without --codons" in program.run("msa", path, "--drop-last-stop").err


@pytest.mark.parametrize("seed", range(1, 7))
def test_fragments_that_are_rich_in_g_and_c_get_their_true_frame(program, seed):
    whole, _ = made(program, "coding:72", seed, length=110, pam=3)
    starts = [7 + k * k % 11 for k in range(len(whole))]
    rows = program.json("msa", "--codons", program.fasta(*(a[k : 300 + k] for a, k in zip(whole, starts))))["rows"]
    for row, start in zip(rows, starts):
        assert place_in_triplet(row, 100) == (start + 99) % 3 and kinds(row) <= {"partial_codon"}


def test_a_doubtful_frame_lowers_the_confidence(program):
    bases = "CGGCGGGCGCGCCGGGCGGC"
    found = program.json("msa", "--codons", program.fasta(bases[:-1], bases[1:]))
    sure = found["rows"][0]["frame_confidence"]
    assert sure < 0.9 and max(found["column_confidence"]) <= sure + 0.01
    assert any("frame of 's1', 's2' is in doubt" in note for note in found["notes"])


@pytest.mark.parametrize("code", [2, 4, 5, 6])
def test_another_genetic_code_is_suggested_and_can_be_taken(program, code):
    sequences, _ = made(program, f"other-code:{code}", length=400)
    path = program.fasta(*sequences)
    found = program.json("msa", "--codons", path)
    assert code in found["fitting_codes"] and found["genetic_code"] == 1
    assert all(kinds(row) <= {"inner_stop"} and row["coding"][0] == 1 for row in found["rows"])
    assert any(f"give --genetic-code {found['fitting_codes'][0]}, or auto" in note for note in found["notes"])
    aligned = program.file(program.run("msa", "--codons", path).out)
    for command, given in (("msa", path), ("assess", aligned)):
        guessed = program.json(command, "--genetic-code", "auto", given)
        assert guessed["genetic_code"] == found["fitting_codes"][0] and not any(map(kinds, guessed["rows"]))
    standard = program.fasta(*made(program, "coding")[0])
    assert program.json("msa", "--genetic-code", "auto", standard)["genetic_code"] == 1


def test_genes_on_the_other_strand_are_named_or_turned(program):
    genes, _ = made(program, "coding")
    path = program.fasta(*map(reverse_complement, genes))
    as_given = program.json("msa", "--codons", path)
    assert not any(map(kinds, as_given["rows"])) and "--strand both" in as_given["notes"][0]
    assert [row["row"].replace("-", "") for row in as_given["rows"]] == list(map(reverse_complement, genes))
    aligned = program.file(program.run("msa", "--codons", path, "--translation-out", "p.fa").out)
    assert [row.replace("-", "") for row in rows_of((program.folder / "p.fa").read_text())] == [
        Seq(gene).translate() for gene in genes
    ]
    assessed = program.json("assess", "--codons", aligned)
    assert not any(map(kinds, assessed["rows"])) and "--strand both" in assessed["notes"][0]
    mixed = program.fasta(*map(reverse_complement, genes[:4]), *genes[4:])
    rows = program.json("msa", "--codons", mixed, "--strand", "both")["rows"]
    assert [row["row"].replace("-", "") for row in rows] == genes
    assert "".join(row["strand"] for row in rows) == "----++"


def test_a_frameshift_between_untranslated_ends_goes_to_its_own_row(program):
    sequences, genes = made(program, "untranslated-ends:90")
    place = genes[2][0] + 200
    sequences[2] = sequences[2][:place] + sequences[2][place + 1 :]
    rows = program.json("msa", "--codons", program.fasta(*sequences))["rows"]
    assert [kinds(row) for row in rows] == [set(), set(), {"frameshift"}, set(), set(), set()]
    assert rows[2]["faults"][0]["position"] == pytest.approx(place, abs=9)


def test_any_bases_survive(program):
    sequences = [random_letters(seed, length, "ACGTN") for seed, length in enumerate((1, 3, 4, 5, 7, 40, 200, 333))]
    for more in ([], ["--strand", "both", "--genetic-code", "auto"], ["--samples", 2], ["--pam-range", "100:200"]):
        rows = rows_of(program.run("msa", "--codons", program.fasta(*sequences), *more).out)
        assert [len(row.replace("-", "")) for row in rows[: len(sequences)]] == list(map(len, sequences))


def test_the_translation_is_an_output_too(program):
    sequences, _ = made(program, "untranslated-ends:60")
    program.run("msa", "--codons", program.fasta(*sequences), "--translation-out", "p.fa")
    genes = rows_of(program.run("msa", "--codons", program.fasta(*sequences), "--drop-untranslated").out)
    assert rows_of((program.folder / "p.fa").read_text()) == [str(Seq(row).translate()) for row in genes]
    assert "needs --codons" in program.run("msa", program.fasta("AC", "AC"), "--translation-out", "q.fa", status=2).err


def test_the_picture_shows_whole_codons_with_their_amino_acids(program):
    genes, _ = made(program, "coding", rows=2, length=60, pam=1)
    genes[1] = genes[1][:90] + "TAA" + genes[1][93:]
    picture = program.run("msa", "--codons", program.fasta(*genes), "--format", "svg").out
    lines = re.findall(r">([ACGT]{20,})</text>", picture)
    assert [len(line) for line in lines] == [72, 72, 72, 72, 36, 36]
    shown = "".join(re.findall(r">([A-Z*!])</text>", picture))
    assert shown == "".join(str(Seq(line).translate()) for line in lines) and "*" in shown and "#d55e00" in picture


def test_one_transcript_among_bare_genes_ends_where_they_do(program):
    """An open frame before the ATG can also be a longer gene that is cut, so the start is not always found."""
    exact_starts = 0
    for seed in range(1, 9):
        genes = ["ATG" + gene + "TAA" for gene in made(program, "coding", seed, length=70)[0]]
        before = random_letters(seed, 19 + seed, "ACGT")
        path = program.fasta(*genes[:5], before + genes[5] + "GCCGTCACCGGC" + "A" * 12)
        *bare, transcript = program.json("msa", "--codons", path)["rows"]
        assert [(row["coding"], row["faults"]) for row in bare] == [([1, len(gene)], []) for gene in genes[:5]]
        assert kinds(transcript) <= {"partial_codon"} and transcript["coding"][1] == len(before + genes[5])
        exact_starts += transcript["coding"][0] == len(before) + 1
    assert exact_starts >= 6
