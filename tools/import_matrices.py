#!/usr/bin/python3
"""Write matrices/ from Debian's paml, python3-biopython, emboss-data and infernal packages."""

import importlib
from pathlib import Path

OUT = Path(__file__).resolve().parent.parent / "matrices"
PAML = Path("/usr/lib/paml/data/dat")
BIOPYTHON = Path("/usr/lib/python3/dist-packages/Bio/Align/substitution_matrices/data")
EMBOSS = Path("/usr/share/EMBOSS/data")
INFERNAL = Path("/usr/share/doc/infernal/examples/testsuite")
AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"

MODELS = {"dayhoff": "dayhoff-dcmut.dat", "jtt": "jones.dat", "wag": "wag.dat", "lg": "lg.dat"}
BIOPYTHON_TABLES = ["BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250"]
EMBOSS_TABLES = ["BLOSUM30", "PAM120", "PAM160", "PAM200", "PAM350"]


def write_model(name: str, source: Path) -> None:
    numbers = source.read_text(errors="replace").split()[:210]
    rows = [" ".join(numbers[i * (i - 1) // 2 : i * (i + 1) // 2]) for i in range(1, 20)]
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


def write_ribosum() -> None:
    rows = [line.split() for line in (INFERNAL / "RIBOSUM85-60.mat").read_text().splitlines()]
    for name, width in (("ribosum_bases", 1), ("ribosum_pairs", 2)):
        triangle = [
            row[1:]
            for row in rows
            if len(row) > 1 and len(row[0]) == width and row[0].isalpha() and not row[1].isalpha()
        ]
        size = len(triangle)
        square = [" ".join(triangle[max(a, b)][min(a, b)] for b in range(size)) for a in range(size)]
        (OUT / f"{name}.dat").write_text("\n".join(["# RIBOSUM85-60 of Debian's infernal; see README.md", *square, ""]))


def write_stacks() -> None:
    table: dict[str, tuple[float, float]] = importlib.import_module("Bio.SeqUtils.MeltingTemp").RNA_NN3

    def energy(key: str) -> str:
        enthalpy, entropy = table[key] if key in table else table[key[::-1]]
        return str(round(100 * (enthalpy - 310.15 * entropy / 1000)))

    pairs = ["CG", "GC", "GT", "TG", "AT", "TA"]
    # The inner pair is named from its 3' base, as in ViennaRNA's files.
    rows = [" ".join(energy(f"{outer[0]}{inner[1]}/{outer[1]}{inner[0]}") for inner in pairs) for outer in pairs]
    header = "# RNA_NN3 of Debian's python3-biopython, in 0.01 kcal/mol: stacks, then the A-U end; see README.md"
    (OUT / "rna_stacks.dat").write_text("\n".join([header, *rows, energy("init_A/T"), ""]))


def main() -> None:
    write_ribosum()
    write_stacks()
    for name, file in MODELS.items():
        write_model(name, PAML / file)
    write_table("gonnet250", BIOPYTHON / "GONNET1992", "python3-biopython", AMINO_ACIDS)
    for name in BIOPYTHON_TABLES:
        write_table(name.lower(), BIOPYTHON / name, "python3-biopython", AMINO_ACIDS + "BZX")
    for name in EMBOSS_TABLES:
        write_table(name.lower(), EMBOSS / f"E{name}", "emboss-data", AMINO_ACIDS + "BZX")


if __name__ == "__main__":
    main()
