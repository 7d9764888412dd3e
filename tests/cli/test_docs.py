"""The commands in the manual and in --help run, and print what the manual shows."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from conftest import PROGRAM, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def shell(program, line):
    for name in ("examples", "experiments"):
        if not (program.folder / name).exists():
            (program.folder / name).symlink_to(ROOT / name)
    path = f"{Path(PROGRAM).parent}:{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", line],
        cwd=program.folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        stdin=subprocess.DEVNULL,
    )
    assert done.returncode == 0, f"{line}\n{done.stderr}"
    return done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_console_blocks_run_and_links_lead_somewhere(program, page):
    text = page.read_text()
    for name, content in re.findall(r"<!-- (\S+) -->\n```json\n(.*?)```", text, re.S):
        program.file(content, name)
    for block in re.findall(r"```console\n(.*?)```", text, re.S):
        for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
            line, shown = step.split("\n", 1)
            printed = shell(program, line)
            for part in shown.split("...\n"):  # three dots stand for lines left out
                assert part in printed, line
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / target).exists(), target


def test_every_help_has_an_example_that_runs(program):
    commands = re.findall(r"^  ([a-z]+) {2,}", program.run("--help").out.split("Commands:")[1].split("\n\n")[0], re.M)
    assert len(commands) == 12
    for command in commands:
        example = program.run(command, "--help").out.split("Example:\n")[1].strip()
        assert shell(program, example) or command == "experiment"
        assert f".SS {command}" in program.run("--man-page").out


def test_completion_offers_flags_and_choices(program):
    def offered(*words):
        return shell(
            program,
            f"source <(robustalign --bash-completion); COMP_WORDS=(robustalign {' '.join(words)}); "
            f"COMP_CWORD={len(words)}; _robustalign; echo ${{COMPREPLY[*]}}",
        ).split()

    assert offered("po") == ["posterior"]
    assert offered("a.fa", "--pam-") == ["--pam-range"]
    assert offered("msa", "--format", "s") == ["stockholm", "svg"]


def test_the_manuals_program_is_the_one_that_is_built():
    (shown,) = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
    assert shown == (ROOT / "examples/library/main.cpp").read_text()


def test_the_guides_pictures_are_current(program):
    # By their labels, since the last digits of probabilities differ between processors.
    def labels(folder):
        return {path.name: re.findall(r">([^<]+)</text>", path.read_text()) for path in folder.glob("*.svg")}

    subprocess.run([ROOT / "tools/draw-manual", program.folder], check=True)
    assert labels(program.folder) == labels(ROOT / "docs/pictures") != {}
