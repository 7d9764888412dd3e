"""What a table of scores by position costs, beside the matrix that it is filled from."""

import numpy as np

from harness import Bench, Row, read_fasta, table

COMMANDS = ("optimal", "align --summary", "align", "posterior --beta 0.35", "sample --beta 0.35")


def own_scores(bench: Bench) -> None:
    matrix = bench.ours("matrix", "--matrix", "blosum62", "--format", "json").results()[0]
    scores, letters = np.array(matrix["scores"]), str(matrix["letters"])
    seconds = np.zeros((len(COMMANDS), 2))
    for path in sorted(bench.data.glob("pairs/ref/*.fa"))[:: bench.every]:
        both = [row.replace("-", "").replace(".", "").upper() for row in read_fasta(path)]
        pair, file = bench.write("pair.fa", both), bench.scratch / "scores.npy"
        np.save(file, scores[np.ix_(*([letters.index(letter) for letter in each] for each in both))])
        for k, command in enumerate(COMMANDS):
            for way, flag in enumerate(("--matrix=blosum62", f"--scores={file}")):
                seconds[k, way] += bench.ours(*command.split(), pair, flag).cpu
    rows: list[Row] = [[command, float(own[1] / own[0])] for command, own in zip(COMMANDS, seconds)]
    table("A table that is filled from BLOSUM62: whole processes", ["Command", "CPU time over the matrix's"], rows)


TABLES = (own_scores,)
