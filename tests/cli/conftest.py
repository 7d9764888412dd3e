"""Runs the built program as a user would."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("ROBUSTALIGN", str(ROOT / "build/robustalign"))
EXAMPLES = ROOT / "examples"
GLOBINS = [EXAMPLES / "myoglobin.fa", EXAMPLES / "lamprey.fa"]


@pytest.hookimpl(trylast=True)
def pytest_sessionfinish(session, exitstatus):
    """ctest reads this status as "skipped", and would otherwise call a file with skipped tests passed."""
    if exitstatus == 0 and session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped"):
        session.exitstatus = 77


class Program:
    def __init__(self, folder):
        self.folder = folder
        self.files = 0

    def file(self, content, name=None):
        self.files += 1
        path = self.folder / (name or f"input{self.files}")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def fasta(self, *sequences):
        return self.file("".join(f">s{k + 1}\n{letters}\n" for k, letters in enumerate(sequences)))

    def run(self, *words, status=0, **more):
        done = subprocess.run(
            [PROGRAM, *map(str, words)], capture_output=True, cwd=self.folder, timeout=300, **{"input": b"", **more}
        )
        assert done.returncode == status, done.stderr.decode()
        done.out, done.err = done.stdout.decode(), done.stderr.decode()
        return done

    def all_json(self, *words, **more):
        return [json.loads(line) for line in self.run(*words, "--format", "json", **more).out.splitlines()]

    def json(self, *words, **more):
        (only,) = self.all_json(*words, **more)
        return only


@pytest.fixture
def program(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def data():
    folder = Path(os.environ.get("ROBUSTALIGN_DATA", ROOT.parent / "shared/data")).resolve()
    if not (folder / "pairs").is_dir():
        pytest.skip("the benchmark data is absent; set ROBUSTALIGN_DATA")
    return folder
