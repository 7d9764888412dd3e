"""Aligns a FASTA file with FAMSA on one thread, and prints the alignment. `./dev bench` installs pyfamsa."""

import sys
from pathlib import Path

import pyfamsa


def main() -> None:
    records = (record.split(b"\n", 1) for record in Path(sys.argv[1]).read_bytes().split(b">")[1:])
    sequences = [pyfamsa.Sequence(name, b"".join(letters.split())) for name, letters in records]
    for row in pyfamsa.Aligner(threads=1).align(sequences):
        sys.stdout.buffer.write(b">" + row.id + b"\n" + row.sequence + b"\n")


if __name__ == "__main__":
    main()
