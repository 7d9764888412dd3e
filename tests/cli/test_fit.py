"""Every part of ./dev fit, on a tiny sample."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

from conftest import PROGRAM, ROOT

sys.path.insert(0, str(ROOT / "tools/fit"))
from parts import PARTS  # noqa: E402

PYTHON = ROOT / "build-fit/bin/python"
TINY = "--share 0.002"


def command(data, out, *words):
    if not PYTHON.exists():
        pytest.skip("PyTorch is absent; ./dev install fit installs it")
    folders = ["--data", data, "--build", Path(PROGRAM).parent, *(["--out", out] if out else [])]
    return [PYTHON, "-B", ROOT / "tools/fit/fit.py", *folders, *words]


def numbers(path):
    return [float(word) for line in path.read_text().splitlines() for word in line.partition("#")[0].split()]


def test_each_fitted_file_names_its_data_seed_and_command():
    fitted = {path.stem for path in (ROOT / "matrices").glob("*.dat") if "./dev fit" in path.read_text()}
    assert fitted == {part.name for part in PARTS}
    for part in PARTS:
        assert (ROOT / f"matrices/{part.name}.dat").read_text().startswith(part.header())


def test_all_parts_run_and_an_interruption_changes_nothing(data, tmp_path):
    whole, stopped = tmp_path / "whole", tmp_path / "stopped"
    with subprocess.Popen(command(data, stopped, *TINY.split()), stderr=subprocess.PIPE, text=True) as first:
        assert any(line.startswith("phase-1") for line in first.stderr)
        first.terminate()
        assert "goes on from here" in first.stderr.read()
    assert not (stopped / "confidence_probalign.dat").exists()
    second = subprocess.run(command(data, stopped, *TINY.split()), capture_output=True, text=True)
    assert second.returncode == 0, second.stderr
    assert "learned_protein: done before" in second.stderr and "phase-1" not in second.stderr
    for part in PARTS:
        path = stopped / f"{part.name}.dat"
        assert path.read_text().startswith(part.header(TINY))
        made, shipped = numbers(path), numbers(ROOT / "matrices" / path.name)
        assert len(made) == len(shipped) and all(map(math.isfinite, made)) and any(made), part.name

    subprocess.run(command(data, whole, "learned_network", "confidence_protein", *TINY.split()), check=True)
    assert {path.stem for path in whole.iterdir()} == {"learned_network", "confidence_protein"}
    assert numbers(whole / "learned_network.dat") == numbers(stopped / "learned_network.dat")
    # A part reads what the parts before it made, and only one of these two runs made the tables again.
    assert numbers(whole / "confidence_protein.dat") != numbers(stopped / "confidence_protein.dat")


@pytest.mark.parametrize(
    "words, cause", [(["nothing"], "there is no part"), (TINY.split(), "give --out"), (["--share", "2"], "at most 1")]
)
def test_a_bad_request_is_refused(data, words, cause):
    done = subprocess.run(command(data, None, *words), capture_output=True, text=True)
    assert done.returncode == 2 and cause in done.stderr
