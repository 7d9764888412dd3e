"""Families that are homologous only in parts. The inputs come from simulate --events."""

import random
import re

import pytest

from conftest import EXAMPLES
from test_families import FAMILY, random_letters, rows_of, with_stranger

PROTEIN = ["--pam", 40, "--insertion-rate", 1e-4, "--deletion-rate", 1e-4]
DNA = ["--model", "k80", "--pam", 10, "--insertion-rate", 1e-4, "--deletion-rate", 1e-4]
NO_GAPS = ["--insertion-rate", 0, "--deletion-rate", 0]
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


def made(program, events, rows, length, *more):
    """The file of sequences, and the rows on the branch of the last event, from 1."""
    path = program.file("")
    sizes = ["--sequences", rows, "--length", length]
    truth = program.json("simulate", "--events", events, *sizes, "--unaligned", path, *more)
    return path, truth["events"][-1]["rows"]


def relatives(program, count, length, seed, kind=("--pam", 40)):
    """Without gaps, so that they are their own true alignment."""
    words = ["--sequences", count, "--length", length, "--seed", seed, *kind, *NO_GAPS]
    return [row["row"] for row in program.json("simulate", *words)["rows"]]


def with_two_exons(program, count, kind=("--pam", 40)):
    """Columns 61 to 100 stack two unrelated exons. Every second row has the other one, so neither group is a clade."""
    halves = [relatives(program, count, 40, seed, kind) for seed in (2, 3)]
    rows = relatives(program, count, 120, 1, kind)
    return program.fasta(*(row[:60] + halves[k % 2][k] + row[60:] for k, row in enumerate(rows)))


@pytest.mark.parametrize("count", [2, 8, 150])
@pytest.mark.parametrize("kind", [("--pam", 40), ("--model", "k80", "--pam", 10)])
def test_a_column_of_two_exons_is_half_sure_and_is_named(program, count, kind):
    path = with_two_exons(program, count, kind)
    found = program.json("assess", path)
    inside = [p for row in found["rows"] for p in row["confidence"][65:95]]
    assert max(inside) < 0.8 and sum(inside) / len(inside) == pytest.approx((count / 2 - 1) / (count - 1), abs=0.1)
    assert min(found["column_confidence"][5:50]) > 0.9
    (conflict,) = found["conflicts"]
    assert conflict["columns"] == pytest.approx([61, 100], abs=5)
    assert conflict["groups"] == [list(range(first, count + 1, 2)) for first in (1, 2)]
    columns = "{}-{}".format(*conflict["columns"])
    assert re.search(rf"\('s1'.*\) and \('s2'.*\) in columns {columns}; --split", program.run("assess", path).err)
    assert re.search(rf"not homologous there\n  {columns} +\('s1'", program.run("assess", path).out)


@pytest.mark.parametrize("events, kind", [("other-ends:40", PROTEIN), ("inversion:30,primers", DNA)])
def test_our_own_alignment_names_them_without_being_asked(program, events, kind):
    assert "probably not homologous" in program.run("msa", made(program, events, 8, 200, *kind)[0]).err
    assert "probably not homologous" not in program.run("msa", made(program, "tag", 8, 200, *kind)[0]).err


def test_a_row_on_the_wrong_copy_of_a_repeat_is_not_sure(program):
    copies = relatives(program, 4, 35, 1, ("--pam", 30))
    flank = random_letters(1, 60, AMINO_ACIDS)
    rows = [flank[:k] + "A" + flank[k + 1 : 30] + "".join(copies) + flank[30:] for k in range(6)]
    rows[0] = rows[0][:30] + "-" * 35 + "".join(copies[:3]) + flank[30:]
    confidence = program.json("assess", program.fasta(*rows))["rows"][0]["confidence"]
    assert max(confidence[70:160]) < 0.5 and min(confidence[5:20]) > 0.9


def test_the_family_chooses_the_domain_that_all_rows_share(program):
    """Each two long rows of opposite order would rather align their other domain, which is longer."""
    shared, other = relatives(program, 12, 70, 1, ("--pam", 70)), relatives(program, 8, 90, 2, ("--pam", 70))
    sequences = [shared[k] + other[k] if k % 2 else other[k] + shared[k] for k in range(8)] + shared[8:]
    rows = rows_of(program.run("msa", program.fasta(*sequences)).out)
    assert sum("-" not in column for column in zip(*rows)) >= 65


@pytest.mark.parametrize("command", ["msa", "assess"])
def test_splitting_parts_the_exons_and_loses_no_residue(program, command):
    path = with_two_exons(program, 8)
    done = program.run(command, path, "--split", 0.5)
    rows = rows_of(done.out)
    assert [row.replace("-", "") for row in rows] == rows_of(path.read_text()) and "split " in done.err
    assert sum("-" not in x + y for x, y in zip(rows[0], rows[1])) == pytest.approx(120, abs=5)
    assert sum("-" not in x + y for x, y in zip(rows[0], rows[2])) == pytest.approx(160, abs=2)
    assert "-" * 30 in rows[0] and "-" * 30 in rows[1]
    found = program.json(command, path, "--split", 0.5)
    assert found["conflicts"] == [] and len(found["original_columns"]) == found["columns"]
    assert sum(p > 0.9 for p in found["column_confidence"]) > 0.9 * found["columns"]


def test_splitting_keeps_codons_whole_and_carries_the_annotation(program):
    genes = EXAMPLES / "globin-genes.fa"
    found = program.json("msa", "--codons", genes, "--split", 0.999)
    assert found["columns"] > program.json("msa", "--codons", genes)["columns"]
    codons = {row["row"][k : k + 3].count("-") for row in found["rows"] for k in range(0, found["columns"], 3)}
    assert codons == {0, 3}
    assert all(column % 3 == (k + 1) % 3 for k, column in enumerate(found["original_columns"]))
    rows = rows_of(with_two_exons(program, 4).read_text())
    lines = "".join(f"r{k} {row}\n#=GR r{k} AS {row.lower()}\n" for k, row in enumerate(rows))
    path = program.file(f"# STOCKHOLM 1.0\n{lines}#=GC RF {'x' * 160}\n//\n")
    text = program.run("assess", path, "--split", 0.5, "--format", "stockholm").out
    assert "".join(re.findall(r"#=GC RF +(\S+)", text)).count("x") == 160
    for k in range(4):
        row, marks = ("".join(re.findall(rf"^{start} +(\S+)", text, re.M)) for start in (f"r{k}", f"#=GR r{k} +AS"))
        assert len(row) > 190 and marks == row.lower().replace("-", ".")


def test_a_filter_renumbers_the_columns_and_rows_of_a_conflict(program):
    rows = rows_of(with_two_exons(program, 6).read_text())
    stranger = random_letters(5, 170, AMINO_ACIDS)
    path = program.fasta(stranger, *("-" * 10 + row for row in rows))
    (conflict,) = program.json("assess", path, "--drop-strangers")["conflicts"]
    assert conflict["groups"] == [[1, 3, 5], [2, 4, 6]] and conflict["columns"] == pytest.approx([61, 100], abs=5)


@pytest.mark.parametrize(
    "events, kind, length, words",
    [
        ("swap:80", PROTEIN, 80, "in another order"),
        ("chimera:90", PROTEIN, 90, "as in a chimera"),
        ("inversion:70", DNA, 70, "on the other strand"),
    ],
)
def test_a_row_that_is_built_otherwise_is_named_with_its_residues(program, events, kind, length, words):
    path, branch = made(program, events, 7, 200, *kind)
    found = program.json("msa", path)
    odd = {k + 1: row["odd_stretches"] for k, row in enumerate(found["rows"]) if "odd_stretches" in row}
    assert list(odd) == branch
    ((first, last),) = [stretch["residues"] for stretch in odd[branch[0]]]
    assert last + 1 - first == pytest.approx(length, abs=12)
    assert re.search(rf"{words}.*: residues {first}-{last} of 's{branch[0]}'", program.run("msa", path).err)
    program.run("msa", path, "-o", "aligned.fa")
    assert f"built otherwise\n  s{branch[0]}: residues {first}-{last} " in program.run("assess", "aligned.fa").out


@pytest.mark.parametrize("many, distance, few", [(20, 0, 2), (130, 3, 110)])
def test_the_family_is_what_most_records_belong_to(program, many, distance, few):
    uniform = relatives(program, many, 60, 1, ("--pam", distance or 1))
    uniform = uniform if distance else uniform[:1] * many
    varied = relatives(program, few, 60, 2, ("--pam", 80))
    done = program.run("msa", program.fasta(*varied, *uniform), "--drop-strangers")
    assert [row.replace("-", "") for row in rows_of(done.out)] == uniform
    assert "more than one family" in done.err and f"kept {many} of {many + few} sequences" in done.err


def test_a_row_with_only_the_primers_is_named_and_dropped(program):
    path, _ = made(program, "stranger,primers:20", 9, 250, *DNA)
    _, (stranger,) = made(program, "stranger", 9, 250, *DNA)
    rows = program.json("msa", path)["rows"]
    assert [k + 1 for k, row in enumerate(rows) if row["stranger"]] == [stranger]
    row = rows.pop(stranger - 1)
    assert row["related"] > 0.99 and row["coverage"] == pytest.approx(40 / 290, abs=0.05)
    assert min(other["coverage"] for other in rows) > 0.95
    done = program.run("msa", path, "--drop-strangers")
    assert f"primers, relates 's{stranger}'" in done.err and len(rows_of(done.out)) == 8


@pytest.mark.parametrize("count", [1, 60])
def test_exact_peptides_are_kept_and_random_ones_are_not(program, count):
    proteins = relatives(program, max(2, count), 200, 1)[:count]
    starts = random.Random(1).sample(range(190), 12)
    exact = [proteins[0][start : start + 7 + k % 2] for k, start in enumerate(starts)]
    path = program.fasta(*proteins, *exact, *(random_letters(seed, 8, AMINO_ACIDS) for seed in range(4)))
    kept = rows_of(program.run("msa", path, "--drop-strangers").out)
    assert [row.replace("-", "") for row in kept] == proteins + exact


def test_two_equal_families_are_named_and_kept(program):
    path = program.fasta(*relatives(program, 3, 100, 1), *relatives(program, 3, 100, 2))
    done = program.run("assess", path, "--drop-strangers")
    assert "('s1', 's2', 's3')" in done.err and "('s4', 's5', 's6')" in done.err and "keeps them all" in done.err
    assert len(rows_of(done.out)) == 6 and "nothing shows to be one family" in program.run("assess", path).out
    assert sorted(row["group"] for row in program.json("msa", path)["rows"]) == [0, 0, 0, 1, 1, 1]


def test_each_filter_says_what_it_removed(program):
    rows = relatives(program, 3, 80, 1)
    path = program.fasta(*rows, random_letters(1, 80, AMINO_ACIDS))
    done = program.run("assess", path, "--mask", 0.7)
    masked = "".join(rows_of(done.out)).count("X")
    assert f"masked {masked} of 320 residues (25%)" in done.err and "no residue of 's4' is left" in done.err
    assert "kept 3 of 4 sequences, and dropped 's4'" in program.run("assess", path, "--drop-strangers").err
    done = program.run("msa", with_stranger(program), "--max-gaps", 0)
    assert re.search(rf"columns, with {len(''.join(rows_of(done.out)))} of \d+ residues", done.err)


def test_a_residue_alone_in_its_column_is_drawn_as_unaligned(program):
    row = random_letters(1, 60, AMINO_ACIDS)
    path = program.fasta(row + "WWWW", "A" + row[1:] + "----")
    picture = program.run("assess", path, "--format", "svg").out
    assert "unaligned" in picture and picture.count("#ececec") == 2  # once is the legend
    assert picture.count("#f6c57a") == 1


def test_a_scoring_flag_says_that_it_swaps_the_model(program):
    assert "--model learned keeps that model" in program.run("msa", FAMILY, "--temperature", 1).err
    assert "with --end-gaps, one fixed scoring" in program.run("msa", FAMILY, "--end-gaps", "free").err
    assert "fixed scoring" not in program.run("msa", FAMILY, "--model", "lg", "--temperature", 1).err
    assert not re.search(r"\[(1|free)\]", re.search(r"--end-gaps.*--beta", program.run("msa", "--help").out, re.S)[0])


def test_the_learned_model_takes_a_temperature(program):
    plain = program.json("msa", FAMILY)
    at = {t: program.json("msa", FAMILY, "--model", "learned", "--temperature", t) for t in (0.4, 1, 1.001, 5)}
    rows = {t: [row["row"] for row in found["rows"]] for t, found in at.items()}
    assert at[1] == plain and rows[1.001] == rows[1] and rows[0.4] != rows[1] != rows[5]
    assert at[5]["settings"]["temperature"] == 5 and not any(row["stranger"] for row in at[5]["rows"])
    assert "0.4 to 5" in program.run("msa", FAMILY, "--model", "learned", "--temperature", 9, status=2).err


def test_an_insertion_that_only_a_dropped_stranger_shared_is_not_masked(program):
    rows = relatives(program, 3, 90, 1, ("--pam", 10))
    insertion = random_letters(2, 12, AMINO_ACIDS)
    rows = [row[:40] + (insertion if k == 0 else "-" * 12) + row[40:] for k, row in enumerate(rows)]
    path = program.fasta(*rows, random_letters(3, 102, AMINO_ACIDS))
    assert insertion in rows_of(program.run("assess", path, "--drop-strangers", "--mask", 0.5).out)[0]


def test_rows_on_the_other_strand_are_no_second_family(program):
    rows = relatives(program, 8, 200, 1, ("--model", "k80", "--pam", 10))
    turned = [row[::-1].translate(str.maketrans("ACGT", "TGCA")) for row in rows[6:]]
    notes = program.run("msa", program.fasta(*rows[:6], *turned, random_letters(1, 200, "ACGT"))).err
    assert "reverse complement" in notes and "'s9'" in notes and "more than one family" not in notes


def test_a_tag_at_the_other_end_does_not_make_a_stranger_belong(program):
    tag = random_letters(1, 22, AMINO_ACIDS)
    rows = [tag + row for row in relatives(program, 6, 150, 1)] + [random_letters(2, 150, AMINO_ACIDS) + tag]
    assert [row["stranger"] for row in program.json("msa", program.fasta(*rows))["rows"]] == [False] * 6 + [True]
