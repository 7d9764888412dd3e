"""Nucleotide records on either strand, with any start, or with their parts in another order."""

import random

import pytest
from Bio.Seq import reverse_complement

from test_doubtful_places import relatives
from test_families import random_letters

CLOSE = ("--model", "k80", "--pam", 4)


def test_any_number_of_tiled_reads_gets_its_strands(program):
    """Each read overlaps only the next, and a gap in the tiling parts them into two groups."""
    genome, chance = random_letters(1, 40_000, "ACGT"), random.Random(1)
    reads = [genome[start : start + 100] for start in range(0, 39_900, 60) if not 30_000 < start < 30_300]
    chance.shuffle(reads)
    strands = "".join(chance.choice("++-") for _ in reads)
    path = program.fasta(*(read if sign == "+" else reverse_complement(read) for read, sign in zip(reads, strands)))
    turned = program.run("msa", path, "--strand", "both").out.split(">")[1:]
    assert ["".join(record.split()[1:]).replace("-", "") for record in turned] == reads


@pytest.mark.parametrize("strands", ["+-----++++-+", "+---++"])
def test_in_a_tie_the_first_record_stays(program, strands):
    rows = relatives(program, len(strands), 200, 1, CLOSE)
    path = program.fasta(*(row if sign == "+" else reverse_complement(row) for row, sign in zip(rows, strands)))
    assert "".join(row["strand"] for row in program.json("msa", path, "--strand", "both")["rows"]) == strands


def test_dna_with_many_ambiguity_codes_is_dna(program):
    def alphabet(letters):
        return program.json("msa", program.fasta(letters, letters[1:]))["settings"]["alphabet"]

    assert alphabet(random_letters(1, 200, "ACGT" * 3 + "RYSWKMBDHV")) == "nucleotide"
    assert alphabet("GAGSGSGAYSS" * 20) == alphabet("MKRSRSRSHSDKT" * 5) == "protein"
