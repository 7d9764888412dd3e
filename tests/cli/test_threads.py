"""Each command that shares its work among threads. ThreadSanitizer runs this file too."""

import json

import pytest

from conftest import EXAMPLES


@pytest.fixture
def families(program):
    for name, model in (("proteins", "wag"), ("bases", "k80")):
        program.run("simulate", "--sequences", 5, "--length", 40, "--pam", 60, "--model", model, "-o", f"{name}.fa")


@pytest.mark.parametrize(
    "words",
    [
        "align proteins.fa",
        "align bases.fa --strand both",
        "posterior proteins.fa --model learned",
        "sample proteins.fa -n 1100 --summary",
        "rna bases.fa",
        "msa proteins.fa",
        "msa bases.fa --codons --strand both",
        "assess proteins.fa",
    ],
)
def test_two_threads_give_the_bytes_of_one(program, families, words):
    one, two = (program.run(*words.split(), "--format", "json", "--threads", threads).out for threads in (1, 2))
    assert one == two and json.loads(one.splitlines()[0])


def test_threads_share_coordinates_and_homologs(program):
    files = [EXAMPLES / name for name in ("ldh.pdb.gz", "mdh.pdb.gz", "myoglobin.fa")]
    words = ["msa", *files, "--homologs", EXAMPLES / "globins4.sto", "--format", "json", "--threads"]
    assert program.run(*words, 1).out == program.run(*words, 2).out


def test_an_experiment_on_two_threads(program):
    config = {
        "format": 1,
        "data": [{"name": "made", "simulate": {"length": 30}, "replicates": 6}],
        "methods": [{"name": "learned", "engine": "posterior", "options": {"model": "learned"}}],
        "measures": ["sp"],
    }
    path = program.file(json.dumps(config), "config.json")
    for threads in (1, 2):
        program.run("experiment", path, "--out", f"on{threads}", "--threads", threads)
    assert (program.folder / "on1/results.tsv").read_text() == (program.folder / "on2/results.tsv").read_text()
