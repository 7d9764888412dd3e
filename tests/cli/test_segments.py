"""Sequences that are related only in parts. The inputs come from simulate --events."""

import json
import xml.etree.ElementTree as ElementTree

import pytest

from conftest import EXAMPLES, GLOBINS

FEW_GAPS = ["--insertion-rate", 1e-4, "--deletion-rate", 1e-4]
DNA = ["--model", "k80", "--pam", 12]


def made(program, events, *more):
    """The file of sequences, and the truth."""
    path = program.file("")
    distance = [] if "--pam" in more else ["--pam", 50]
    return path, program.json("simulate", "--events", events, "--unaligned", path, *FEW_GAPS, *distance, *more)


def sizes(found):
    return [segment["a"][1] + 1 - segment["a"][0] for segment in found["segments"]]


@pytest.mark.parametrize("words", ["align", "posterior", "sample", "posterior --model learned"])
def test_swapped_domains_are_both_listed(program, words):
    command = words.split()
    path, _ = made(program, "swap:70", "--length", 140)
    found = program.json(*command, path)
    first, second = found["segments"]
    assert first["a"][1] < second["a"][0] and first["b"][0] > second["b"][1]
    for one in (first, second):
        assert one["related"] > 0.99 and 0.45 < one["identity"] < 0.8 and one["strand"] == "+"
    assert min(found["coverage_a"], found["coverage_b"]) > 0.9 and "another order" in found["notes"][0]
    assert "2 segments correspond, and cover" in program.run(*command, path).out


def test_segments_that_meet_share_no_residue(program):
    for seed in range(1, 9):
        path, _ = made(program, "rotation:150", "--length", 400, "--seed", seed, *DNA)
        first, second = program.json("posterior", path)["segments"]
        assert first["a"][1] < second["a"][0] and first["b"][0] > second["b"][1]


def test_unrelated_dna_between_shared_primers_is_no_segment(program):
    for seed in range(1, 25):
        path, _ = made(program, "stranger,primers:20", "--length", 250, "--seed", seed, *DNA)
        assert sum(sizes(program.json("posterior", path))) < 80, seed


def test_a_swapped_domain_is_no_rival_but_a_second_copy_is(program):
    path, _ = made(program, "swap:70", "--length", 140)
    for residue in (35, 105):
        assert program.json(path, "--residue", residue)["residues"][0]["partners"][0]["probability"] > 0.9
    myoglobin = "".join(GLOBINS[0].read_text().splitlines()[1:])
    found = program.json(program.fasta(myoglobin, myoglobin * 2), "--residue", 70)
    assert [segment["b"] for segment in found["segments"]] == [[1, 148], [149, 296]]
    assert found["residues"][0]["partners"][0]["probability"] < 0.7 and "more than one place" in found["notes"][0]


def test_a_shared_tag_is_a_short_shared_stretch(program):
    path, _ = made(program, "stranger,tag:16", "--length", 150)
    found = program.json(path)
    assert sizes(found) == [pytest.approx(16, abs=2)] and found["coverage_a"] < 0.15
    assert found["identity"] > 0.85 and found["pam"]["estimate"] < 15
    assert program.run(path).out.startswith("Only a short shared stretch")


def test_tags_at_other_ends_do_not_keep_the_domain_from_being_aligned(program):
    path, _ = made(program, "moved-tag:34", "--length", 120, "--pam", 130)
    found = program.json(path)
    assert sorted(sizes(found)) == [pytest.approx(34, abs=2), pytest.approx(115, abs=15)] and found["identity"] < 0.5
    a, b = (row["row"] for row in program.json("msa", path)["rows"])
    assert sum("-" not in x + y for x, y in zip(a, b)) > 100


def test_unrelated_stretches_are_named(program):
    path, _ = made(program, "exons:50,primers:40")
    found = program.json(path)
    before, after = found["segments"]
    assert after["a"][0] - before["a"][1] == pytest.approx(50, abs=8)
    named = f"{before['a'][1] + 1}-{after['a'][0] - 1}"
    assert f"nothing shows that residues {named} of 's1'" in found["notes"][0]
    assert f"Nothing was found for residues {named} of s1." in program.run(path).out


def test_an_inversion_and_the_arcs_of_a_circle(program):
    path, _ = made(program, "inversion:150,primers:100", "--length", 400, *DNA)
    found = program.json(path)
    assert [segment["strand"] for segment in found["segments"]] == ["+", "-", "+"]
    assert sizes(found)[1] == pytest.approx(150, abs=12) and "opposite strands" in found["notes"][0]
    path, _ = made(program, "rotation:400", "--length", 1200, *DNA)
    assert sorted(sizes(program.json("posterior", path))) == [pytest.approx(400, abs=20), pytest.approx(800, abs=20)]


def test_a_shared_run_does_not_outweigh_a_long_homology(program):
    path, _ = made(program, "moved-tag:150", "--length", 1500, "--model", "k80", "--pam", 55)
    found = program.json("posterior", "--model", "learned", path)
    assert sum(p > 0.9 for _, _, p in found["pairs"]) > 1100 and found["log_z"] > 250 and found["identity"] < 0.7


def test_strangers_have_no_segment(program):
    found = program.json(made(program, "stranger")[0])
    assert found["segments"] == [] and found["coverage_a"] == 0


@pytest.mark.parametrize("command", ["align", "posterior", "sample"])
def test_pictures_join_the_segments(program, command):
    path, _ = made(program, "swap:70", "--length", 140)
    labels = ["{}-{} and {}-{}".format(*one["a"], *one["b"]) for one in program.json(command, path)["segments"]]
    picture, page = (program.run(command, path, "--format", kind).out for kind in ("svg", "html"))
    texts = [text.text for text in ElementTree.fromstring(picture).iter("{http://www.w3.org/2000/svg}text")]
    for label in labels:
        assert any(text.startswith(label) for text in texts) and f">{label}," in page


def test_the_likeliest_alignment_is_offered_and_shown(program):
    path, _ = made(program, "other-ends:20,flank:200", "--length", 100, "--pam", 130, "--seed", 3)
    poor = program.json(path, "--gap-open", 2, "--gap-extend", 0.2)
    assert "--likeliest" in poor["notes"][-1] and "notes" not in program.json(*GLOBINS)
    learned = program.json("posterior", "--model", "learned", *GLOBINS)["alignments"][0]
    found = program.json(*GLOBINS, "--likeliest")
    assert (found["likeliest"]["cigar"], found["likeliest"]["confidence"]) == (learned["cigar"], learned["confidence"])
    assert found["alignments"] == program.json(*GLOBINS)["alignments"]
    fasta = program.run(*GLOBINS, "--likeliest", "--format", "fasta").out
    assert fasta == program.run("posterior", "--model", "learned", *GLOBINS, "--format", "fasta").out
    text = program.run(*GLOBINS, "--likeliest").out
    marks = "".join(line for line in text.splitlines() if line.startswith("core  "))
    assert 100 < marks.count("=") <= len(found["core"]) and "?" not in marks
    for kind in ("svg", "html"):
        assert "likeliest alignment" in program.run(*GLOBINS, "--likeliest", "--format", kind).out
    assert "no effect" in program.run(*GLOBINS, "--likeliest", "--summary").err


def test_events_keep_the_family_of_the_seed_and_its_truth(program):
    plain = program.json("simulate", "--sequences", 6)
    found = program.json("simulate", "--sequences", 6, "--events", "swap:30")
    (event,) = found["events"]
    assert "sites" not in plain and event["event"] == "swap:30" and len(found["sites"]) == found["columns"]
    for before, after in zip(plain["rows"], found["rows"]):
        by_site = sorted((site, letter) for site, letter in zip(found["sites"], after["row"]) if letter != "-")
        assert by_site == [(k + 1, letter) for k, letter in enumerate(before["row"]) if letter != "-"]
    assert "--format json" in program.run("simulate", "--events", "swap:30").err


def test_events_apply_to_an_alignment_with_real_stretches(program):
    donors = program.fasta("W" * 40 + "C" * 40, "W" * 80)
    given = ["simulate", "--alignment", EXAMPLES / "globins4.sto", "--donors", donors]
    found = program.json(*given, "--events", "insertion:25")
    (event,) = found["events"]
    ((first, last),) = event["columns"]
    assert event["event"] == "insertion:25:real" and last + 1 - first == 25
    assert sum(letter in "WC" for letter in found["rows"][event["rows"][0] - 1]["row"][first - 1 : last]) > 15
    assert "either --alignment or --length" in program.run(*given, "--length", 5, status=2).err
    assert "the events are replacement, exons" in program.run("simulate", "--events", "exon", status=2).err


def test_experiments_measure_against_the_truth(program):
    globins = str(EXAMPLES / "globins-mafft.fa")
    config = {
        "format": 1,
        "data": [
            {"name": "swap", "simulate": {"length": 140, "pam": 30, "events": "swap:70"}, "replicates": 4},
            {"name": "real", "files": [globins], "pairs": "all", "events": "exons:40:random"},
        ],
        "methods": [{"engine": "posterior", "options": {"model": "learned"}}],
        "measures": ["sp", "precision", "all_blocks_found", "false_segments", "unrelated_over_90"],
        "group_by": "data",
    }
    refused = program.run("experiment", program.file(json.dumps(config), "c.json"), "-o", "out", status=1)
    assert 'events need a "reference"' in refused.err
    config["data"][1]["reference"] = globins
    program.run("experiment", program.file(json.dumps(config), "c.json"), "-o", "out")
    rows = [line.split("\t") for line in (program.folder / "out/summary.tsv").read_text().splitlines()]
    cells = [dict(zip(rows[0], row)) for row in rows[1:]]
    means = {(cell["group"], cell["measure"]): float(cell["mean"]) for cell in cells if cell["mean"] != "NA"}
    assert 0.4 < means["swap", "sp"] < 0.6 and means["swap", "precision"] > 0.9
    assert means["swap", "all_blocks_found"] == 1 and means["swap", "false_segments"] == 0
    assert 0 < means["real", "unrelated_over_90"] < 0.1


def test_a_short_swap_or_copy_does_not_hide_in_the_gaps_of_a_segment(program):
    a = "".join(GLOBINS[0].read_text().splitlines()[1:])
    swapped = program.json("posterior", program.fasta(a, a[:40] + a[70:100] + a[40:70] + a[100:]))
    assert sizes(swapped) == pytest.approx([40, 30, 30, 48], abs=3) and "another order" in swapped["notes"][0]
    copied = program.json("posterior", program.fasta(a, a[:80] + a[50:]))
    assert len(sizes(copied)) == 3 and sum(sizes(copied)) > 148 + 20 and "more than one place" in copied["notes"][0]


def test_the_end_of_a_long_search_is_told(program):
    unit = "".join(GLOBINS[0].read_text().splitlines()[1:])[:45]
    done = program.run("posterior", "--model", "learned", program.fasta(unit, unit * 110))
    assert "ends at 100, so there may be more" in done.err and "Nothing was found" not in done.out


def test_the_likeliest_alignment_gets_no_advice_on_the_scoring(program):
    path, _ = made(program, "stranger,tag:16", "--length", 150)
    assert "--local" in program.run(path).err and "--local" not in program.run(path, "--likeliest").err
    assert "this scoring" not in program.run(made(program, "stranger")[0], "--likeliest").err


def test_donors_of_bases_serve_genes_and_not_proteins(program):
    given = ["simulate", "--length", 30, "--donors", program.fasta("CGCA" * 30), "--events"]
    assert "nucleotide alphabet" in program.run(*given, "insertion:20", status=1).err
    assert program.json(*given, "coding,insertion:20")["events"][1]["event"] == "insertion:20:real"


def test_a_local_likeliest_alignment_ends_with_its_segment(program):
    for seed in range(1, 5):
        path, _ = made(program, "other-ends:60", "--length", 100, "--seed", seed)
        found = program.json(path, "--likeliest", "--local")
        first, last = found["segments"][0]["a"][0], found["segments"][-1]["a"][1]
        assert len(found["likeliest"]["a"].replace("-", "")) == last + 1 - first


def test_independent_periodic_dna_is_seldom_related(program):
    paths = [made(program, "unrelated:600:periodic", "--seed", seed, *DNA)[0] for seed in range(1, 41)]
    assert sum(program.json("posterior", "--model", "learned", path)["related"] > 0.99 for path in paths) <= 1
