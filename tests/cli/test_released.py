"""What users of a release rely on. The files in tests/released are added to, and never changed."""

import json
import re
import shlex
import shutil

import pytest

from conftest import ROOT

RELEASED = ROOT / "tests/released"
RECORDED = json.loads((RELEASED / "commands.json").read_text())


def keys_of(value, path=""):
    """Each key with the kind of its value, as "/alignments/[]/a: str"."""
    if isinstance(value, dict):
        return {key for name, inner in value.items() for key in keys_of(inner, f"{path}/{name}")}
    if isinstance(value, list):
        return {key for inner in value for key in keys_of(inner, f"{path}/[]")}
    return set() if value is None else {f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"}


@pytest.mark.parametrize("command", RECORDED["keys"])
def test_commands_keep_their_json_keys(program, command):
    (program.folder / "examples").symlink_to(ROOT / "examples")
    assert set(RECORDED["keys"][command].split(", ")) <= keys_of(program.all_json(*shlex.split(command))[0])


@pytest.mark.parametrize("command", RECORDED["flags"])
def test_commands_keep_their_flags(program, command):
    assert set(RECORDED["flags"][command].split()) <= set(re.findall(r"--[a-z-]+", program.run(command, "--help").out))


def test_a_stored_folder_opens_whole(program):
    folder = shutil.copytree(RELEASED / "results", program.folder / "results")
    (folder / "results.tsv").unlink()
    program.run("experiment", RELEASED / "config.json", "--out", folder)
    for name in ("results.tsv", "summary.tsv", "tests.tsv", "timings.tsv", "manifest.json", "shards/1-of-1.log"):
        assert (folder / name).read_bytes() == (RELEASED / "results" / name).read_bytes()
    assert "Stored by the first release" in (folder / "report.html").read_text()


def test_a_stored_config_still_gives_its_results(program):
    program.run("experiment", RELEASED / "config.json", "--out", "again")
    now, then = (
        (folder / "results.tsv").read_text().split() for folder in (program.folder / "again", RELEASED / "results")
    )
    assert len(now) == len(then)
    assert all(x == y or float(x) == pytest.approx(float(y), rel=1e-7) for x, y in zip(now, then))
