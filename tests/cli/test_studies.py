"""Experiments on a user's own data, with no reference."""

import itertools
import json
import os
import subprocess
import sys

import pytest

from conftest import EXAMPLES, PROGRAM, ROOT
from test_experiment import config, table

FAMILY = EXAMPLES / "globins.fa"
OWN = [{"files": [str(FAMILY)]}]


def columns_of(rows):
    counted = [list(itertools.accumulate(letter != "-" for letter in row)) for row in rows]
    found = (
        frozenset((k, counted[k][column]) for k, row in enumerate(rows) if row[column] != "-")
        for column in range(len(rows[0]))
    )
    return {column for column in found if len(column) > 1}


def pairs_of(columns):
    return {pair for column in columns for pair in itertools.combinations(sorted(column), 2)}


def test_a_study_needs_no_config_and_its_measures_are_those_of_the_commands(program):
    program.run("experiment", "--study", "temperature", FAMILY, "-o", "study")
    learned = ["msa", FAMILY, "--model", "learned"]
    rows = table(program.folder / "study/results.tsv")
    columns = {
        row["temperature"]: columns_of(
            [entry["row"] for entry in program.json(*learned, "--temperature", row["temperature"])["rows"]]
        )
        for row in rows
    }
    pairs = {setting: pairs_of(found) for setting, found in columns.items()}
    for sets, own, shared in ((pairs, "agreement", "shared_pairs"), (columns, "column_agreement", "shared_columns")):
        for row in rows:
            assert float(row[own]) == pytest.approx(len(sets[row["temperature"]] & sets["1"]) / len(sets["1"]))
            assert float(row[shared]) == pytest.approx(len(set.intersection(*sets.values())) / len(sets["1"]))
    assert min(float(row["agreement"]) for row in rows) < 1
    parting = table(program.folder / "study/differences.tsv")
    assert parting and all(1 <= int(row["first"]) <= int(row["last"]) <= 153 for row in parting)


def test_an_outside_program_is_swept_through_its_placeholders(program):
    sweep = {"gap-open": [20, 4]}
    methods = [
        {"name": "outside", "command": [PROGRAM, "msa", "{input}", "--gap-open={gap-open}"], "sweep": sweep},
        {"engine": "msa", "sweep": sweep},
    ]
    program.run("experiment", config(program, data=OWN, methods=methods, measures=["agreement"]), "-o", "out")
    found = [float(row["agreement"]) for row in table(program.folder / "out/results.tsv")]
    assert found[:2] == found[2:] and found[0] == 1 > found[1]
    methods[0]["sweep"] = {"gap-opn": [1]}
    assert (
        "no placeholder {gap-opn}"
        in program.run("experiment", config(program, methods=methods), "--dry-run", status=1).err
    )


def test_a_placeholder_may_come_twice_in_a_word_and_a_sweep_may_be_tiny(program):
    script = "import shutil; open('{input}'); shutil.copy('{input}', '{output}')"
    methods = [
        {"command": [sys.executable, "-c", script, "{x}"], "sweep": {"x": {"from": 1e-9, "to": 1e-8, "factor": 10}}}
    ]
    data = [{"files": [str(program.fasta("MKVLF", "MKILF"))]}]
    program.run("experiment", config(program, data=data, methods=methods, measures=["gaps"]), "-o", "out")
    rows = table(program.folder / "out/results.tsv")
    assert [(float(row["x"]), row["status"]) for row in rows] == [(1e-9, "ok"), (1e-8, "ok")]


def test_trimming_is_swept(program):
    methods = [{"engine": "msa", "sweep": {"min-confidence": [0, 0.95]}}]
    program.run("experiment", config(program, data=OWN, methods=methods, measures=["kept_share"]), "-o", "out")
    whole, trimmed = (float(row["kept_share"]) for row in table(program.folder / "out/results.tsv"))
    assert whole == 1 > trimmed > 0


def test_two_options_give_a_heat_map_and_corrected_tests_against_the_chosen_baseline(program):
    methods = [{"engine": "optimal", "sweep": {"gap-open": [2, 10, 20], "gap-extend": [0.5, 2]}}]
    baseline = "optimal gap-open=10 gap-extend=2"
    program.run("experiment", config(program, methods=methods, measures=["sp"], baseline=baseline), "-o", "out")
    rows = table(program.folder / "out/comparisons.tsv")
    assert {row["baseline"] for row in rows} == {baseline} and len(rows) == 3 * 5
    highest = 0
    for rank, row in enumerate(sorted(rows, key=lambda row: float(row["p"]))):
        highest = max(highest, min(1, (len(rows) - rank) * float(row["p"])))
        assert float(row["p_holm"]) == pytest.approx(highest, rel=1e-6)
    page = (program.folder / "out/report.html").read_text()
    assert "class=best" in page and ">gap-extend</text>" in page and ">gap-open</text>" in page
    assert (program.folder / "out/timings.svg").exists()


def test_each_case_has_its_own_alphabet(program):
    for folder, rows in (("protein", ["MKVLAAGWHDE", "MKVLSAGWHEE"]), ("dna", ["ACGTTGCAAGCT", "ACGTTGCTAGCT"])):
        (program.folder / "set/ref").mkdir(parents=True, exist_ok=True)
        program.fasta(*rows).rename(program.folder / "set/ref" / folder)
    path = config(program, data=[{"benchmark": "set"}], methods=[{"engine": "optimal"}], measures=["score"])
    program.run("experiment", path, "-o", "out")
    for row in table(program.folder / "out/results.tsv"):
        assert float(row["score"]) == pytest.approx(program.json("optimal", f"set/ref/{row['case']}")["score"])


@pytest.mark.parametrize(
    "changes, said",
    [
        ({"filter": {"identity": {"max": 30}}}, "fraction"),
        ({"data": OWN, "methods": [{"engine": "msa"}], "measures": ["sp"]}, "agreement"),
        ({"title": "tab\\t \x1b[31m red", "group_by": "data"}, "wrote 160 rows"),
    ],
)
def test_a_likely_mistake_gets_a_note_and_runs(program, changes, said):
    assert said in program.run("experiment", config(program, **changes), "-o", "out").err


def test_a_missing_program_and_a_foreign_option_are_caught_in_the_dry_run(program):
    for method, said in (
        ({"command": ["no-such-aligner", "{input}"]}, "no-such-aligner"),
        ({"engine": "optimal", "options": {"temperature": 1}}, "optimal"),
    ):
        path = program.file(json.dumps({"format": 1, "data": OWN, "methods": [method], "measures": ["gaps"]}))
        assert said in program.run("experiment", path, "--dry-run", status=1).err


@pytest.mark.parametrize(
    "squeue, verdict",
    [(f"echo {state}", "running") for state in ("STOPPED", "SIGNALING", "STAGE_OUT", "RESIZING", "REQUEUE_HOLD")]
    + [
        ("echo COMPLETED", "success"),
        ("echo OUT_OF_MEMORY", "failed"),
        ("echo CANCELLED by 1000", "failed"),
        ("echo Socket timed out >&2; exit 1", "running"),
        ("echo Invalid job id specified >&2; exit 1", "failed"),
    ],
)
def test_only_a_final_state_ends_a_slurm_job(program, squeue, verdict):
    for name, text in (("squeue", squeue), ("sacct", "exit 1"), ("sleep", "true")):
        program.file(f"#!/bin/sh\n{text}\n", name).chmod(0o755)
    path = f"{program.folder}:{os.environ['PATH']}"
    said = subprocess.check_output([ROOT / "experiments/slurm/status", "7"], env={"PATH": path}, text=True)
    assert said == verdict + "\n"
