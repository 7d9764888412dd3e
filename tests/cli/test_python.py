"""The Python package gives what the commands give."""

import json
import math
import pickle
import re
import subprocess
import sys
import warnings

import numpy as np
import pytest
import robustalign
from Bio import Align, AlignIO, SeqIO
from Bio.PDB import PDBParser

from conftest import EXAMPLES, GLOBINS, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::robustalign.Note")

A, B = (robustalign.read(path)[0] for path in GLOBINS)
FAMILY = EXAMPLES / "globins.fa"
SEED = EXAMPLES / "globins4.sto"
TRNAS = robustalign.read(EXAMPLES / "trna.fa")


def from_one(rows):
    return [[i + 1, j + 1, *(pytest.approx(more, abs=1e-5) for more in rest)] for i, j, *rest in rows.tolist()]


@pytest.mark.parametrize(
    "command, options, flags",
    [
        ("align", {"pam_range": (60, 350), "end_gaps": "free"}, "--pam-range 60:350 --end-gaps free"),
        ("align", {"model": ["wag", "lg"], "gap_open": np.array([18, 20])}, "--model wag,lg --gap-open 18:20"),
        ("align", {"summary": True, "local": False, "matrix": None}, "--summary"),
        ("optimal", {"matrix": "blosum62", "local": True}, "--matrix blosum62 --local"),
        ("posterior", {"model": "learned"}, "--model learned"),
        ("posterior", {"pam_range": "auto", "temperature": np.float64(0.8)}, "--pam-range auto --temperature 0.8"),
        ("sample", {"n": 3, "seed": 7}, "-n 3 --seed 7"),
    ],
)
def test_a_pairs_formats_are_the_commands(program, command, options, flags):
    found = getattr(robustalign, command)(A, B, **options)
    for name in ("text", "json", "tsv", "fasta", "svg"):
        assert found.format(name) == program.run(command, *GLOBINS, *flags.split(), "--format", name).out


def test_the_maximal_set_counts_from_zero(program):
    found, given = robustalign.align(A.sequence, B.sequence, pam_range=(120, 250)), program.json("align", *GLOBINS)
    assert (found.count, found.classes, found.complete) == (4, 4, True) and from_one(found.core) == given["core"]
    assert found.related == pytest.approx(given["related"]) and from_one(found.shares()) == given["shares"]
    assert found.distance.estimate == pytest.approx(given["pam"]["estimate"])
    assert [[region.a.start + 1, region.a.stop] for region in found.regions()] == [r["a"] for r in given["regions"]]
    for ours, theirs in zip(found.alignments(), given["alignments"], strict=True):
        assert (ours.a, ours.b, ours.cigar) == (theirs["a"], theirs["b"], theirs["cigar"])
        assert ours.confidence == pytest.approx(theirs["confidence"], abs=1e-5)
    assert found.partners(59)[0] == (73, pytest.approx(1, abs=0.01))


def test_counts_are_integers_and_lists_are_lazy():
    found = robustalign.optimal("A" * 300, "A" * 150, match=1, mismatch=-1, gap_open=1, gap_extend=1)
    assert found.count == math.comb(300, 150)
    alignments = found.alignments()
    del found
    assert next(alignments) != next(alignments)
    samples = robustalign.sample(A, B, samples=10**12)
    assert samples[-1] == samples[10**12 - 1] and next(iter(samples)) == samples[0]
    assert robustalign.sample(A, B, samples=50).summary(robustalign.posterior(A, B).alignment).mean_correctness > 0.5


def test_probabilities_are_arrays_and_sparse(program):
    found = robustalign.posterior(A, B, pam_range=(120, 250))
    given = program.json("posterior", *GLOBINS, "--pam-range", "120:250")
    assert found.log_z == pytest.approx(given["log_z"])
    assert from_one(found.pairs) == given["pairs"] and from_one(found.bounds) == given["bounds"]
    assert np.array_equal(found.to_scipy().toarray(), found.to_numpy()) and found.to_numpy().shape == (148, 149)
    whole = robustalign.posterior(A, B, min_probability=0)
    assert whole.to_numpy().sum(axis=1) + whole.positions_a["gap"] == pytest.approx(1)


def test_a_family_is_the_commands(program):
    found, given = robustalign.msa(robustalign.read(FAMILY)), program.json("msa", FAMILY)
    assert found.rows == [row["row"] for row in given["rows"]] and json.loads(found.format("json")) == given
    assert found.column_confidence == pytest.approx(given["column_confidence"], abs=1e-3)
    expected = np.array([row["confidence"] for row in given["rows"]], float)
    assert found.confidence == pytest.approx(expected, abs=1e-3, nan_ok=True)
    assert robustalign.score(SEED, found).sp == program.json("score", SEED, program.file(str(found)))["sp"]
    assert str(robustalign.assess(SEED)) == program.run("assess", SEED).out
    for made, words in (
        (
            robustalign.msa(FAMILY, min_confidence=0.9, order="tree"),
            [FAMILY, "--min-confidence", 0.9, "--order", "tree"],
        ),
        (robustalign.msa([A], add_to=SEED), [GLOBINS[0], "--add-to", SEED]),
        (robustalign.merge([SEED, [A]]), ["--merge", SEED, GLOBINS[0]]),
        (robustalign.msa(TRNAS, structure=True), [EXAMPLES / "trna.fa", "--structure"]),
    ):
        made.write(program.folder / "made.sto")
        assert (program.folder / "made.sto").read_text() == program.run("msa", *words, "--format", "stockholm").out
    assert [sample.rows for sample in robustalign.sample_msa(FAMILY, 2)] == [
        [row["row"] for row in sample["rows"]] for sample in program.all_json("msa", FAMILY, "--samples", 2)
    ]


def test_rnas_matrices_and_simulations_are_the_commands(program):
    folded, given = robustalign.fold(TRNAS[0]), program.all_json("fold", EXAMPLES / "trna.fa")[0]
    assert folded.structure == given["structure"] and from_one(folded.pairs) == given["pairs"]
    found = robustalign.rna(*TRNAS, pattern=[(0, 70), (1, 69)], samples=300)
    given = program.json("rna", EXAMPLES / "trna.fa", "--pattern", "1:71x2", "-n", 300)
    assert json.loads(found.format("json")) == given and from_one(found.pairs) == given["pairs"]
    assert [[place + 1 for place in row[:4]] for row in found.pair_matches.tolist()] == [
        row[:4] for row in given["pair_matches"]
    ]
    assert sum(found.shapes.values()) == len(list(found.samples())) == 300 and 0 < found.pattern <= 1
    assert robustalign.matrix(matrix="blosum62")["w", "W"] == 11
    assert str(robustalign.matrix(pam=250, units="bits")) == program.run("matrix", "--pam", 250, "--units", "bits").out
    assert str(robustalign.simulate(sequences=3, seed=5)) == program.run("simulate", "--sequences", 3, "--seed", 5).out


def test_an_experiment_takes_a_dictionary_or_a_study(program):
    config = {
        "data": [{"simulate": {"length": 40}, "replicates": 4}],
        "methods": [{"engine": "posterior", "sweep": {"temperature": np.array([0.5, 1])}}],
        "measures": ["sp"],
    }
    rows = robustalign.experiment(config, program.folder / "own").table()
    assert rows["temperature"].tolist() == [0.5, 1] * 4 and ((0 <= rows["sp"]) & (rows["sp"] <= 1)).all()
    study = robustalign.experiment(FAMILY, program.folder / "study", study="pam")
    assert study.table()["agreement"].max() == 1 and "data:image/svg+xml" in study._repr_html_()


def test_biopythons_records_and_alignments_go_in_and_come_out():
    records = list(SeqIO.parse(FAMILY, "fasta"))
    made = robustalign.msa(records).to_biopython()
    assert isinstance(made, Align.MultipleSeqAlignment) and [row.id for row in made] == [row.id for row in records]
    assert robustalign.assess(made).rows == [str(row.seq) for row in made]
    assert robustalign.score(AlignIO.read(SEED, "stockholm"), made).sp > 0.8
    (local,) = robustalign.optimal(records[0], records[3].seq, matrix="blosum62", local=True).alignments()
    ours = local.to_biopython()
    assert (ours[0], ours[1]) == (local.a, local.b) and tuple(ours.coordinates[:, 0]) == local.start
    assert robustalign.assess(ours).rows == [local.a, local.b]
    peer = Align.PairwiseAligner(mode="local", open_gap_score=-11, extend_gap_score=-1)
    peer.substitution_matrix = robustalign.matrix(matrix="blosum62").to_biopython()
    assert local.score == peer.score(records[0].seq, records[3].seq)


def test_biopython_and_scipy_are_optional():
    script = "import sys, robustalign; robustalign.msa(['MKVLF', 'MKILF']); print({'Bio', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-Wignore", "-c", script], text=True) == "set()\n"


@pytest.mark.parametrize(
    "call, kind, said",
    [
        (lambda: robustalign.align(A, B, pam_rang=(1, 2)), robustalign.OptionError, "the nearest is 'pam_range'"),
        (lambda: robustalign.optimal(A, B, gap_open=-3), ValueError, "--gap-open: expected a number"),
        (lambda: robustalign.align("a.fa", "b.fa"), robustalign.InputError, "looks like a name"),
        (lambda: robustalign.align("P69905", B), robustalign.InputError, "looks like a name"),
        (lambda: robustalign.align("", B), robustalign.InputError, "sequence a"),
        (lambda: robustalign.align("MKV!L", B), robustalign.InputError, "'!'"),
        (lambda: robustalign.align(FAMILY, B), robustalign.InputError, "holds 8 sequences"),
        (lambda: robustalign.align(A, "ACGT" * 30), robustalign.InputError, "--alphabet protein"),
        (lambda: robustalign.align(A, None), TypeError, "not NoneType"),
        (lambda: robustalign.posterior(A, B, max_work=10), robustalign.LimitError, "--no-limits"),
        (lambda: robustalign.msa([]), robustalign.InputError, "the sequences"),
        (lambda: robustalign.assess(["ACGT", "AC"]), robustalign.InputError, "s2"),
        (lambda: robustalign.read("absent.fa"), robustalign.InputError, "absent.fa"),
        (lambda: robustalign.fold(A), robustalign.InputError, "looks like a protein"),
        (lambda: robustalign.fold("GGGAAACCC").format("pdf"), robustalign.OptionError, "svg"),
    ],
)
def test_errors_are_exceptions_with_our_messages(call, kind, said):
    with pytest.raises(kind, match=re.escape(said)):
        call()


def test_notes_are_warnings_on_the_callers_line_each_time():
    for _ in range(2):  # the second call finds its job prepared
        with warnings.catch_warnings(record=True) as seen:
            warnings.simplefilter("always")
            found = robustalign.align(A, "-" + B.sequence[::-1], temperature=2)
            robustalign.optimal("ACGTTGCA", "ACGTGCA"), robustalign.optimal(A, B)
        said = [str(warning.message) for warning in seen]
        assert said[:3] == found.notes and {warning.filename for warning in seen} == {__file__}
        for note, part in zip(said, ["removed the gaps", "no effect", "nothing shows", "as nucleotide"], strict=True):
            assert part in note


def test_a_matrix_file_is_read_anew(program):
    for pam in (50, 250):
        robustalign.matrix(pam=pam).write(program.folder / "table", "ncbi")
        found = robustalign.optimal(A, B, matrix=program.folder / "table")
        assert found.score == program.json("optimal", *GLOBINS, "--matrix", "table")["score"]


def test_results_draw_themselves_and_names_stay_text():
    named = [("<img src=x>", record.sequence) for record in TRNAS]
    for found in (
        *(engine(*named) for engine in (robustalign.align, robustalign.posterior, robustalign.sample, robustalign.rna)),
        robustalign.fold(named[0]),
        robustalign.msa(named),
    ):
        assert "<iframe" in found._repr_html_() and "<img" not in found._repr_html_() + found._repr_svg_()
        assert "<svg" in found._repr_svg_() and type(found).__name__ in repr(found)


def test_the_keywords_are_the_commands_options(program):
    of_output = set("format output quiet figure max_alignments paired column_map confidence_row tree_out".split())
    of_output |= {"translation_out", "superposed"}
    as_arguments = {
        "align": "summary residue threads",
        "optimal": "threads",
        "posterior": "summary threads",
        "sample": "summary reference threads",
        "msa": "add_to merge samples",
        "assess": "",
        "fold": "threads",
        "rna": "threads",
        "matrix": "threads",
        "simulate": "unaligned threads",
        "experiment": "out dry_run merge schema",
    }
    for command, others in as_arguments.items():
        flags = re.findall(r"^  (?:-\w, )?--([\w-]+)", program.run(command, "--help").out, re.M)
        keywords = {option[0] for option in robustalign._native.options[command]}
        assert {flag.replace("-", "_") for flag in flags} - of_output == keywords | set(others.split())
        assert all(f" {keyword}: " in getattr(robustalign, command).__doc__ for keyword in keywords)
    typed = subprocess.check_output(
        [sys.executable, ROOT / "tools/python_options.py", robustalign.__path__[0]], text=True
    )
    assert typed == (ROOT / "python/robustalign/_options.py").read_text()
    assert f'version = "{robustalign.__version__}"' in (ROOT / "pyproject.toml").read_text()


def test_the_released_script_and_the_example_run(program):
    subprocess.run([sys.executable, ROOT / "tests/released/script_0_2.py", EXAMPLES], cwd=program.folder, check=True)
    script = EXAMPLES / "python/transfer.py"
    guide = (ROOT / "docs/guide.md").read_text()
    assert script.read_text() in guide and subprocess.check_output([sys.executable, script], text=True) in guide


def test_events_and_segments(program):
    truth = robustalign.simulate(length=140, pam=40, events=["swap:70"])
    ((event, rows, (moved,)),) = truth.events
    assert event.startswith("swap:") and len(rows) == 1 and not truth.inverted.any()
    assert set(truth.sites[moved]) & set(truth.sites[: moved.start])
    assert json.loads(truth.format("json")) == program.json("simulate", "--length=140", "--pam=40", "--events=swap:70")
    found = pickle.loads(pickle.dumps(robustalign.align(*truth.sequences, likeliest=True)))
    listed = program.json(program.fasta(*(record.sequence for record in truth.sequences)), "--likeliest")
    assert [[one.a.start + 1, one.a.stop] for one in found.segments] == [one["a"] for one in listed["segments"]]
    assert [one.log_odds for one in found.segments] == [one["log_odds"] for one in listed["segments"]]
    first, _ = found.segments
    assert first.pairs[0].tolist() == [first.a[0], first.b[0]]
    assert found.coverage[0] == listed["coverage_a"] and found.likeliest.cigar == listed["likeliest"]["cigar"]


def test_genes_and_circles_survive_a_pickle():
    truth = robustalign.simulate(events="other-code:6,untranslated-ends:60", sequences=4, length=200, pam=10)
    made = robustalign.msa(truth.sequences, genetic_code="auto")
    found = pickle.loads(pickle.dumps(made))
    assert found.genetic_code == made.genetic_code != 1 and found.genes == made.genes
    for (_, bases), (coding, sure, faults), protein in zip(truth.sequences, found.genes, found.translation().rows):
        assert bases[coding.stop - 3 : coding.stop] == "TGA" and sure == 1
        assert {kind for kind, _ in faults} <= {"partial_codon"}  # these genes have no ATG
        assert re.fullmatch(rf"[A-Z]{{{(len(coding) - 1) // 3}}}\*", protein.replace("-", ""))
    bases = truth.sequences[0].sequence
    circles = [bases, bases[100:] + bases[:100]]
    assert pickle.loads(pickle.dumps(robustalign.msa(circles, circular=True))).offset.tolist() == [0, len(bases) - 100]
    assert robustalign.posterior(*circles, circular=True).offset == len(bases) - 100


def test_structures_come_as_paths_or_as_arrays(program):
    paths = [program.file((EXAMPLES / name).read_bytes(), name) for name in ("ldh.pdb.gz", "mdh.pdb.gz")]
    found = robustalign.posterior(*paths, model="learned", chain=("A", "B"))
    assert found.format("json") == program.run("posterior", *paths, "--model", "learned", "--format", "json").out
    assert found.numbers[1][0] == "0" and found.related_by_sequence > 0.9
    family = robustalign.msa([*paths, ("part", found.a.sequence[:90])], residue="ldh_A:193")
    ((name, position, chance),) = family.partners[192]
    assert (name, found.numbers[1][position]) == ("mdh_B", "186") and chance > 0.9
    assert pickle.loads(pickle.dumps(family)).partners == family.partners

    stored = pickle.dumps(found)
    for path in paths:
        path.unlink()
    pickle.loads(stored).write_superposed(program.folder / "both.pdb")
    model = PDBParser(QUIET=True).get_structure("", program.folder / "both.pdb")[0]
    traces = [np.array([residue["CA"].coord for residue in chain]) for chain in model]
    again = robustalign.posterior(*(robustalign.Chain(*each, trace) for each, trace in zip((found.a, found.b), traces)))
    assert again.a == found.a and again.superposition[:4] == pytest.approx(found.superposition[:4], abs=0.01)
    assert again.superposition.rotation == pytest.approx(np.eye(3), abs=0.01)
    with pytest.raises(robustalign.InputError, match="three coordinates for each"):
        robustalign.align(robustalign.Chain("a", "MKV", traces[0]), B)
    chains = {name: robustalign.Chain(*each, trace) for name, each, trace in zip("xy", (found.a, found.b), traces)}
    assert "x" in robustalign.msa(chains).names
    assert min(robustalign.align(A, B, homologs=[FAMILY, SEED]).relatives) > 6
