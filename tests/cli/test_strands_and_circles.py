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


def circles(program, count, length, pam=4):
    words = ["--sequences", count, "--length", length, "--model", "k80", "--pam", pam]
    return [row["row"].replace("-", "") for row in program.json("simulate", *words)["rows"]]


def rotated(bases, by):
    return bases[by:] + bases[:by]


@pytest.mark.parametrize("length, pam", [(300, 25), (5000, 4), (5000, 20)])
def test_circles_are_turned_to_one_start_and_strand(program, length, pam):
    genomes = circles(program, 6, length, pam)
    given = [rotated(genome, by) for genome, by in zip(genomes, (0, 5, length // 2, length // 3, -40, 170))]
    given[3] = reverse_complement(given[3])
    rows = program.json("msa", program.fasta(*given), "--circular", "--strand", "both")["rows"]
    for row, record, genome in zip(rows, given, genomes):
        bases = row["row"].replace("-", "")
        assert bases == rotated(record if row["strand"] == "+" else reverse_complement(record), row["offset"])
        assert bases in [rotated(genome, by) for by in range(-4, 5)]


def test_the_first_relative_gives_the_start_and_a_piece_is_left_alone(program):
    genomes = circles(program, 6, 1500)
    across = rotated(genomes[5], -200)[:500]
    others = [rotated(genome, 400) for genome in genomes[1:4]]
    given = [random_letters(1, 1500, "ACGT"), genomes[0], *others, genomes[4][100:700], across]
    offsets = [row["offset"] for row in program.json("msa", program.fasta(*given), "--circular")["rows"]]
    assert offsets == [0, 0, *(len(genome) - 400 for genome in genomes[1:4]), 0, 200]
    added = program.json("msa", program.fasta(*given[2:5]), "--add-to", program.fasta(genomes[0]), "--circular")
    assert [row["offset"] for row in added["rows"]] == offsets[1:5]


def test_rearranged_genomes_take_few_steps_and_are_named(program):
    """The whole grid of each pair would take 64 million steps."""
    genomes = circles(program, 4, 8000)
    inverted = genomes[0][:3000] + reverse_complement(genomes[0][3000:7000]) + genomes[0][7000:]
    moved = genomes[0][:1000] + genomes[0][3000:6000] + genomes[0][1000:3000] + genomes[0][6000:]
    for given, words in (
        ([rotated(genome, 1900 * k) for k, genome in enumerate(genomes)], "--circular turns"),
        ([inverted, *genomes[1:]], "on the other strand"),
        ([moved, *genomes[1:]], "in another order"),
    ):
        notes = program.run("msa", program.fasta(*given), "--max-work", 7e7).err
        assert words in notes and ("--circular" in notes) == words.startswith("--circular")


@pytest.mark.parametrize("command", ["align", "optimal", "posterior", "sample"])
def test_a_pair_of_circles(program, command):
    a, b = circles(program, 2, 900)
    path = program.fasta(a, reverse_complement(rotated(b, 350)))
    found = program.json(command, path, "--circular", "--strand", "both")
    assert (found["strand"], found["offset"]) == ("-", len(b) - 350)
    assert found["alignments"][0]["b"].replace("-", "") == b
    assert command == "optimal" or "--circular" in program.run(command, program.fasta(a, rotated(b, 350))).err


@pytest.mark.parametrize("seed", [65, 220, 258])
def test_no_chance_island_takes_the_edge_of_an_inversion(program, seed):
    """With these seeds, the best alignment has a few pairs inside the inverted stretch."""
    genome = random_letters(seed, 9000)
    path = program.fasta(genome, genome[:3000] + reverse_complement(genome[3000:6000]) + genome[6000:])
    segments = program.json("posterior", "--model", "learned", path)["segments"]
    assert [segment["strand"] for segment in segments] == ["+", "-", "+"]
    assert segments[1]["a"] == pytest.approx([3001, 6000], abs=3)


def test_samples_name_the_records_that_were_turned(program):
    rows = relatives(program, 3, 200, 1, CLOSE)
    path = program.fasta(rows[0], reverse_complement(rows[1]), rows[2])
    assert program.run("msa", path, "--strand", "both", "--samples", 2).err.count("turned 's2' to another strand") == 1
    assert "turned" not in program.run("msa", program.fasta(*rows), "--strand", "both", "--samples", 2).err
