#!/usr/bin/env python3
"""Write matrices/ from Debian's paml, python3-biopython and emboss-data packages."""

from pathlib import Path

OUT = Path(__file__).resolve().parent.parent / "matrices"
PAML = Path("/usr/lib/paml/data/dat")
BIOPYTHON = Path("/usr/lib/python3/dist-packages/Bio/Align/substitution_matrices/data")
EMBOSS = Path("/usr/share/EMBOSS/data")
AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"

MODELS = {"dayhoff": "dayhoff-dcmut.dat", "jtt": "jones.dat", "wag": "wag.dat", "lg": "lg.dat"}
BIOPYTHON_TABLES = ["BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250"]
EMBOSS_TABLES = ["BLOSUM30", "PAM120", "PAM160", "PAM200", "PAM350"]


def write_model(name: str, source: Path) -> None:
    numbers = source.read_text(errors="replace").split()[:210]
    rows = [" ".join(numbers[i * (i - 1) // 2:i * (i + 1) // 2]) for i in range(1, 20)]
    text = "\n".join([f"# {source.name} of Debian's paml; see README.md", *rows, "", " ".join(numbers[190:])])
    (OUT / f"{name}.dat").write_text(text + "\n")


def write_table(name: str, source: Path, package: str, letters: str) -> None:
    lines = [line.split() for line in source.read_text().splitlines() if line.strip() and line[0] != "#"]
    score = {(row[0], column): value for row in lines[1:] for column, value in zip(lines[0], row[1:])}
    width = 1 + max(len(value) for value in score.values())
    rows = [a + "".join(score[a, b].rjust(width) for b in letters) for a in letters]
    header = " " + "".join(b.rjust(width) for b in letters)
    text = "\n".join([f"# {source.name} of Debian's {package}; see README.md", header, *rows])
    (OUT / f"{name}.mat").write_text(text + "\n")


def main() -> None:
    for name, file in MODELS.items():
        write_model(name, PAML / file)
    write_table("gonnet250", BIOPYTHON / "GONNET1992", "python3-biopython", AMINO_ACIDS)
    for name in BIOPYTHON_TABLES:
        write_table(name.lower(), BIOPYTHON / name, "python3-biopython", AMINO_ACIDS + "BZX")
    for name in EMBOSS_TABLES:
        write_table(name.lower(), EMBOSS / f"E{name}", "emboss-data", AMINO_ACIDS + "BZX")


if __name__ == "__main__":
    main()
