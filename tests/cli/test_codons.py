"""Coding DNA."""

import itertools
import random
import re
import subprocess

import pytest
from Bio.Data import CodonTable
from Bio.Seq import Seq

from conftest import EXAMPLES

CODONS = ["".join(bases) for bases in itertools.product("ACGT", repeat=3)]


def back_translated(protein, chance):
    table = CodonTable.standard_dna_table.forward_table
    return "".join(chance.choice([codon for codon in table if table[codon] == letter]) for letter in protein)


@pytest.fixture
def genes():
    chance = random.Random(1)
    records = (EXAMPLES / "globins.fa").read_text().split(">")[1:]
    return [back_translated("".join(record.splitlines()[1:]), chance) for record in records]


def codons_of(row):
    return re.findall("...", row)


def test_it_is_the_alignment_of_the_translations(program, genes):
    path = program.fasta(*genes)
    proteins = program.json("msa", EXAMPLES / "globins.fa")
    result = program.json("msa", path, "--codons")
    assert [str(Seq(row["row"]).translate()) for row in result["rows"]] == [row["row"] for row in proteins["rows"]]
    assert result["column_confidence"][1::3] == proteins["column_confidence"]
    assert "--codons" in program.run("msa", path).err
    assert "--codons" not in program.run("msa", EXAMPLES / "trna.fa").err


def test_faults_are_survived_and_named(program, genes):
    sound = [row["row"] for row in program.json("msa", program.fasta(*genes), "--codons")["rows"]]
    broken = [genes[0][:200] + genes[0][201:], genes[1][:150] + "C" + genes[1][150:], genes[2][1:]]
    broken += [genes[3][:90] + "TAG" + genes[3][93:], genes[4] + "TAA", genes[5][:-2]]
    path = program.fasta(*broken, *genes)
    rows = program.json("msa", path, "--codons")["rows"]
    assert [row["row"].replace("-", "") for row in rows] == broken + genes
    expected = [("frameshift", 200), ("frameshift", 150), ("partial_codon", 1), ("inner_stop", 91), None]
    for row, fault in zip(rows, expected + [("partial_codon", len(broken[5]))] + [None] * len(genes)):
        assert [(each["kind"], pytest.approx(each["position"], abs=4)) for each in row["faults"]] == [fault] * bool(
            fault
        )
        assert sum(codon.count("-") in (1, 2) for codon in codons_of(row["row"])) <= len(row["faults"])
    for row, whole, alone in zip(rows[: len(broken)], rows[len(broken) :], sound):
        same = sum(a == b != "---" for a, b in zip(codons_of(row["row"]), codons_of(whole["row"])))
        assert same >= len(alone.replace("-", "")) // 3 - 3
    notes = program.run("msa", path, "--codons", "-o", "codons.phy").err
    assert re.search("frameshifts.*'s1'.*'s2'", notes) and "'s4' at base 91" in notes

    control = "seqfile = codons.phy\noutfile = rates\nrunmode = -2\nseqtype = 1\nmodel = 0\nNSsites = 0\nicode = 0\n"
    program.run("msa", program.fasta(*broken[:2], broken[3]), "--codons", "-o", "codons.phy")
    program.file(control, "codeml.ctl")
    subprocess.run(["codeml"], cwd=program.folder, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    assert (program.folder / "rates").read_text().count("dN/dS=") == 3


@pytest.mark.parametrize("number", sorted(CodonTable.unambiguous_dna_by_id))
def test_each_genetic_code_has_biopythons_stops(program, number):
    table = CodonTable.unambiguous_dna_by_id[number].forward_table
    order = random.Random(2).sample(CODONS, 64) + ["ATG"]
    path = program.fasta("".join(order), "".join(order[:30] + ["---"] + order[31:]))
    found = program.json("assess", path, "--genetic-code", number)
    stops = [order[fault["position"] // 3] for fault in found["rows"][0]["faults"]]
    assert sorted(stops) == [codon for codon in CODONS if codon not in table]


def test_filters_and_additions_keep_codons_whole(program, genes):
    program.run("msa", program.fasta(*genes[:6]), "--codons", "-o", "base.fa")
    added = program.json("msa", program.fasta(*genes[6:]), "--add-to", "base.fa", "--codons")
    trimmed = program.json("assess", "base.fa", "--codons", "--min-confidence", 0.9, "--max-gaps", 0.2, "--mask", 0.95)
    for row in added["rows"] + trimmed["rows"]:
        assert all(codon in (*CODONS, "---", "NNN") for codon in codons_of(row["row"])) and len(row["row"]) % 3 == 0
    assert any("NNN" in row["row"] for row in trimmed["rows"])


def test_what_is_no_coding_dna_is_refused(program):
    assert "look like protein" in program.run("msa", EXAMPLES / "globins.fa", "--codons", status=1).err
    assert "1 to 6" in program.run("msa", EXAMPLES / "trna.fa", "--genetic-code", 7, status=2).err
    assert "whole codons" in program.run("assess", program.fasta("ACGT", "AC-T"), "--codons", status=1).err
    assert program.run("msa", program.fasta("A", "AC", "TAA"), "--codons").out.count(">") == 3


def test_real_files(program, data):
    rows = program.json("msa", data / "real/coding-with-frameshifts.fa", "--codons")["rows"]
    faults = {row["name"]: [fault["kind"] for fault in row["faults"]] for row in rows if row["faults"]}
    assert faults["C26_frameshift"] == ["frameshift"] and len(faults) <= 6
    assert not any(row["faults"] for row in program.json("msa", data / "real/coding-with-tree.fa", "--codons")["rows"])
