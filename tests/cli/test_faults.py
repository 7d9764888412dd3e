"""What stops a run leaves a non-zero status and no half-written file."""

import os
import pty
import resource
import signal
import subprocess
import time
import zlib

import pytest

from conftest import EXAMPLES, GLOBINS, PROGRAM

ENDLESS = [PROGRAM, "sample", *map(str, GLOBINS), "-n", "1e12"]
COMMANDS = [
    ["align", *GLOBINS],
    ["optimal", *GLOBINS],
    ["posterior", *GLOBINS],
    ["sample", *GLOBINS],
    ["matrix"],
    ["simulate"],
    ["msa", EXAMPLES / "globins.fa"],
    ["fold", EXAMPLES / "trna.fa"],
    ["rna", EXAMPLES / "trna.fa"],
    ["score", EXAMPLES / "globins4.sto", EXAMPLES / "globins4.sto"],
]


def limited(kind, most):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (most, most))}


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_a_full_disk_keeps_the_old_file(program, words):
    assert "No space left" in program.run(*words, "-o", "/dev/full", status=1).err
    old = program.file("old", "out")
    assert "cannot write out" in program.run(*words, "-o", "out", status=1, **limited(resource.RLIMIT_FSIZE, 50)).err
    assert old.read_text() == "old" and os.listdir(program.folder) == ["out"]
    program.run(*words, "-o", "out")
    assert old.read_text() == program.run(*words).out


def test_a_closed_pipe_ends_the_run():
    with subprocess.Popen(ENDLESS, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.read(100)
        process.stdout.close()
        assert process.wait(60) == 1 and b"Broken pipe" in process.stderr.read()


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_keeps_the_old_file(program, sent):
    old = program.file("old", "out")
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen([*ENDLESS, "-o", str(old)], **restore) as process:
        time.sleep(0.3)
        process.send_signal(sent)
        assert process.wait(60) == -sent
    assert old.read_text() == "old"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_failed_allocation_is_an_error(program, threads):
    pair = program.fasta(*["MKVLAWCHEF" * 700] * 3)
    done = program.run(
        "sample",
        pair,
        "--no-limits",
        "-o",
        "out",
        "--threads",
        threads,
        status=3,
        **limited(resource.RLIMIT_AS, 500 << 20),
    )
    assert "out of memory" in done.err and not (program.folder / "out").exists()


def test_input_past_a_limit_is_refused_within_a_gigabyte(program):
    packer = zlib.compressobj(1, wbits=31)
    bomb = b"".join([packer.compress(b">a\n"), *(packer.compress(b"A" * 2**20) for _ in range(450)), packer.flush()])
    cap = limited(resource.RLIMIT_AS, 1 << 30)
    assert "expands to more than" in program.run("msa", program.file(bomb), status=3, **cap).err
    assert "more than 2000000 records" in program.run("msa", program.file(">\nA\n" * 2_000_001), status=3, **cap).err
    assert "--no-limits" in program.run("simulate", "--sequences", 100_000, "--length", 1e6, status=3, **cap).err


def test_the_output_never_replaces_an_input(program):
    path = program.fasta("MKVW", "MKW")
    assert "would replace the input" in program.run("msa", path, "-o", path, status=2).err
    assert path.read_text().startswith(">s1\nMKVW")


def test_no_output_replaces_a_file_that_an_option_names_or_another_output(program):
    pair, tree = program.fasta("MKVW", "MKW"), program.file("(s1,s2);", "tree")
    table = program.file(program.run("matrix").out, "table")
    before = {path: path.read_bytes() for path in (pair, tree, table)}
    for words in (
        ["msa", pair, "--tree", "tree", "-o", "./tree"],
        ["msa", pair, "--tree", "tree", "--tree-out", tree],
        ["optimal", pair, "--matrix", "table", "-o", "table"],
        ["simulate", "--tree", "tree", "--unaligned", "tree"],
    ):
        assert "would replace the input" in program.run(*words, status=2).err
    with open(pair) as stream:
        assert "would replace the input" in program.run("msa", "-", "-o", pair, status=2, input=None, stdin=stream).err
    assert "two outputs" in program.run("msa", pair, "-o", "new", "--tree-out", "./new", status=2).err
    assert "only one of the files" in program.run("score", "-", "-", status=2).err
    assert before == {path: path.read_bytes() for path in program.folder.iterdir()}
    program.run("msa", pair, "-o", "/dev/null", "--tree-out", "/dev/null")


def test_a_missing_value_does_not_take_the_next_word(program):
    first, second = program.fasta("MKVW", "MKW"), program.fasta("MKVW", "MW")
    for words in (["--output=", first, second], ["-o", "--quiet", first], ["-o", "", first], [first, "--output"]):
        assert "--output needs a value" in program.run(*words, status=2).err
    assert first.read_text().startswith(">s1\nMKVW") and len(os.listdir(program.folder)) == 2


def test_a_file_may_have_any_name(program):
    for name in ("[a,b]", "-x", "--output=", "%%"):
        program.file(">a\nMKVW\n>b\nMKW\n", name)
        assert "Score" in program.run("optimal", "--", name).out
    assert "Score" in program.run("optimal", "[a,b]").out


def test_a_partial_result_says_so_and_a_refused_pair_spares_the_others(program):
    partial = program.json("align", *GLOBINS, "--max-work", 10, status=3)
    assert not partial["complete"] and 0 < len(partial["core"]) <= 128 and int(partial["count"]) >= 1
    done = program.run(
        "optimal",
        program.fasta("MKVW"),
        program.fasta("W" * 900, "MKW"),
        "--max-work",
        100,
        "--format",
        "tsv",
        status=3,
    )
    assert len(done.out.splitlines()) == 2 and "s1 against s1" in done.err


@pytest.mark.parametrize("no_color, coloured", [("", True), ("1", False)])
def test_colour_is_for_terminals_that_allow_it(program, no_color, coloured):
    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, *GLOBINS], stdout=theirs, check=True, env={"TERM": "xterm", "NO_COLOR": no_color})
    assert (b"\x1b[33m" in os.read(ours, 4000)) == coloured
    assert "\x1b" not in program.run(*GLOBINS).out


def test_mistakes_in_usage_name_the_nearest_word(program):
    assert "nearest is --pam-range" in program.run("--pam-rang", "1:2", *GLOBINS, status=2).err
    assert "nearest command is optimal" in program.run("optimol", *GLOBINS, status=2).err
    assert program.run("help", "msa").out == program.run("msa", "--help").out
    assert "takes the files REF TEST" in program.run("score", GLOBINS[0], status=2).err
