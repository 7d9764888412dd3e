"""The Python package among threads, signals and other processes."""

import json
import multiprocessing
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import robustalign

from conftest import EXAMPLES, GLOBINS, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::robustalign.Note")

FAMILY = robustalign.read(EXAMPLES / "globins.fa")
TRNAS = robustalign.read(EXAMPLES / "trna.fa")

# The second thread can print only if the engine, which would take hours, has let go of the GIL.
ENDLESS = """
import random, sys, threading, time, robustalign
random.seed(1)
long = ["".join(random.choices("{letters}", k={length})) for _ in range({count})]
sys.setswitchinterval(1000)
threading.Timer(0.3, lambda: print("running", flush=True)).start()
try:
    robustalign.{call}
except KeyboardInterrupt:
    print(robustalign.optimal("MKVLF", "MKVLF", matrix="blosum62").score)
"""


@pytest.mark.parametrize(
    "call, letters, length, count",
    [
        ("posterior(*long, pam_range=(10, 300), no_limits=True)", "ACDEFGHIKL", 60_000, 2),
        ("msa(long, no_limits=True)", "ACDEFGHIKL", 5000, 400),
        ("fold(long[0], no_limits=True)", "ACGU", 6000, 1),
    ],
)
def test_the_gil_is_released_and_ctrl_c_stops_an_engine(call, letters, length, count):
    script = ENDLESS.format(**locals())
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stdout.readline() == "running\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[0] == "24.0\n"
        finally:
            process.kill()


def test_results_survive_pickling(tmp_path):
    gone = tmp_path / "gone.fa"
    gone.write_bytes(GLOBINS[0].read_bytes())
    results = [engine(gone, GLOBINS[1]) for engine in (robustalign.align, robustalign.optimal, robustalign.posterior)]
    results += [robustalign.sample(*FAMILY[:2]), robustalign.rna(*TRNAS), robustalign.fold(TRNAS[0])]
    results += [robustalign.msa(TRNAS, structure=True), robustalign.assess(EXAMPLES / "globins4.sto", max_gaps=0.5)]
    results += [robustalign.matrix(), robustalign.simulate()]
    gone.unlink()
    for result in results:
        copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        assert (copy.format("json"), str(copy), repr(copy)) == (result.format("json"), str(result), repr(result))
    assert list(pickle.loads(pickle.dumps(results[0])).alignments()) == list(results[0].alignments())


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_give_the_same_results_and_errors(method):
    expected = robustalign.msa(FAMILY, threads=2)  # so that the fork leaves workers behind
    with multiprocessing.get_context(method).Pool(2) as pool:
        for found in pool.map_async(robustalign.msa, [FAMILY] * 2).get(120):
            assert found.rows == expected.rows and np.array_equal(found.column_confidence, expected.column_confidence)
        with pytest.raises(robustalign.InputError, match="absent"):
            pool.apply(robustalign.read, ["absent.fa"])


def test_threads_share_prepared_jobs():
    jobs = [(a, b, 100 + k % 11) for k, (a, b) in enumerate(zip(FAMILY * 5, FAMILY[::-1] * 5))]

    def core(job):
        return robustalign.align(*job[:2], pam_range=(job[2], 250), summary=True).core.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(core, jobs)) == list(map(core, jobs))


def test_a_family_that_was_pickled_in_format_1_opens_whole():
    stored = ROOT / "tests/released/family_format_1.pickle"
    family = pickle.loads(stored.read_bytes())
    then, now = json.loads(stored.with_suffix(".json").read_text()), json.loads(family.format("json"))
    for old, new in zip([*then.pop("rows"), then], [*now["rows"], now], strict=True):
        assert old == {key: new[key] for key in old}
    assert family.group.tolist() == [0, 0, 0, 1] and family.conflicts == [] and family.odd_stretches == []
    assert pickle.loads(pickle.dumps(family)).format("json") == family.format("json")


def test_doubtful_places_are_given_and_pickled():
    truth = robustalign.simulate(sequences=7, length=200, pam=30, events=["chimera:90"])
    ((_, branch, _),) = truth.events
    made = robustalign.msa(truth.sequences)
    family = pickle.loads(pickle.dumps(made))
    assert [(row, kind) for row, kind, _ in family.odd_stretches] == [(row, "foreign_end") for row in branch]
    assert [groups[1] for _, groups in family.conflicts] == [branch] and family.format("json") == made.format("json")
    split = robustalign.assess(family, split=0.5)
    assert split.conflicts == [] and split.format("tsv") and split.coverage.tolist() == family.coverage.tolist()


def test_a_simulation_is_written_with_its_truth(tmp_path):
    truth = robustalign.simulate(events=["swap:20"])
    truth.write(tmp_path / "truth.json")
    assert (tmp_path / "truth.json").read_text() == truth.format("json") and "sites" in truth.format("json")
