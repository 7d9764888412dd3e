"""Formats, lints, builds and tests what a change touches. .ci/run still has the last word."""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = "build-check"
# The files of tests/cli that look most closely at the code under each path. Unit tests are found by their includes.
CLI_TESTS = {
    "lib/robustalign/": "structure",
    "lib/robustalign/support": "threads",
    "lib/robustalign/sequence": "inputs",
    "lib/robustalign/model": "released",
    "lib/robustalign/pairwise": "released",
    "lib/robustalign/robust": "sets",
    "lib/robustalign/ensemble": "trust segments",
    "lib/robustalign/rna": "rna_families",
    "lib/robustalign/msa": "families doubtful_places codons rna_families",
    "lib/robustalign/evaluate": "experiment segments",
    "lib/robustalign/io": "inputs formats",
    "lib/robustalign/jobs": "help released families doubtful_places trust segments",
    "lib/robustalign/drawing": "pages",
    "lib/robustalign/report": "formats pages docs released",
    "lib/robustalign/experiment": "experiment studies",
    "apps": "structure help inputs released docs",
    "docs": "docs",
    "README.md": "docs",
    "examples": "docs",
    "experiments": "studies",
    "matrices": "fit released trust families doubtful_places segments",
    "python": "structure python python_processes released",
    "tests/released": "released",
    "tools/fit": "fit",
}
# What a file of tests/cli needs beside the program.
TARGETS = {"fit": "fit_tools", "python": "_native", "python_processes": "_native", "released": "_native", "docs": "all"}


def run(*words: object) -> bool:
    """Shows the output only if the command fails."""
    done = subprocess.run([str(word) for word in words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        print(done.stdout, flush=True)
    return done.returncode == 0


def changed_since(revision: str) -> list[str]:
    listings = (
        ["diff", "--name-only", "--no-renames", "-z", revision, "--"],
        ["ls-files", "-z", "--others", "--exclude-standard"],
    )
    names = "".join(subprocess.check_output(["git", *words], text=True) for words in listings)
    return sorted(set(names.split("\0")) - {""})


def affects_all(path: str) -> bool:
    is_support = path.startswith("tests/support/") and not path.endswith("_test.cpp")
    return is_support or path.endswith(("CMakeLists.txt", ".cmake")) or path.startswith("matrices/")


def affects_users_programs(path: str) -> bool:
    is_header = re.fullmatch(r"lib/robustalign/\w+/\w+\.hpp", path) is not None
    return is_header or path.startswith(("tests/released/", "examples/library/"))


def unit_suites(changed: list[str]) -> set[str]:
    """Those of the changed tests, and of the tests that lie in a changed folder's twin or include from it."""
    folders = {match[2] for path in changed if (match := re.match(r"(lib/robustalign|tools)/(\w+)/", path))}
    suites: set[str] = set()
    for test in Path("tests").rglob("*_test.cpp"):
        text = test.read_text()
        used = {test.parent.name, *re.findall(r'#include (?:<robustalign/|")(\w+)/', text)}
        if folders & used or str(test) in changed or any(map(affects_all, changed)):
            suites.update(re.findall(r"^TEST(?:_F)?\((\w+),", text, re.MULTILINE))
    return suites


def cli_tests(changed: list[str]) -> set[str]:
    if "tests/cli/conftest.py" in changed:
        changed = [*changed, *map(str, Path("tests/cli").glob("test_*.py"))]
    names = " ".join(tests for start, tests in CLI_TESTS.items() if any(path.startswith(start) for path in changed))
    own = {match[1] for path in changed if (match := re.fullmatch(r"tests/cli/test_(\w+)\.py", path))}
    return own | set(names.split())


def compile_flags(source: Path) -> list[str]:
    """Those of the unit that holds a file of the source's folder, or else of the nearest folder above it."""
    units = json.loads(Path(BUILD, "compile_commands.json").read_text())
    held = [unit["file"] + (Path(unit["file"]).read_text() if "/Unity/" in unit["file"] else "") for unit in units]
    command = next(
        unit["command"] for folder in source.parents for unit, text in zip(units, held) if f"{ROOT / folder}/" in text
    )
    words = shlex.split(command)
    kept = ("-I", "-D", "-std", "-isystem")
    return [word for before, word in zip(words, words[1:]) if word.startswith(kept) or before == "-isystem"]


def lint(present: list[str]) -> bool:
    tools = Path("build-lint/bin")
    commands: list[Iterable[object]] = []
    # clang-tidy reads a header through its source file, if it has one.
    twins = {Path(path): Path(path).with_suffix(".cpp") for path in present if path.endswith((".cpp", ".hpp"))}
    for source in sorted({twin if twin.exists() else path for path, twin in twins.items()}):
        if not str(source).startswith(("bench/", "fuzz/", "tests/released/")):  # this build lacks their flags
            commands.append([tools / "clang-tidy", "--quiet", source, "--", "-xc++", "-w", *compile_flags(source)])
    if scripts := [path for path in present if path.endswith((".py", ".pyi"))]:
        commands += [[tools / "flake8", *scripts], [tools / "mypy"]]
    return all([run(*command) for command in commands])


def build_and_test(changed: list[str], slow: bool) -> bool:
    suites, scripts = unit_suites(changed), cli_tests(changed)
    targets = {TARGETS.get(name, "robustalign_program") for name in scripts} | {"robustalign_program"}
    if any(map(affects_users_programs, changed)):
        targets |= {"released_program", "released_program_0_2", "library_example"}
        suites |= {"Released", "Docs"}
    cores = os.cpu_count()
    if not run("cmake", "--build", BUILD, "--parallel", cores, "--target", "unit_tests", *sorted(targets)):
        return False
    patterns = [*(f"^{suite}\\." for suite in sorted(suites)), *(f"^cli\\.test_{name}$" for name in sorted(scripts))]
    print(f"testing: {', '.join([*sorted(suites), *sorted(scripts)]) or 'nothing'}", flush=True)
    chosen = ["--tests-regex", "|".join(patterns), *([] if slow else ["--exclude-regex", r"\.Slow"])]
    return not patterns or run("ctest", "--test-dir", BUILD, "--parallel", cores, "--output-on-failure", *chosen)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev check", description=__doc__)
    parser.add_argument("--since", default="HEAD", metavar="REVISION", help="where the change begins [HEAD]")
    parser.add_argument("--slow", action="store_true", help="also run the unit tests that have Slow in their names")
    given = parser.parse_args()
    os.chdir(ROOT)
    started = time.monotonic()
    try:
        changed = changed_since(given.since)
    except subprocess.CalledProcessError:
        parser.error(f"git cannot compare with {given.since}")
    if not changed:
        print(f"nothing has changed since {given.since}; --since takes an earlier revision")
        return
    present = [path for path in changed if Path(path).is_file()]
    sources = [path for path in present if path.endswith((".cpp", ".hpp")) and not path.startswith("tests/released/")]
    if not Path(BUILD).exists():
        print("the first build takes several minutes", flush=True)
    passed = (not sources or run("build-lint/bin/clang-format", "-i", *sources)) and run("cmake", "--preset", "check")
    if passed:
        with ThreadPoolExecutor() as pool:
            linted = pool.submit(lint, present)
            passed = build_and_test(changed, given.slow) & linted.result()
    print(f"{'passed' if passed else 'FAILED'} in {time.monotonic() - started:.0f} s")
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
