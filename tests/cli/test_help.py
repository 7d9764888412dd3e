"""--help is grouped, and a command takes every option and choice that its help lists."""

import re

import pytest

from conftest import EXAMPLES

PROTEINS = ">a\nMKVLAAGWHDEFLKQ\n>b\nMKILSAGWHEEFLRQ\n"
RNAS = ">a\nGGGAAACCCAUG\n>b\nGGCAAAGCCAUG\n"
FILES = {"matrix": 0, "simulate": 0, "score": 2}
# By placeholder, and then by option.
VALUES = {"N": "2", "X": "2", "Y": "1", "T": "50", "B": "0.3", "P": "0.01", "SHARE": "0.5", "SIZE": "1G", "LIST": "3"}
VALUES |= {"X1:X2": "2:3", "Y1:Y2": "1:2", "T1:T2": "100:200", "A,C,G,T": "0.25,0.25,0.25,0.25", "PAIRS": "1:9"}
VALUES |= {"CHAINS": "A", "[NAME:]LIST": "b:3"}
OWN_VALUES = {"--max-work": "1e10", "--mismatch": "-1", "--model": "wag", "--matrix": "blosum62", "--cores": "0.5"}
OWN_VALUES |= {"--insertion-rate": "0.001", "--deletion-rate": "0.001", "--events": "tag,swap:20"}
COMPANIONS = {
    "--match": ["--mismatch", "-1"],
    "--mismatch": ["--match", "2"],
    "--base-frequencies": ["--model", "hky"],
    "--paired": ["in.fa"],
}
FOR_BASES = "--kappa --base-frequencies --codons --genetic-code --structure dna rna nucleotide".split()


def listed(program, command):
    for flag, placeholder in re.findall(r"^  (?:-\w, )?(--[\w-]+) ?(\S*)", program.run(command, "--help").out, re.M):
        for form in placeholder.split("|"):
            if form == "" or form[0].islower():
                yield [flag, form] if form else [flag]
            elif form != "FILE":
                yield [flag, OWN_VALUES.get(flag) or VALUES[form]]


@pytest.mark.parametrize("command", "align optimal posterior sample msa assess fold rna score matrix simulate".split())
def test_a_command_takes_what_its_help_lists(program, command):
    for words in listed(program, command):
        text = RNAS if command in ("fold", "rna") or set(words) & set(FOR_BASES) else PROTEINS
        program.file(text.split(">b")[0] if command == "fold" or "--paired" in words else text, "in.fa")
        program.run(command, *["in.fa"] * FILES.get(command, 1), *words, *COMPANIONS.get(words[0], []))


def test_the_common_options_come_first(program):
    text = program.run("msa", "--help").out
    headings = re.findall(r"^(\w[\w ,]*):$", text, re.M)
    assert headings[0] == "Common options" and len(headings) > 4
    assert text.index("--codons") < text.index("Scoring:") < text.index("--gap-open")
    assert (
        len(program.run("--help").out.splitlines()) < 60 and (EXAMPLES / "myoglobin.fa").name in program.run("-h").out
    )
