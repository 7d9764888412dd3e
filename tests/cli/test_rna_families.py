"""msa --structure, given structures, and their pictures."""

import itertools
import math
import random
import re
import subprocess

import pytest

from conftest import EXAMPLES

CLOVERLEAF = "(((((((..((((........)))).(((((.......))))).....(((((.......))))))))))))."
KNOTTED = "..((((((....[[[[[..))))))........]]]]].."


def pairs_of(structure, brackets="()"):
    waiting, pairs = [], set()
    for k, mark in enumerate(structure):
        if mark == brackets[0]:
            waiting.append(k)
        elif mark == brackets[1]:
            pairs.add((waiting.pop(), k))
    return pairs


def family(structure, count, change=0.5, seed=1):
    """Rows with no gaps, whose pairs change together."""
    chance = random.Random(seed)
    root = [chance.choice("AAACU") for _ in structure]
    rows = []
    for number in range(count + 1):
        row = [chance.choice("AACGU") if chance.random() < change / 3 else base for base in root]
        for i, j in sorted(pairs_of(structure) | pairs_of(structure, "[]")):
            changed = number == 0 or chance.random() < change
            row[i], row[j] = chance.choice(["GC", "CG", "GC", "CG", "AU", "UA"]) if changed else (root[i], root[j])
        root = row if number == 0 else root
        rows.append("".join(row))
    return rows[1:]


def test_the_consensus_is_found_with_its_covariation(program):
    rows = family(CLOVERLEAF, 8)
    result = program.json("msa", "--structure", program.fasta(*rows))
    assert [row["row"] for row in result["rows"]] == rows
    assert len(pairs_of(result["structure"]) ^ pairs_of(CLOVERLEAF)) <= 2
    assert {(pair["columns"][0] - 1, pair["columns"][1] - 1) for pair in result["base_pairs"]} == pairs_of(
        result["structure"]
    )
    outer = result["base_pairs"][1]
    bases = [row[outer["columns"][0] - 1] + row[outer["columns"][1] - 1] for row in rows]
    differences = [(x[0] != y[0]) + (x[1] != y[1]) for x, y in itertools.combinations(bases, 2)]
    assert (outer["compatible"], outer["incompatible"], outer["kinds"]) == (8, 0, len(set(bases)))
    assert outer["covariation"] == pytest.approx(sum(differences) / 28, abs=1e-3) and outer["probability"] > 0.8


def test_infernal_builds_a_model_that_finds_another_member(program):
    *rows, other = family("((((((......))))))..((((....))))", 9, change=0.3)  # a longer one is slow to calibrate
    program.run("msa", "--structure", program.fasta(*rows), "-o", "family.sto")
    flank = "".join(random.Random(2).choices("ACGU", k=300))
    genome = program.fasta(flank + other + flank[::-1])
    for words in (["cmbuild", "family.cm", "family.sto"], ["cmcalibrate", "-L", "0.01", "--cpu", "0", "family.cm"]):
        subprocess.run(words, cwd=program.folder, check=True, capture_output=True)
    subprocess.run(
        ["cmsearch", "--tblout", "hits", "family.cm", genome], cwd=program.folder, check=True, capture_output=True
    )
    hit = next(line for line in (program.folder / "hits").read_text().splitlines() if line[0] != "#").split()
    assert hit[2:3] == ["family"] and hit[4] == "cm" and abs(int(hit[7]) - 301) <= 2


def test_flanks_and_fragments_do_no_harm(program):
    rows = family(CLOVERLEAF, 8, change=0.35)
    flank = "".join(random.Random(3).choices("AACU", k=70))
    result = program.json(
        "msa", "--structure", program.fasta(*rows[:6], flank[:40] + rows[6] + flank[40:], rows[7][24:66])
    )
    columns = [[k for k, letter in enumerate(row["row"]) if letter != "-"] for row in result["rows"]]
    assert columns[6][40:112] == columns[0][:72] and columns[7] == columns[0][24:66]
    assert {(columns[0][i], columns[0][j]) for i, j in pairs_of(CLOVERLEAF)} <= pairs_of(result["structure"])


@pytest.mark.parametrize("flag", [["--end-gaps", "free"], ["--local"]])
def test_rna_keeps_a_piece_together(program, flag):
    whole, other = family(CLOVERLEAF, 2, change=0.3)
    pair = program.fasta(whole, other[24:66])
    result = program.json("rna", *flag, pair)
    assert {(25 + k, 1 + k) for k in range(3, 39)} <= {(i, j) for i, j, p in result["pairs"] if p > 0.5}
    assert "(((((.......)))))" in result["alignments"][0]["structure"]
    for name in ("text", "stockholm", "svg"):
        assert program.run("rna", *flag, pair, "--format", name).out


def test_a_large_family_is_trimmed_added_to_and_assessed(program):
    *rows, new = family(CLOVERLEAF, 46)
    given = program.fasta(*rows)
    one, two = (program.run("msa", "--structure", given, "--format", "stockholm", "--threads", n).out for n in (1, 2))
    assert one == two
    base = program.file(one)
    added = program.json("msa", "--structure", program.file(f">new\n{new}\n"), "--add-to", base)
    assert added["rows"][-1]["row"].replace("-", "") == new and len(pairs_of(added["structure"])) >= 20
    cut = program.json("assess", "--structure", base, "--min-confidence", 0.9, "--max-gaps", 0.2)
    assert len(cut["structure"]) == cut["columns"] and len(pairs_of(cut["structure"])) == len(cut["base_pairs"]) > 10


def test_given_structures_constrain_and_pseudoknots_are_kept(program):
    rows = family(KNOTTED, 4, change=0.3)
    dotted = program.file("".join(f">s{k}\n{row}\n{KNOTTED}\n" for k, row in enumerate(rows)))
    wuss = KNOTTED.translate(str.maketrans("()[].", "<>Aa:"))
    lines = ["# STOCKHOLM 1.0", *(f"s{k} {row}" for k, row in enumerate(rows)), f"#=GC SS_cons {wuss}", "//"]
    for given in (dotted, program.file("\n".join(lines))):
        done = program.run("msa", "--structure", given, "--format", "stockholm")
        assert "not their structures" not in done.err
        assert "pseudoknot" in done.err and re.search(r"SS_cons +\S*\(\({5}\S{4}AAAAA\S*aaaaa", done.out)
        assert pairs_of(program.json("msa", "--structure", given)["structure"], "[]") == pairs_of(KNOTTED, "[]")
        assert "[" not in program.json("msa", "--structure", given, "--constraints", "none")["structure"]
        folded = program.json("fold", program.fasta(rows[0]), "--constraints", given)["structure"]
        assert pairs_of(KNOTTED) <= pairs_of(folded) and folded[12:17] == "....."


def test_x_keeps_a_base_unpaired(program):
    hairpin = "GGGGGGAAAACCCCCC"
    assert program.json("fold", program.fasta(hairpin))["structure"].startswith("((")
    given = program.file(f">a\n{hairpin}\nxx(..........)..\n")
    assert program.json("fold", given, "--constraints", given)["structure"].startswith("..((")


def test_what_cannot_be_aligned_by_structure_is_refused(program):
    rnas = program.fasta(*family(CLOVERLEAF, 3))
    assert "protein" in program.run("msa", "--structure", EXAMPLES / "globins.fa", status=1).err
    assert "own scores" in program.run("msa", "--structure", "--gap-open", 5, rnas, status=2).err
    assert "holds no structure" in program.run("msa", "--structure", rnas, "--constraints", rnas, status=1).err
    long = ("".join(random.Random(k).choices("ACGU", k=20_000)) for k in range(3))
    assert "folding 20000 bases" in program.run("msa", "--structure", program.fasta(*long), status=3).err


def test_several_pairs_in_stockholm_have_names(program):
    done = program.run("rna", program.fasta(*family(CLOVERLEAF, 3)), "-o", "pairs.sto")
    assert "msa --structure" in done.err
    subprocess.run(["cmbuild", "pairs.cm", "pairs.sto"], cwd=program.folder, check=True, capture_output=True)
    assert len(set(re.findall(r"^NAME +(\S+)", (program.folder / "pairs.cm").read_text(), re.M))) == 3


@pytest.mark.parametrize("length", [1, 12, 150, 500])
def test_no_two_bases_of_a_drawing_overlap(program, length):
    rna = program.fasta("".join(random.Random(length).choices("ACGU", k=length)))
    picture = program.run("fold", rna, "--format", "svg").out
    circles = [tuple(map(float, found)) for found in re.findall(r'<circle cx="(.*?)" cy="(.*?)" r="(.*?)"', picture)]
    assert len(circles) == length
    assert all(math.dist(a[:2], b[:2]) > 1.9 * a[2] for a, b in itertools.combinations(circles, 2))


def with_other_letters(structure, seed):
    """An RNA that has only its structure in common with those of other seeds."""
    chance, letters, waiting = random.Random(seed), [], []
    for mark in structure:
        if mark == "(":
            waiting.append(chance.choice(["GC", "CG", "GC", "CG", "AU", "UA"]))
        letters.append(chance.choice("AAAUC") if mark == "." else waiting[-1][0] if mark == "(" else waiting.pop()[1])
    return "".join(letters)


FOUR_STEMS = "(((((((..((((((.......)))))).(((((((......)))))))....((((((.......)))))))))))))."


def test_rnas_that_share_only_their_structure_are_related(program):
    rnas = [with_other_letters(FOUR_STEMS, seed) for seed in range(6)]
    shuffled = "".join(random.Random(1).sample(rnas[0], len(rnas[0])))
    path = program.fasta(*rnas, shuffled)
    assert [row["group"] == 0 for row in program.json("msa", "--structure", path)["rows"]] == [True] * 6 + [False]
    assert sum(row["related"] > 0.9 for row in program.json("msa", path)["rows"]) < 6
    assert program.json("rna", program.fasta(*rnas[:2]))["related"] > 0.9
    stranger = program.run("rna", program.fasta(rnas[1], shuffled))
    assert "neither letters nor structure" in stranger.err and "related with a probability of 0." in stranger.out


def test_samples_use_the_structure(program):
    path = program.fasta(*(with_other_letters(FOUR_STEMS, seed) for seed in (1, 2)))

    def right_pairs(*more):
        rows = ["".join(record.splitlines()[1:]) for record in program.run("msa", path, *more).out.split(">")[1:]]
        places = [[k for k, letter in enumerate(row) if letter != "-"] for row in rows]
        return sum(i == j for a, b in zip(places[::2], places[1::2]) for i, j in zip(a, b))

    assert right_pairs("--samples", 50, "--structure") > right_pairs("--samples", 50) + 50


def test_an_rna_too_short_to_fold_relates_nothing(program):
    rnas = [with_other_letters(FOUR_STEMS, 1), with_other_letters(FOUR_STEMS, 2)]
    stranger = "".join(random.Random(1).sample(rnas[0], len(rnas[0])))
    for short in ("A", "GCU", "N" * 30):
        assert program.json("rna", program.fasta(rnas[0], short), "--alphabet", "rna")["related"] < 0.6
        assert program.json("msa", "--structure", program.fasta(*rnas, stranger, short))["rows"][2]["related"] < 0.5
