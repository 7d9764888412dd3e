"""What users of a release rely on. The files in tests/released are added to, and never changed."""

import json
import re
import shlex
import shutil

import pytest

from conftest import ROOT

RELEASED = ROOT / "tests/released"
RECORDED = [json.loads(path.read_text()) for path in sorted(RELEASED.glob("commands*.json"))]
STORED = [("config.json", "results"), ("config_0_2.json", "results_0_2")]


def keys_of(value, path=""):
    """Each key with the kind of its value, as "/alignments/[]/a: str"."""
    if isinstance(value, dict):
        return {key for name, inner in value.items() for key in keys_of(inner, f"{path}/{name}")}
    if isinstance(value, list):
        return {key for inner in value for key in keys_of(inner, f"{path}/[]")}
    return set() if value is None else {f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"}


def recorded(part):
    return [
        pytest.param(command, names, id=command) for release in RECORDED for command, names in release[part].items()
    ]


@pytest.mark.parametrize("command, keys", recorded("keys"))
def test_commands_keep_their_json_keys(program, command, keys):
    (program.folder / "examples").symlink_to(ROOT / "examples")
    assert set(keys.split(", ")) <= keys_of(program.all_json(*shlex.split(command))[0])


@pytest.mark.parametrize("command, flags", recorded("flags"))
def test_commands_keep_their_flags(program, command, flags):
    assert set(flags.split()) <= set(re.findall(r"--[a-z-]+", program.run(command, "--help").out))


@pytest.mark.parametrize("config, results", STORED)
def test_a_stored_folder_opens_whole(program, config, results):
    folder = shutil.copytree(RELEASED / results, program.folder / "results")
    (folder / "results.tsv").unlink()
    program.run("experiment", RELEASED / config, "--out", folder)
    for stored in (RELEASED / results).rglob("*.*"):
        assert (folder / stored.relative_to(RELEASED / results)).read_bytes() == stored.read_bytes()
    assert json.loads((RELEASED / config).read_text())["title"] in (folder / "report.html").read_text()


def assert_same_results(folder, stored):
    now, then = ((each / "results.tsv").read_text().split() for each in (folder, stored))
    assert len(now) == len(then)
    assert all(x == y or float(x) == pytest.approx(float(y), rel=1e-7) for x, y in zip(now, then))


@pytest.mark.parametrize("config, results", STORED)
def test_a_stored_config_still_gives_its_results(program, config, results):
    program.run("experiment", RELEASED / config, "--out", "again")
    assert_same_results(program.folder / "again", RELEASED / results)


def test_a_run_of_the_exact_engines_that_an_earlier_release_began_is_finished(program):
    folder = shutil.copytree(RELEASED / "results", program.folder / "results")
    journal = folder / "shards/1-of-1.log"
    journal.write_text("".join(journal.read_text().splitlines(True)[:5]))
    (folder / "results.tsv").unlink()
    program.run("experiment", RELEASED / "config.json", "--out", folder)
    assert_same_results(folder, RELEASED / "results")


def test_multiple_alignments_of_two_releases_are_not_mixed(program):
    program.run("experiment", "--study", "pam", ROOT / "examples/globins.fa", "-o", "out")
    manifest = program.folder / "out/manifest.json"
    manifest.write_text(json.dumps({**json.loads(manifest.read_text()), "version": "0.1.0"}))
    (program.folder / "out/shards/1-of-1.log").write_text("")
    assert "release 0.1.0 began" in program.run("experiment", "out/study.json", "-o", "out", status=1).err
