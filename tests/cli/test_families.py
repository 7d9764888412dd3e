"""msa and assess on families as users bring them."""

import io
import json
import random
import re
import subprocess
import sys

import pytest
from Bio import AlignIO, Phylo

from conftest import EXAMPLES, PROGRAM, ROOT
from test_experiment import config, table

FAMILY = EXAMPLES / "globins.fa"
ANNOTATED = """# STOCKHOLM 1.0
#=GF ID hairpin
#=GF SQ 2
#=GS a AC X1
#=GS a DE the first

a GGGGAAAA-CCCC
#=GR a SS <<<<.....>>>>
b GGCGAAAA-CGCC
#=GC SS_cons <<<<AA...>>>>
#=GC RF      xxxxxxxx.xxxx

a UUAAGCAUGCAUCG
#=GR a SS ..............
b UUAAGCAUGCAUCG
#=GC SS_cons aa............
#=GC RF      xxxxxxxxxxxxxx
//
"""


def random_letters(seed, length, letters="ACGT"):
    return "".join(random.Random(seed).choices(letters, k=length))


def with_stranger(program):
    return program.file(FAMILY.read_text() + f">odd one\n{random_letters(1, 140, 'ARNDQEGHILKMFPSTYV')}\n")


def rows_of(fasta):
    return fasta.splitlines()[1::2]


def test_a_stranger_is_named_and_can_be_dropped(program):
    path = with_stranger(program)
    alone = program.json("msa", FAMILY, "--min-confidence", 0.8)
    done = program.run("msa", path, "--min-confidence", 0.8)
    assert "'odd'" in done.err and len(rows_of(done.out)[0]) >= 0.9 * alone["columns"] > 100
    rows = program.json("msa", path)["rows"]
    assert [row["related"] < 0.9 for row in rows] == [row["stranger"] for row in rows] == [False] * 8 + [True]
    for flags in (["--drop-strangers"], ["--min-sequence-confidence", 0.5]):
        assert "odd" not in program.run("msa", path, *flags, "--tree-out", "tree.nwk", "--order", "tree").out
        assert Phylo.read(program.folder / "tree.nwk", "newick").count_terminals() == 8
    for scoring in (["--preset", "probalign"], ["--matrix", "blosum62"]):
        assert [row["stranger"] for row in program.json("msa", path, *scoring)["rows"]] == [False] * 8 + [True]


def test_a_reversed_record_is_named_or_turned(program):
    dna = random_letters(2, 300)
    reverse = dna[::-1].translate(str.maketrans("ACGT", "TGCA"))
    path = program.fasta(dna[:-3], reverse, dna[4:])
    assert re.search("'s2'.*--strand both", program.run("msa", path).err)
    rows = program.json("msa", path, "--strand", "both")["rows"]
    assert [row["strand"] for row in rows] == ["+", "-", "+"] and rows[1]["row"] == dna


def test_a_run_of_n_is_missing_data(program):
    dna = random_letters(3, 600)
    path = program.fasta(dna, dna[:200] + "N" * 180 + dna[380:], dna[:50] + "T" + dna[51:])
    assert program.json("msa", path, "--min-confidence", 0.8)["columns"] == 600


def test_adding_and_merging_keep_the_annotation(program):
    base = program.file(ANNOTATED, "base.sto")
    new = program.file(">new\nGGGGAAGGGAACCCCUUAAGCAUGCAUCGAA\n")
    program.run("msa", new, "--add-to", base, "-o", "added.sto")
    text = (program.folder / "added.sto").read_text()
    added = AlignIO.read(io.StringIO(text), "stockholm")
    given = AlignIO.read(base, "stockholm")
    old = [k for k, mark in enumerate(added.column_annotations["reference_annotation"]) if mark == "x"]
    assert len(old) == 26 and added.get_alignment_length() >= 31
    for lines in (
        lambda alignment: alignment.column_annotations["secondary_structure"],
        lambda alignment: alignment[0].letter_annotations["secondary_structure"],
        lambda alignment: str(alignment[1].seq),
    ):
        assert "".join(lines(added)[k] for k in old) == lines(given)[:8] + lines(given)[9:]
    assert "#=GF ID hairpin\n#=GF SQ 3\n" in text and added[0].annotations["accession"] == "X1"
    assert "annotation" in program.run("msa", new, "--add-to", base).err

    program.run("msa", "--merge", base, base, "-o", "merged.sto")
    assert "#=GC SS_cons_2" in (program.folder / "merged.sto").read_text()
    program.run("assess", "added.sto", "--min-confidence", 0.99, "-o", "trimmed.sto")
    for name in ("added", "merged", "trimmed"):
        subprocess.run(["cmbuild", "-F", "model", f"{name}.sto"], cwd=program.folder, check=True, capture_output=True)


def test_trimming_unpairs_a_base_whose_partner_is_cut(program):
    path = program.file("# STOCKHOLM 1.0\na GGGGAAAACCCC\nb -GGGAAAAC-CC\n#=GC SS_cons <<<(Aa..)>>>\n//\n")
    assert re.search(
        r"SS_cons +<\.\(Aa\.\.\)>\.\n", program.run("assess", path, "--max-gaps", 0, "--format", "stockholm").out
    )


def test_assess_names_the_worst_and_leaves_the_rows(program):
    names = re.findall(r">(\S+)", FAMILY.read_text())
    rows = [row[:60] + "-----" + row[60:] for row in rows_of(program.run("msa", FAMILY).out)]
    rows[3] = rows[3][:30] + "-----" + rows[3][30:60] + rows[3][65:]
    path = program.file("".join(f">{name}\n{row}\n" for name, row in zip(names, rows)))
    text = program.run("assess", path).out
    assert re.search(rf"Least sure sequences.*\n  {names[3]} ", text)
    assert re.search(rf"Least sure columns.*\n  [34]\d-60 .*{names[3]}, residues", text)
    assert re.search(r"align otherwise.*\n  3\d-", text)
    result = program.json("assess", path)
    assert [row["row"] for row in result["rows"]] == rows
    assert set(program.json("msa", FAMILY)) < set(result)


@pytest.mark.parametrize("command", ["msa", "assess"])
def test_the_map_leads_from_kept_columns_to_the_original_ones(program, command):
    program.run("msa", FAMILY, "-o", "whole.fa")
    whole = program.json(command, "whole.fa")
    flags = ["--min-confidence", 0.7, "--max-gaps", 0.3, "--mask", 0.8005]
    kept = rows_of(program.run(command, "whole.fa", *flags, "--column-map", "map.tsv").out)
    original = [int(row["original_column"]) for row in table(program.folder / "map.tsv")]
    assert original == program.json(command, "whole.fa", *flags)["original_columns"]
    columns = list(zip(*(row["row"] for row in whole["rows"])))
    assert original == [
        k + 1 for k, sure in enumerate(whole["column_confidence"]) if sure >= 0.7 and columns[k].count("-") <= 2
    ]
    for row, text in zip(whole["rows"], kept):
        assert text == "".join("X" if (row["confidence"][k - 1] or 1) <= 0.8 else row["row"][k - 1] for k in original)
    assert "X" in "".join(kept)


def test_assess_refuses_what_is_no_alignment(program):
    assert "HBB_HUMAN" in program.run("assess", FAMILY, status=1).err
    assert "has 2" in program.run("assess", program.file(ANNOTATED * 2), status=1).err
    assert "fasta" in program.run("assess", program.file(ANNOTATED), "--mask", 0.5, "--format", "text", status=2).err


def test_an_experiment_assesses_an_outside_alignment_and_measures_its_tree(program):
    aligner = [PROGRAM, "msa", "{input}", "--preset", "probalign"]
    script = (
        "import json, subprocess, sys; text = subprocess.check_output(sys.argv[2:] + ['--format', 'json']).decode();"
        "open(sys.argv[1], 'w').write('0.5 ' * json.loads(text)['columns']); print(text)"
    )
    methods = [
        {"engine": "assess", "command": aligner, "sweep": {"mask": [0, 0.9]}},
        {"name": "guess", "command": [sys.executable, "-c", script, "{confidence}", *aligner]},
    ]
    shipped = json.loads((ROOT / "experiments/assess-trees.json").read_text())
    data = [{"simulate": {"tree": "((a:50,b:50):40,(c:50,d:50):40,e:90);", "length": 200}}]
    measures = ["sp", "auc", "kept_share", "tree_error"]
    path = config(program, data=data, methods=methods, measures=measures, tree_command=shipped["tree_command"])
    program.run("experiment", path, "--out", "out")
    whole, masked, guess = table(program.folder / "out/results.tsv")
    assert float(masked["sp"]) < float(whole["sp"])  # only the residues that are kept count
    assert whole["sp"] == guess["sp"] and float(whole["auc"]) > 0.6 and guess["auc"] == "0.5"
    assert float(masked["kept_share"]) < float(whole["kept_share"]) == 1
    assert whole["tree_error"] == guess["tree_error"] == "0"
