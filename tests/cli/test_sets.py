"""Sets of scorings, as users give them."""

import json

import pytest

from conftest import GLOBINS

FIVE = ["--model", "dayhoff,jtt,wag,lg,gonnet"]
DNA = ("ACGTTGCAAGGCTTAACCGGATATCGCGTAGCTAGGCTA", "ACGTTACAGGCTTGACCGGAGATATCGCATAGCTGGCTA")


def pairs(listed):
    return {tuple(pair[:2]) for pair in listed}


def test_the_core_of_a_set_lies_within_that_of_each_member(program):
    five = program.json(*FIVE, *GLOBINS)
    assert five["complete"] and five["undecided"] == [] and len(five["scorings"]) == 5
    for model in FIVE[1].split(","):
        assert pairs(five["core"]) <= pairs(program.json("--model", model, "--summary", *GLOBINS)["core"])
    assert any("model" in region["decided_by"] for region in five["regions"])
    for region in five["regions"]:
        assert {win["scoring"] for way in region["alternatives"] for win in way["wins"]} == {1, 2, 3, 4, 5}
    assert "decided by the" in program.run(*FIVE, *GLOBINS).out


@pytest.mark.parametrize(
    "flags, scorings",
    [
        ("--matrix blosum45,blosum62,pam250", 3),
        ("--matrix blosum62", 1),
        ("--matrix blosum62 --gap-open 9:12", 2),
        ("--gap-open 16:24 --gap-extend 0.8:1.7 --pam-range 150:200", 4),
        ("--model wag --matrix blosum62 --pam-range auto", 2),
        ("--wide --no-limits --pam 160", 20),
    ],
)
def test_each_kind_of_set_has_every_format(program, flags, scorings):
    pair = program.fasta("MKVLAAGIVGLLLAGCSSHKEEWHQ", "MKILSGVALLTGCASHQEWYHQ")
    assert len(program.json(*flags.split(), pair, "--probabilities")["scorings"]) == scorings
    for name in ("text", "tsv", "fasta", "svg", "html"):
        assert program.run(*flags.split(), pair, "--format", name).out


@pytest.mark.parametrize(
    "flags", ["--kappa 1:6", "--model jc69,k80,hky", "--match 5 --mismatch -4 --gap-open 6:16", "--wide"]
)
def test_nucleotides_have_sets_too(program, flags):
    result = program.json(*flags.split(), program.fasta(*DNA))
    assert result["complete"] and len(result["scorings"]) > 1 and len(result["core"]) > 15


def test_a_partial_result_encloses_the_core(program):
    whole = pairs(program.json(*FIVE, *GLOBINS)["core"])
    done = program.run(*FIVE, *GLOBINS, "--max-work", 10, "--format", "json", status=3)
    part = json.loads(done.out)
    assert not part["complete"] and pairs(part["core"]) <= whole <= pairs(part["core"] + part["undecided"])
    assert "undecided" in program.run(*FIVE, *GLOBINS, "--max-work", 10, status=3).out


def test_posterior_bounds_hold_for_a_member_of_the_set(program):
    result = program.json("posterior", "--model", "dayhoff,lg", "--gap-open", "16:24", *GLOBINS)
    bounds, error = {(i, j): (lower, upper) for i, j, lower, upper in result["bounds"]}, result["bounds_error"]
    assert error < 0.006 and max(upper - lower for lower, upper in bounds.values()) > 0.2
    for i, j, p in program.json("posterior", "--model", "lg", "--gap-open", 17.3, *GLOBINS)["pairs"]:
        lower, upper = bounds.get((i, j), (0, 0.01))
        assert lower - error <= p <= upper + error


@pytest.mark.parametrize(
    "words, message",
    [
        ("optimal --model wag,lg", "align and posterior take a list"),
        ("msa --gap-open 10:20", "align and posterior take an interval"),
        ("align --model wag,k80", "another alphabet"),
        ("align --model wag,,lg", "empty place"),
        ("posterior --model wag,learned", "cannot be in a set"),
        ("align --matrix blosum62 --pam-range 120:250", "no distance"),
    ],
)
def test_a_set_that_makes_no_sense_is_refused(program, words, message):
    assert message in program.run(*words.split(), *GLOBINS, status=2).err


def test_an_experiment_takes_a_set(program):
    config = {
        "format": 1,
        "data": [{"simulate": {"length": 60}, "replicates": 3}],
        "methods": [{"engine": "align", "options": {"keep": "core"}, "sweep": {"model": ["dayhoff", "dayhoff,lg"]}}],
        "measures": ["core", "undecided"],
    }
    program.run("experiment", program.file(json.dumps(config)), "--out", "out")
    header, *rows = (line.split("\t") for line in (program.folder / "out/results.tsv").read_text().splitlines())
    core = {
        model: sum(float(row[header.index("core")]) for row in rows if model in row)
        for model in ("dayhoff", "dayhoff,lg")
    }
    assert 0 < core["dayhoff,lg"] <= core["dayhoff"]
