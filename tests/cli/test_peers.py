"""Other programs read what we write, and agree with what we find."""

import csv
import io
import math
import random
import re
import subprocess

import pytest
from Bio import Align, AlignIO, Phylo, SeqIO
from Bio.Align import substitution_matrices
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from conftest import EXAMPLES, GLOBINS

FAMILY = EXAMPLES / "globins.fa"
TRNAS = EXAMPLES / "trna.fa"
BIOPYTHON_NAMES = {"fasta": "fasta", "clustal": "clustal", "stockholm": "stockholm", "phylip": "phylip-relaxed"}


def outside(*words, **more):
    return subprocess.run(
        list(map(str, words)), check=True, capture_output=True, text=True, stdin=subprocess.DEVNULL, **more
    ).stdout


@pytest.mark.parametrize("mode, flags", [("global", []), ("free", ["--end-gaps", "free"]), ("local", ["--local"])])
@pytest.mark.parametrize(
    "table, open_cost, extend", [("BLOSUM62", 11, 1), ("PAM250", 3.5, 3.5), ("BLOSUM45", 9.3, 0.7), (None, 4, 0.25)]
)
def test_scores_equal_biopythons(program, mode, flags, table, open_cost, extend):
    chance = random.Random(1)
    letters = "ARNDCQEGHILKMFPSTWYVBZX" if table else "ACGT"
    sequences = ["".join(chance.choices(letters, k=chance.randint(1, 90))) for _ in range(6)]
    sequences += [s[3 : len(s) // 2] + "ACG" + s[len(s) // 2 + 5 :] for s in sequences]
    aligner = Align.PairwiseAligner(mode="local" if mode == "local" else "global", match_score=2.5, mismatch_score=-1.1)
    if table:
        aligner.substitution_matrix = substitution_matrices.load(table)
    aligner.open_gap_score, aligner.extend_gap_score = -open_cost, -extend
    if mode == "free":
        aligner.end_gap_score = 0
    scores = ["--matrix", table] if table else ["--match", 2.5, "--mismatch", -1.1]
    results = program.all_json(
        "optimal", program.fasta(*sequences), *scores, "--gap-open", open_cost, "--gap-extend", extend, *flags
    )
    expected = [aligner.score(a, b) for k, a in enumerate(sequences) for b in sequences[k + 1 :]]
    assert [result["score"] for result in results] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    "words",
    [
        ["align", *GLOBINS],
        ["optimal", "--local", *GLOBINS],
        ["posterior", *GLOBINS],
        ["sample", "-n", 1, *GLOBINS],
        ["rna", TRNAS],
        ["msa", FAMILY],
        ["simulate", "--sequences", 5],
    ],
    ids=lambda words: words[0],
)
def test_biopython_reads_every_alignment_format(program, words):
    result = program.json(*words)
    rows = (
        [row["row"] for row in result["rows"]] if "rows" in result else [result["alignments"][0][key] for key in "ab"]
    )
    for ours, theirs in {**BIOPYTHON_NAMES, **({"msf": "msf"} if "rows" in result else {"emboss": "emboss"})}.items():
        alignment = AlignIO.read(io.StringIO(program.run(*words, "--format", ours).out), theirs)
        assert [str(record.seq) for record in alignment] == rows, ours


def test_biopython_reads_long_gaps_and_many_pairs_in_emboss_layout(program):
    path = program.fasta("W" + "A" * 160 + "CW", "WCW", "W")
    alignments = list(AlignIO.parse(io.StringIO(program.run("optimal", path, "--format", "emboss").out), "emboss"))
    assert [len(alignment[0]) for alignment in alignments] == [163, 163, 3]


def test_biopython_reads_our_tree_and_table(program):
    program.run("msa", FAMILY, "--tree-out", "tree.nwk")
    leaves = Phylo.read(program.folder / "tree.nwk", "newick").get_terminals()
    in_order = SeqIO.parse(io.StringIO(program.run("msa", FAMILY, "--order", "tree").out), "fasta")
    assert [leaf.name for leaf in leaves] == [record.id for record in in_order]
    ours = substitution_matrices.read(io.StringIO(program.run("matrix", "--pam", 250).out))
    ncbi = substitution_matrices.load("PAM250")
    assert all(ours[a][b] == ncbi[a][b] for a in ncbi.alphabet[:20] for b in ncbi.alphabet[:20])


@pytest.mark.parametrize("kind", ["genbank", "embl", "fastq", "clustal", "stockholm", "phylip-relaxed"])
def test_we_read_what_biopython_writes(program, kind):
    records = [
        SeqRecord(
            Seq(letters),
            id=name,
            name=name,
            description="",
            annotations={"molecule_type": "DNA"},
            letter_annotations={"phred_quality": [31] * len(letters)},
        )
        for name, letters in (("one", "ACGTTGCA" * 20), ("two", "ACGTAGCA" * 20))
    ]
    SeqIO.write(records, program.folder / "records", kind)
    result = program.json("optimal", "records")
    assert (result["name_a"], result["name_b"]) == ("one", "two")
    assert [result["alignments"][0][key].upper() for key in "ab"] == [str(record.seq) for record in records]


def test_hmmbuild_and_cmbuild_take_our_stockholm(program):
    program.run("msa", FAMILY, "--pam-range", "120:250", "-o", "family.sto")
    assert re.search(r"^1\s+family\s+8\s", outside("hmmbuild", "family.hmm", "family.sto", cwd=program.folder), re.M)
    program.run("rna", TRNAS, "-o", "trna.sto")
    pairs = program.json("rna", TRNAS)["alignments"][0]["structure"].count("(")
    summary = (
        re.search(r"^\s+1 trna .*", outside("cmbuild", "trna.cm", "trna.sto", cwd=program.folder), re.M).group().split()
    )
    assert int(summary[6]) == pairs > 15


@pytest.mark.parametrize(
    "tool, theirs, ours",
    [
        ("needle", [], ["--end-gaps", "free"]),
        ("needle", ["-endweight", "-endopen", 12, "-endextend", 1], []),
        ("water", [], ["--local"]),
    ],
)
def test_emboss_takes_our_table_and_agrees_on_the_score(program, tool, theirs, ours):
    program.run("matrix", "--model", "lg", "--pam", 140, "--units", "half-bits", "-o", "lg140")
    report = outside(
        tool,
        *GLOBINS,
        "-datafile",
        "./lg140",
        "-gapopen",
        12,
        "-gapextend",
        1,
        *theirs,
        "-stdout",
        "-auto",
        cwd=program.folder,
    )
    result = program.json("optimal", *GLOBINS, "--matrix", "lg140", "--gap-open", 12, "--gap-extend", 1, *ours)
    assert result["score"] == float(re.search(r"# Score: (\S+)", report).group(1))


def test_probaligns_flags_and_its_alignment(program):
    theirs = program.file(outside("probalign", "-T", 4, "-go", 20, "-ge", 1.5, FAMILY))
    ours = program.run("msa", "-prot", "-T", 4, "-go", 20, "-ge", 1.5, FAMILY).out
    assert program.json("score", theirs, program.file(ours))["sp"] > 0.97
    assert (
        ours
        == program.run(
            "msa", "--preset", "probalign", "--beta", 0.25, "--gap-open", 20, "--gap-extend", 1.5, FAMILY
        ).out
    )
    assert re.search(r">Posterior Probabilities\n\d+\n$", program.run("msa", "-showPP", "-a", FAMILY).out)
    assert program.run("msa", "--preset", "probalign", "-nuc", "-clustalw", TRNAS).out.startswith("CLUSTAL")
    link = program.folder / "probalign"
    link.symlink_to(program.run("--version").args[0])
    assert outside(link, "-T", 4, "-go", 20, "-ge", 1.5, FAMILY) == ours


def test_score_gives_the_recorded_rows_for_probalign(program, data):
    with open(data / "balibase3/peers.tsv") as table:
        rows = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if row["tool"] == "probalign" and float(row["cpu_s"]) < 0.3
        ]
    assert len(rows) > 30
    for row in rows:
        theirs = program.file(outside("probalign", data / f"balibase3/in/{row['family']}.fa"))
        result = program.json("score", data / f"balibase3/ref/{row['family']}.fa", theirs)
        assert (result["sp"], result["tc"]) == pytest.approx((float(row["sp"]), float(row["tc"])), abs=1e-6), row[
            "family"
        ]


def test_the_papers_examples_run_with_its_parameters(program, data):
    def files(*names):
        return [data / f"papers/{name}.fa" for name in names]

    tar = [*files("HIVMAL", "HIVELI"), "--match", 1, "--mismatch", 0, "--gap-open", 3, "--gap-extend", 1]
    best, ensemble = program.json("optimal", *tar), program.json("posterior", *tar, "--beta", 4 / 3)
    summary = program.json("sample", *tar, "--beta", 4 / 3, "-n", 40_000, "--summary")
    expected = 40_000 * ensemble["optimal_probability"]
    assert summary["alignments"][0]["score"] == best["score"]
    assert summary["alignments"][0]["times"] == pytest.approx(expected, abs=5 * math.sqrt(expected))
    for pair in (("1YCC", "1CTJ"), ("1GDJ", "2HHB_A"), ("1SAC_A", "1C4R_A")):
        words = [*files(*pair), "--model", "gonnet", "--pam", 300]
        assert all(
            sample["score"] <= program.json("optimal", *words)["score"]
            for sample in program.json("sample", *words)["alignments"]
        )


def test_dot_plots_give_what_folding_gives(program, data):
    plots = sorted((data / "rna/dotplots").glob("*.ps"))
    plotted = program.json("rna", *plots)
    path = program.fasta(*(plotted["alignments"][0][key].replace("-", "") for key in "ab"))
    turner = ["--energies", data / "rna/rna_turner2004.par"]
    program.run("fold", path, *turner, "-o", "pairs.tsv")
    for flags in (turner, ["--pairs-a", plots[0], "--pairs-b", "pairs.tsv"]):
        assert program.json("rna", path, *flags)["log_z"] == pytest.approx(plotted["log_z"], abs=1e-5)
