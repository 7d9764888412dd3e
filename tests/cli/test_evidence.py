"""Coordinates and homologs."""

import gzip
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from Bio.PDB import MMCIFParser, PDBParser

from conftest import EXAMPLES, GLOBINS, PROGRAM, ROOT

LDH, MDH = PAIR = [EXAMPLES / "ldh.pdb.gz", EXAMPLES / "mdh.pdb.gz"]
LEARNED = ["posterior", "--model", "learned"]


def atom_lines(path):
    return [line for line in gzip.decompress(path.read_bytes()).decode().splitlines() if line.startswith("ATOM")]


def changed(program, path, name, change):
    return program.file("".join(change(line) + "\n" for line in atom_lines(path)), name)


def as_fasta(program):
    rows = program.json("msa", *PAIR)["rows"]
    return program.file("".join(f">{row['name']}\n{row['row'].replace('-', '')}\n" for row in rows))


@pytest.mark.parametrize(
    "words", ["align", "posterior", "sample", "posterior --model learned", "sample --model learned"]
)
def test_each_command_says_that_it_used_the_coordinates(program, words):
    found, plain = (program.json(*words.split(), *PAIR, *flags) for flags in ([], ["--no-coordinates"]))
    assert found["settings"]["evidence"] == ["sequence", "coordinates"] and plain["settings"]["evidence"] == [
        "sequence"
    ]
    assert found["related_by_sequence"] == plain["related"] and "superposition" not in plain
    # TM-align gives 2.63 over 304 pairs, and 0.833 and 0.838.
    assert found["superposition"] == pytest.approx(
        {"pairs": 304, "rmsd": 2.63, "tm_score_a": 0.833, "tm_score_b": 0.838}, rel=0.05
    )
    if "learned" not in words:
        assert all(found.get(key) == plain.get(key) for key in ("core", "count", "log_z", "pairs"))


def test_without_coordinates_a_structure_is_its_sequence(program):
    plain, letters = program.json(*LEARNED, *PAIR, "--no-coordinates"), as_fasta(program)
    assert program.json(*LEARNED, letters)["pairs"] == plain["pairs"]
    given = program.json(*LEARNED, letters, "--coordinates", MDH, "--coordinates", LDH)
    assert given["pairs"] == program.json(*LEARNED, *PAIR)["pairs"] != plain["pairs"]
    assert "has no coordinates" in program.run(*LEARNED, letters, "--coordinates", LDH).err
    assert "no chain of --coordinates" in program.run(*LEARNED, *GLOBINS, "--coordinates", LDH).err
    assert "needs a protein in PDB" in program.run(*LEARNED, letters, "--coordinates", letters, status=1).err


def test_the_report_says_what_the_relation_rests_on(program):
    unknown = changed(program, MDH, "unknown.pdb", lambda line: line[:17] + "UNK" + line[20:])
    assert "The two sequences alone show" in program.run(*PAIR).out
    assert "rests on the fold alone" in program.run(LDH, unknown, "--alphabet", "protein").out


def test_a_prediction_and_an_experiment_can_be_mixed(program):
    """Its doubtful residues count as missing, wherever they lie."""

    def predicted(shift):
        def change(line):
            if int(line[22:26]) < 250:
                return line[:60] + " 91.00" + line[66:]
            return f"{line[:30]}{float(line[30:38]) + shift:8.3f}{line[38:60]} 31.00{line[66:]}"

        return program.run(*LEARNED, LDH, changed(program, MDH, "model.pdb", change), "--format", "json")

    here, there = predicted(0), predicted(40)
    assert "B-factors for pLDDT" in here.err and "coordinates" in here.out and here.out == there.out


def test_chains_are_picked(program):
    lines = [
        line[:21] + name + line[22:] for path, name in ((LDH, "A"), (MDH, "B"), (LDH, "C")) for line in atom_lines(path)
    ]
    dna = [
        f"ATOM      1  C1'  D{base} D{k:4}    {7.0 * k:8.3f}   0.000   0.000" for k, base in enumerate("ACGTTGCAAC" * 3)
    ]
    whole = program.file("\n".join(lines + dna) + "\n", "complex.pdb")

    def names(*words):
        return [(each["name_a"], each["name_b"]) for each in program.all_json("optimal", *words)]

    assert len(names(whole)) == 3 and "left out the DNA" in program.run("optimal", whole).err
    assert names(whole, "--chain", "B,A") == [("complex_B", "complex_A")]
    assert names(whole, MDH, "--chain", "C,B") == names(whole, MDH, "--chain", "C,") == [("complex_C", "mdh_B")]
    assert [row["name"] for row in program.json("msa", whole, MDH, "--chain", "B")["rows"]] == ["complex_B", "mdh_B"]
    assert "its chains are 'A', 'B', 'C', 'D'" in program.run(whole, "--chain", "E", status=1).err
    assert "one for each file" in program.run(whole, MDH, "--chain", "A,B,C", status=2).err


def test_residues_go_by_the_authors_numbers(program):
    def renumbered(line):
        number = int(line[22:26])
        return line[:22] + (" 292A" if number == 193 else f"{number + 100:4} ") + line[27:]

    first = changed(program, LDH, "first.pdb", renumbered)
    (answer,) = program.json(first, MDH, "--residue", "H292A")["residues"]
    assert (answer["position"], answer["number"], answer["partners"][0]["number"]) == (193, "292A", "186")
    assert program.json(first, MDH, "--residue", "#193")["residues"] == [answer]
    assert [each["number"] for each in program.json(first, MDH, "--residue", "292-294")["residues"]] == [
        "292",
        "292A",
        "294",
    ]
    text = program.run(first, MDH, "--residue", "292a").out
    assert "H292A of first_A corresponds to\n  H186 " in text and "numbered 101-429" in text
    assert re.search(r"^first_A +101 ATLK", program.run(first, MDH).out, re.MULTILINE)
    assert "numbers it from 101 to 429" in program.run(first, MDH, "--residue", "50", status=2).err
    assert "H292A of first_A, in column" in program.run("msa", MDH, first, "--residue", "first_A:292A").out


@pytest.mark.parametrize("name, parser", [("both.pdb", PDBParser), ("both.cif", MMCIFParser)])
def test_the_superposed_pair_has_the_confidences(program, name, parser):
    found = program.json(*LEARNED, *PAIR, "--superposed", name)
    a, b = (list(chain) for chain in parser(QUIET=True).get_structure("", program.folder / name)[0])
    assert (len(a), len(b), b[0].id[1]) == (329, 327, 0) and sum(map(len, a)) == len(atom_lines(LDH))
    sure = [(a[i - 1]["CA"], b[j - 1]["CA"], chance) for i, j, chance in found["pairs"] if chance > 0.9]
    assert len(sure) > 200 and sum(x - y for x, y, _ in sure) / len(sure) < 2.2
    assert all(x.bfactor == y.bfactor == pytest.approx(chance, abs=0.02) for x, y, chance in sure)
    # Read again, its B-factors are no pLDDT.
    assert program.json(*LEARNED, name)["superposition"] == pytest.approx(found["superposition"], abs=0.01)
    assert f'open "{name}"' in (program.folder / "both.cxc").read_text()


def test_superposing_is_refused_where_it_cannot_be_done(program):
    assert "both proteins need them" in program.run(*GLOBINS, "--superposed", "x.pdb", status=1).err
    for name, cause in (("x.txt", ".pdb or .cif"), ('x"; quit.pdb', "plainer name")):
        assert cause in program.run(*PAIR, "--superposed", name, status=2).err
    assert "two outputs" in program.run(*PAIR, "--superposed", "x.pdb", "-o", "x.pml", status=2).err
    assert list(program.folder.iterdir()) == []


def test_pymol_colours_the_pair_by_confidence(program):
    if not shutil.which("pymol"):
        pytest.skip("PyMOL is absent; ./dev install ci installs it")
    (program.folder / "a folder").mkdir()
    program.run(*PAIR, "--superposed", "a folder/the pair.pdb")
    asked = program.file(
        "import json\nseen = set()\ncmd.iterate('pair', 'seen.add((b, color))', space={'seen': seen})\n"
        "json.dump([(b, cmd.get_color_tuple(color)) for b, color in seen], open('seen.json', 'w'))\n",
        "ask.py",
    )
    subprocess.run(
        ["/usr/bin/python3", "-m", "pymol", "-cq", "a folder/the pair.pml", asked], cwd=program.folder, check=True
    )
    shades = {0.895: "85bde0", 0.695: "cfe5f3", 0.495: "fdf1d8", 0.005: "f6c57a", -1: "ececec"}
    seen = [
        (b, bytes(round(255 * part) for part in colour).hex())
        for b, colour in json.loads((program.folder / "seen.json").read_text())
    ]
    assert all(colour == next(own for least, own in shades.items() if b > least) for b, colour in seen)
    assert {colour for _, colour in seen} == set(shades.values())


def test_a_family_and_its_assessment_use_the_coordinates(program):
    done = program.run("msa", *PAIR, GLOBINS[0], "--drop-strangers", "-o", "made.fa")
    assert "coordinates for 2 of the 3" in done.err
    given = ["--coordinates", LDH, "--coordinates", MDH]
    informed, plain = (program.json("assess", "made.fa", *flags) for flags in (given, []))
    assert informed["settings"]["evidence"] == ["sequence", "coordinates"] and len(informed["rows"]) == 2
    assert informed["rows"][0]["mean_confidence"] > plain["rows"][0]["mean_confidence"] + 0.1


def test_homologs_inform_and_are_left_out(program):
    relatives = (EXAMPLES / "globins.fa").read_text().split(">")[1:]
    # As ColabFold writes it: a first line of lengths, lower case, rows of gaps, and a NUL.
    a3m = program.file(f"#148\t1\n>{'>'.join(relatives[:4]).lower()}>none\n-----\n\0", "first.a3m")
    more = program.file(f">{'>'.join(relatives[4:])}")
    found = program.json(*LEARNED, *GLOBINS, "--homologs", a3m, "--homologs", more)
    assert found["settings"]["evidence"] == ["sequence", "homologs"] and found["relatives_a"] >= 7
    assert found["pairs"] == program.json(*LEARNED, *GLOBINS, "--homologs", EXAMPLES / "globins.fa")["pairs"]
    assert found["pairs"] != program.json(*LEARNED, *GLOBINS)["pairs"]
    assert program.json(*GLOBINS, "--homologs", more)["core"] == program.json(*GLOBINS)["core"]
    family = program.json("msa", *GLOBINS, "--homologs", more)
    assert (
        len(family["rows"]) == 2 and family["column_confidence"] != program.json("msa", *GLOBINS)["column_confidence"]
    )
    assert "none of the homologs" in program.run(*GLOBINS, "--homologs", LDH).err
    assert "look like DNA" in program.run(*GLOBINS, "--homologs", EXAMPLES / "globin-genes.fa", status=1).err


@pytest.mark.parametrize("words", [["globins.fa"], ["globin-genes.fa", "--codons"]])
def test_a_residue_of_a_family_has_a_partner_in_every_row(program, words):
    words = ["msa", EXAMPLES / words[0], *words[1:]]
    rows = program.json(*words)["rows"]
    name = rows[1]["name"].split()[0]
    for answer in program.json(*words, "--residue", f"{name}:1-130")["residues"]:
        column, others = answer["column"] - 1, [rows[0], *rows[2:]]
        assert len(rows[1]["row"][: column + 1].replace("-", "")) == answer["position"]
        assert [each.get("residue", "-") for each in answer["partners"]] == [row["row"][column] for row in others]
        # Its confidence is the mean over its partners.
        chances = [each["probability"] for each in answer["partners"] if each["position"]]
        assert sum(chances) / max(len(chances), 1) == pytest.approx(rows[1]["confidence"][column], abs=0.002)
    assert len(program.run(*words, "--residue", "5,6", "--format", "tsv").out.splitlines()) == 2 * len(rows) - 1
    assert f"the nearest is '{name}'" in program.run(*words, "--residue", f"{name}x:5", status=2).err


def test_the_accuracy_on_curated_pairs(data, tmp_path):
    sys.path.insert(0, str(ROOT / "bench"))
    os.environ["ROBUSTALIGN"] = PROGRAM
    import evidence
    import harness

    bench, tally = harness.Bench(data, tmp_path), evidence.Tally()
    for a, b in evidence.pairs_of(bench, "homstrad-pairs"):
        tally.add_ours(a, b, bench.ours(*evidence.LEARNED, a.write(tmp_path / "a"), b.write(tmp_path / "b")))
    assert tally.sp() > 91
    assert all(abs(int(error)) <= 7 for error in tally.row()[-1].split())


def as_letters(program, path):
    return program.file(">own\n" + program.json("optimal", path, path)["alignments"][0]["a"], "own.fa")


def from_101(line):
    return f"{line[:22]}{int(line[22:26]) + 100:4}{line[26:]}"


def test_a_row_never_takes_the_numbers_of_another_row(program):
    for folder in "xy":
        (program.folder / folder).mkdir()
    plain, shifted = changed(program, LDH, "x/m.pdb", str), changed(program, LDH, "y/m.pdb", from_101)
    assert "H193 of m_A" in program.run("msa", plain, shifted, MDH, "--residue", "193").out
    assert "V193 of m_A" in program.run("msa", shifted, plain, MDH, "--residue", "193").out
    letters = as_letters(program, LDH)
    assert "H193 of own" in program.run("msa", letters, shifted, MDH, "--residue", "193").out
    assert "V193 of own" in program.run("msa", letters, MDH, "--coordinates", shifted, "--residue", "193").out


def test_a_protein_takes_the_chain_with_the_most_atoms(program):
    half = changed(program, LDH, "half.pdb", lambda line: line if int(line[22:26]) < 150 else "")
    letters = as_letters(program, LDH)
    whole = program.run(letters, MDH, "--coordinates", LDH)
    both = program.run(letters, MDH, "--coordinates", half, "--coordinates", LDH)
    assert both.out == whole.out and "half.pdb is not used" in both.err


def test_the_first_pair_does_not_pay_for_the_search_among_homologs(program):
    twice = [program.file(2 * path.read_text(), path.name) for path in GLOBINS]
    homologs = program.file(program.run("simulate", "--sequences", 100, "--length", 150).out, "h.fa")
    outcomes = set()
    for work in (int(1e6 * 1.15**k) for k in range(16)):
        words = [PROGRAM, *twice, "--paired", "--homologs", homologs, "--max-work", str(work), "--threads", "1"]
        text = subprocess.run(words, capture_output=True, text=True).stdout
        outcomes.add(text.count("Related: "))
    assert outcomes == {0, 2}
