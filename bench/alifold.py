"""Print RNAalifold's consensus structure of each aligned FASTA file, a line for each."""

import importlib
import sys
from pathlib import Path

from harness import read_fasta

if __name__ == "__main__":
    vienna = importlib.import_module("RNA")
    for path in sys.argv[1:]:
        print(vienna.fold_compound([row.upper() for row in read_fasta(Path(path))]).mfe()[0])
