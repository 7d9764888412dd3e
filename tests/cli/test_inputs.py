"""Each kind of input that users bring, for every command that reads sequences."""

import gzip
import json
import math
import os
import xml.dom.minidom

import pytest

PROTEINS = ">a first\nMKVLAWCHEFYKD\n>b second\nMKILWCHDFYRE\n"
RNAS = ">a first\nGGGCAUCGAAUGCCC\n>b second\nGGCAUUUCGAGUGCC\n"
PAIRWISE = ["align", "optimal", "posterior", "sample"]
WITH_PROTEINS = PAIRWISE + ["msa"]
ALL = WITH_PROTEINS + ["fold", "rna"]
BLOSUM = ["--matrix", "blosum62"]


def clean_for(command):
    return PROTEINS if command in WITH_PROTEINS else RNAS


def with_sequences(text, change):
    return "".join((line if line.startswith(">") else change(line)) + "\n" for line in text.splitlines())


def rows_of(result):
    if "rows" in result:
        return [row["row"] for row in result["rows"]]
    return [result["sequence"]] if "sequence" in result else [result["alignments"][0][key] for key in "ab"]


SAME_AS_CLEAN = {
    "CRLF": lambda t: t.replace("\n", "\r\n").encode(),
    "CR alone": lambda t: t.replace("\n", "\r").encode(),
    "line ends converted twice": lambda t: t.replace("\n", "\r\r\n").encode(),
    "no last newline": lambda t: t.rstrip().encode(),
    "byte-order mark": lambda t: t.encode("utf-8-sig"),
    "UTF-16": lambda t: t.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda t: t.encode("utf-16-be"),
    "UTF-32": lambda t: t.encode("utf-32"),
    "DOS end of file": lambda t: t.encode() + b"\x1a",
    "blank lines and comments": lambda t: (";note\n\n" + t.replace("\n>", "\n \n;more\n>")).encode(),
    "spaces and numbers": lambda t: with_sequences(t, lambda s: f"  1 {s[:5]} {s[5:10]}\n 11\t{s[10:]} 13").encode(),
    "from a web page": lambda t: with_sequences(t, lambda s: f"{s[:5]}\u00a0{s[5:8]}\u200b{s[8:]}").encode(),
    "from a spreadsheet": lambda t: "".join(f'"{line}"\t\t\r\n' for line in t.splitlines()).encode(),
    "joined by cat": lambda t: t.replace("\n>", "\ufeff>").encode(),
    "gaps": lambda t: with_sequences(t, lambda s: f"-{s[:3]}.{s[3:]}--").encode(),
    "a last stop codon": lambda t: with_sequences(t, lambda s: s + "*").encode(),
    "gzip": lambda t: gzip.compress(t.encode()),
    "gzip in members": lambda t: b"".join(gzip.compress(part.encode()) for part in (t[:11], t[11:], "")),
    "gzip of UTF-16": lambda t: gzip.compress(t.encode("utf-16")),
}

REFUSED = {
    "truncated gzip": (lambda t: gzip.compress(t.encode())[:-9], "truncated"),
    "another character": (lambda t: t.replace("CA", "C%A").replace("LA", "L%A").encode(), "line 2: '%'"),
    "empty record": (lambda t: t.replace(">b", ">e\n>b").encode(), "record 'e' is empty"),
    "empty file": (lambda t: b"", "empty"),
    "PDB": (lambda t: b"HEADER    OXYGEN TRANSPORT\nATOM      1  N\n", "PDB"),
    "binary": (lambda t: bytes(range(256)), "binary"),
    "Word": (lambda t: b"PK\3\4" + t.encode(), "Word"),
    "a saved web page": (lambda t: f"<!DOCTYPE html>\n<pre>{t}</pre>".encode(), "web page"),
    "protein with RNA": (lambda t: b">p\nMKVLAWCHEFYKD\n>r\nACGUAGCUAGCUAGCUAGCUAGCAUCG\n", "'p'"),
}


@pytest.mark.parametrize("command", ALL)
def test_variants_give_the_clean_result(program, command):
    expected = program.run(command, program.file(clean_for(command)), "--format", "json").out
    for kind, variant in SAME_AS_CLEAN.items():
        saved = variant(clean_for(command))
        assert program.run(command, program.file(saved), "--format", "json").out == expected, kind
        assert program.run(command, "-", "--format", "json", input=saved).out == expected, kind


@pytest.mark.parametrize("command", ALL)
def test_bad_files_name_the_cause(program, command):
    for kind, (variant, cause) in REFUSED.items():
        done = program.run(command, program.file(variant(clean_for(command))), status=1)
        assert cause in done.err and done.out == "", kind
    assert "folder" in program.run(command, program.folder, status=1).err
    assert "absent.fa: No such file" in program.run(command, "absent.fa", status=1).err


@pytest.mark.parametrize("command", ALL)
def test_changes_are_noted_and_case_is_kept(program, command):
    clean = clean_for(command)
    notes = program.run(command, program.file(with_sequences(clean, lambda s: f"-{s}*"))).err
    assert "removed the gaps" in notes and "stop codon" in notes
    upper = program.all_json(command, program.file(clean))[0]
    lower = program.all_json(command, program.file(clean.lower()))[0]
    assert rows_of(lower) == [row.lower() for row in rows_of(upper)]


@pytest.mark.parametrize("command", WITH_PROTEINS)
def test_rare_letters_are_scored_as_their_kin_and_printed_as_typed(program, command):
    typed = rows_of(program.json(command, program.fasta("MUOJWBZ*EF", "MCKLWNQAEF")))
    plain = rows_of(program.json(command, program.fasta("MCKJWBZXEF", "MCKLWNQAEF")))
    assert typed[0].replace("-", "") == "MUOJWBZ*EF"
    assert typed[1] == plain[1]


@pytest.mark.parametrize("command", PAIRWISE + ["rna"])
def test_t_and_u_are_identical_and_one_sequence_is_too_few(program, command):
    assert "|" * 12 in program.run(command, program.fasta("ACGTACGTTGCA", "ACGUACGUUGCA")).out
    assert "needs two" in program.run(command, program.fasta("ACGU"), status=1).err


@pytest.mark.parametrize("command", WITH_PROTEINS)
def test_the_alphabet_is_shown_and_can_be_set(program, command):
    def alphabet(a, b, *flags):
        return program.json(command, program.fasta(a, b), *flags)["settings"]["alphabet"]

    assert alphabet("GCCGAT", "SAYSASK") == "protein"
    assert alphabet("GCCGAT", "GCGAT") == "nucleotide"
    assert alphabet("GCCGAT", "GCGAT", "--alphabet", "protein") == "protein"
    assert "'s1'" in program.run(command, program.fasta("MKLE", "ACGT"), "--alphabet", "dna", status=1).err


@pytest.mark.parametrize("command", WITH_PROTEINS + ["rna"])
def test_tiny_identical_and_bare_sequences(program, command):
    assert [row.replace("-", "") for row in rows_of(program.json(command, program.fasta("A", "ACGT")))] == ["A", "ACGT"]
    assert len(program.all_json(command, program.fasta(*["ACGU"] * 3))) == (1 if command == "msa" else 3)
    assert len(rows_of(program.json(command, program.file("ACGU\nACG\n"), program.file("1 acgu acgu")))[0]) >= 8


def test_msa_prints_one_sequence_back(program):
    assert program.run("msa", program.file(">a\nMKVW\n")).out == ">a\nMKVW\n"


NAMES = [
    "=cmd|' /C calc'!A0",
    '<b>&"x"</script>\ttab',
    "",
    "",
    "x" * 300 + "1",
    "x" * 300 + "2",
    "../../evil",
    "\x1b[2J",
]


@pytest.mark.parametrize("command", ALL)
def test_names_stay_text(program, command):
    letters = clean_for(command).split()[2]
    path = program.file("".join(f">{name}\n{letters}\n" for name in NAMES))
    found = program.all_json(command, path)
    names = {result[key] for result in found for key in ("name", "name_a", "name_b") if key in result}
    assert names | {row["name"] for row in found[0].get("rows", [])} == set(NAMES)
    table = [line.split("\t") for line in program.run(command, path, "--format", "tsv").out.splitlines()]
    assert {len(row) for row in table} == {len(table[0])}
    assert not any(cell.startswith(("=", '"')) for row in table for cell in row[:2])
    assert "<b>&" not in program.run(command, path, "--format", "html").out
    assert command == "msa" or "\x1b" not in program.run(command, path).out
    pair = program.file("".join(f">{name}\n{letters}\n" for name in NAMES[1:2] + NAMES[-1:] * (command != "fold")))
    assert (
        xml.dom.minidom.parseString(program.run(command, pair, "--format", "svg").out).documentElement.tagName == "svg"
    )


@pytest.mark.parametrize("command", ALL)
def test_latin_1_in_a_name_gives_valid_json(program, command):
    path = program.file(clean_for(command).replace("first", "größe").encode("latin-1"))
    assert "a größe" in json.dumps(program.all_json(command, path), ensure_ascii=False)


def test_long_and_repeated_names_never_collide(program):
    path = program.file("".join(f">{name}\nMKVW\n" for name in NAMES))
    phylip = program.run("msa", path, "--format", "phylip", "--tree-out", "t.nwk").out
    assert len({line.split()[0] for line in phylip.splitlines()[1:]}) == len(NAMES)
    assert program.run("msa", path, "--tree", "t.nwk").out == program.run("msa", path).out


@pytest.mark.parametrize(
    "a, b, flags, score, count",
    [
        ("WWAAWW", "WWWW", [], 32, "1"),
        ("AAAWW", "WW", [], 9, "1"),
        ("AAAWW", "WW", ["--end-gaps", "free"], 22, "1"),
        ("WAAW", "WW", ["--gap-open", 1, "--gap-extend", 4], 17, "1"),
        ("WAAW", "WAW", [], 15, "2"),
        ("A" * 70, "A" * 35, ["--gap-open", 1, "--gap-extend", 1], 105, "112186277816662845432"),
        ("W" * 3000, "W" * 3000, [], 33000, "1"),
    ],
    ids=range(7),
)
def test_conventions_ties_and_overflow(program, a, b, flags, score, count):
    pair = program.fasta(a, b)
    result = program.json("optimal", pair, *BLOSUM, *flags)
    assert (result["score"], result["count"]) == (score, count)
    assert program.json("posterior", pair, *BLOSUM, *flags)["optimal_score"] == score
    assert program.json("sample", pair, *BLOSUM, *flags, "--temperature", 0.01)["alignments"][0]["score"] == score


def test_counts_and_z_do_not_overflow(program):
    repeats = program.json("align", program.fasta("A" * 70, "A" * 35), "--gap-open", 1, "--gap-extend", 1)
    assert repeats["count"] == "112186277816662845432" and len(repeats["alignments"]) == 20
    result = program.json("posterior", program.fasta("W" * 5000, "W" * 5000), *BLOSUM)
    assert result["log_z"] == pytest.approx(55000 * math.log(2) / 2 + 33.626, abs=0.001)  # the optimum, and the gaps
    assert all(0 < p <= 1 for _, _, p in result["pairs"])


@pytest.mark.parametrize("command", ALL)
def test_threads_and_locales_change_nothing(program, command):
    model = [] if command in WITH_PROTEINS else ["--model", "k80"]
    path = program.file(program.run("simulate", "--sequences", 9, "--length", 50, *model).out)
    words = [command, path, "--format", "json", *(["-n", 1500] if command == "sample" else [])]
    german = {**os.environ, "LC_ALL": "de_DE.UTF-8", "LANG": "tr_TR.ISO-8859-9"}
    assert program.run(*words, "--threads", 1).out == program.run(*words, "--threads", 2, env=german).out


@pytest.mark.parametrize("command", ALL)
def test_a_million_residues_are_refused_at_once(program, command):
    letters = clean_for(command).split()[2][:10] * 100_000
    error = program.run(command, program.fasta(letters, letters[::-1]), status=3).err
    assert "1000000" in error and "needs about" in error and "--no-limits" in error


@pytest.mark.parametrize("command", ["align", "posterior", "sample", "msa"])
def test_numbers_in_options(program, command):
    path = program.file(PROTEINS)
    for typed in ("250:120", "120-250", "120..250"):
        assert program.json(command, path, "--pam-range", typed)["settings"]["pam_range"] == [120, 250]
    for flag, typed, form in [
        ("--pam-range", "0:250", "120:250"),
        ("--pam-range", "nan", "120:250"),
        ("--pam-range", "1,5", "120:250"),
        ("--gap-open", "1,5", "1.5"),
        ("--gap-open", "-11", "from 0"),
        ("--temperature", "-1", "at least"),
        ("--pam", "inf", "1.5"),
        ("--threads", "1.5", "whole"),
    ]:
        error = program.run(command, path, flag, typed, status=2).err
        assert flag in error and form in error
    assert "--model blosum62" in program.run(command, path, *BLOSUM, "--pam-range", "120:250", status=2).err


def test_a_table_of_base_pairs_may_have_every_cell_quoted(program, tmp_path):
    (tmp_path / "two.fa").write_text(">one\nGGGGAAAACCCC\n>two\nGGGCAAAAGCCCA\n")
    program.run("fold", "two.fa", "-o", "plain.tsv")
    rows = [line.split("\t") for line in (tmp_path / "plain.tsv").read_text().splitlines()]
    (tmp_path / "quoted.tsv").write_text("".join("\t".join(f'"{cell}"' for cell in row) + "\r\n" for row in rows))
    plain, quoted = (program.json("rna", "two.fa", "--pairs-a", n, "--pairs-b", n) for n in ("plain.tsv", "quoted.tsv"))
    assert plain["alignments"] == quoted["alignments"]
    assert [4, 9, 4, 9] in [match[:4] for match in quoted["pair_matches"]]
