"""Calls from Python, beside the same from C++ and beside Biopython. Arguments: the C++ program, and two FASTA files."""

import statistics
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import robustalign
from Bio import Align
from harness import Row, table

Call = Callable[[str, str], object]


def rows(program: str, first: str, second: str) -> Iterator[Row]:
    pairs = [(a.sequence, b.sequence) for a, b in zip(robustalign.read(first), robustalign.read(second))]
    peer = Align.PairwiseAligner(open_gap_score=-11, extend_gap_score=-1)
    peer.substitution_matrix = Align.substitution_matrices.load("BLOSUM62")
    calls: dict[str, tuple[Call, int]] = {
        "align": (robustalign.align, 7),
        "align, summary": (partial(robustalign.align, summary=True), 21),
        "posterior": (robustalign.posterior, 7),
        "optimal": (robustalign.optimal, 41),
    }

    def seconds(call: Call) -> float:
        start = time.perf_counter()
        for a, b in pairs:
            call(a, b)
        return time.perf_counter() - start

    biopython = statistics.median(seconds(lambda a, b: peer.align(a, b)[0]) for _ in range(3))
    with subprocess.Popen([program, first, second], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as native:
        assert native.stdin and native.stdout
        for name, (call, rounds) in calls.items():
            times = []
            for _ in range(rounds):  # in turns, so that a busy machine slows both
                print(name, file=native.stdin, flush=True)
                times.append((float(native.stdout.readline()), seconds(call)))
            ours = statistics.median(python for _, python in times)
            ratio = statistics.median(python / cpp for cpp, python in times)
            yield [name, round(1e6 * ours / len(pairs)), ratio, ours / biopython]


if __name__ == "__main__":
    warnings.simplefilter("ignore", robustalign.Note)
    table("Python, on the real pairs", ["Call", "Microseconds", "Over C++", "Over Biopython"], rows(*sys.argv[1:]))
