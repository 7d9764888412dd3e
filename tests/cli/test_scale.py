"""Many sequences and long ones, and what a user sees while they run."""

import os
import pty
import random
import re
import signal
import subprocess
import time

import pytest

from conftest import PROGRAM


def simulated(program, *flags):
    rates = ["--insertion-rate", 1e-4, "--deletion-rate", 1e-4]
    program.run("simulate", *rates, *flags, "-o", "truth.fa", "--unaligned", "family.fa")
    return program.folder / "family.fa"


def accuracy(program, name):
    return program.json("score", "truth.fa", name)["sp"]


def test_thousands_of_sequences_are_aligned_judged_and_added_to(program):
    family = simulated(program, "--sequences", 3000, "--length", 40, "--pam", 150, "--model", "lg")
    done = program.run("msa", family, "--consistency", 1, "-o", "one.json", "--threads", 1)
    program.run("msa", family, "--consistency", 1, "-o", "two.json", "--threads", 2)
    assert (program.folder / "one.json").read_bytes() == (program.folder / "two.json").read_bytes()
    assert "only the backbone" in done.err and accuracy(program, "one.json") > 0.95
    judged = program.json("assess", "truth.fa")
    sure = [p for row in judged["rows"] for p in row["confidence"] if p is not None]
    assert sum(p > 0.5 for p in sure) > 0.97 * len(sure)

    rows = (program.folder / "truth.fa").read_text().splitlines()
    new = program.file(f"{rows[-2]}\n{rows[-1].replace('-', '')[:-1]}W\n")
    # Far too few steps to compare the alignment's own rows.
    added = program.run("msa", new, "--add-to", program.file("\n".join(rows[:-2])), "--max-work", 1e5).out
    assert added.splitlines()[-1].rstrip("-")[:-1].rstrip("-") == rows[-1].rstrip("-")[:-1].rstrip("-")


def test_genomes_with_deletions_and_missing_data_are_aligned(program):
    simulated(program, "--model", "hky", "--sequences", 14, "--length", 20_000, "--pam", 2)
    rows = (program.folder / "truth.fa").read_text().splitlines()
    rows[3] = rows[3][:5000] + "-" * 1500 + rows[3][6500:]
    rows[5] = rows[5][:9000] + re.sub("[ACGT]", "N", rows[5][9000:9800]) + rows[5][9800:]
    rows[7] = "-" * 7000 + rows[7][7000:]
    program.run("msa", program.file("\n".join(rows), "truth.fa"), "--max-work", 2e9, "-o", "ours.fa")
    assert accuracy(program, "ours.fa") > 0.998


@pytest.mark.parametrize("words", [["align"], ["posterior"], ["sample"], ["sample", "--model", "learned"]])
def test_two_genomes_fit_in_little_memory(program, words):
    pair = simulated(program, "--model", "hky", "--length", 30_000, "--pam", 0.3)
    result = program.json(*words, pair, "--max-memory", "300M")
    assert result["related"] == 1 and result.get("complete", True) and result["alignments"][0]["identity"] > 0.99


def test_too_large_a_family_is_refused_at_once(program):
    family = simulated(program, "--sequences", 500, "--length", 100)
    assert "needs about" in program.run("msa", family, "--max-memory", "10M", status=3).err


def on_terminal(*words):
    ours, theirs = pty.openpty()
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    process = subprocess.Popen([PROGRAM, *map(str, words)], stdout=subprocess.DEVNULL, stderr=theirs, **restore)
    os.close(theirs)
    return process, ours


def read_until(terminal, pattern):
    shown = ""
    try:
        while not re.search(pattern, shown):
            shown += os.read(terminal, 4096).decode()
    except OSError:  # the other end has closed
        pass
    return shown


def test_the_bar_moves_and_ctrl_c_clears_it(program):
    chance = random.Random(1)
    family = program.fasta(*("".join(chance.choices("ARNDCQEGHILKMFPSTWYV", k=400)) for _ in range(3000)))
    process, terminal = on_terminal("msa", family, "--threads", 1, "-o", program.folder / "out.fa")
    with process:
        shown = read_until(terminal, r"(?s) (\d+)% comparing pairs, \d+ (s|min) left.* (?!\1)\d+% comparing")
        process.send_signal(signal.SIGINT)
        assert "left" in shown and read_until(terminal, "never").endswith("\r\x1b[K")
        assert process.wait(60) == -signal.SIGINT and not (program.folder / "out.fa").exists()


def test_one_long_pair_has_a_bar(program):
    chance = random.Random(1)
    pair = program.fasta(*("".join(chance.choices("ARNDCQEGHILKMFPSTWYV", k=40_000)) for _ in range(2)))
    process, terminal = on_terminal("posterior", pair)
    with process:
        shown = read_until(terminal, r"\d+% of a pass over the grid, \d+ (s|min) left")
        process.kill()
    assert "left" in shown


@pytest.mark.parametrize("name", ["x.aln", "x.msf", "x.phy", "x.nex", "x.a2m", "x.pir"])
def test_a_wide_alignment_streams_in_every_format(program, name):
    rows = ["-" * (50 * k) + "ACGTTGCAAGCTGATC" + "-" * (50 * (299 - k)) for k in range(300)]
    given = program.fasta(*rows)
    program.run("assess", given, "-o", name, "--max-memory", "16M")  # its cells would take 18
    assert [row["row"].upper() for row in program.json("assess", name)["rows"]] == rows


def test_ctrl_c_ends_a_wait_for_input():
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen([PROGRAM, "msa", "-"], stdin=subprocess.PIPE, **restore) as process:
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
