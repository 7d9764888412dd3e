"""Many sequences, and long ones."""

import statistics
from pathlib import Path

from harness import Bench, Row, Usage, Word, read_fasta, table


def cost(usage: Usage) -> str:
    return f"{usage.cpu:.1f} s, {usage.megabytes:.0f} MB"


def scored(bench: Bench, name: str, family: Path, reference: Path) -> tuple[float, float, Usage]:
    usage = bench.aligner(name, family)
    return *bench.accuracy(reference, usage.output), usage


def beside_famsa(bench: Bench, folder: str) -> None:
    names = ("robustalign", "FAMSA")
    results: dict[str, list[tuple[float, float, Usage]]] = {name: [] for name in names}

    def row(family: Path) -> Row:
        cells: list[Word] = [family.name.split(".")[0]]
        for name in names:
            sp, tc, usage = scored(bench, name, family, bench.data / folder / "ref" / family.name)
            results[name].append((sp, tc, usage))
            cells.append(f"{sp:.1f}/{tc:.1f}, {cost(usage)}")
        return cells

    table(
        f"{folder}: SP/TC, CPU time, memory", ["Family", *names], map(row, sorted(bench.data.glob(f"{folder}/in/*.fa")))
    )
    for name, found in results.items():
        sp, tc, usages = zip(*found)
        print(f"{name}: {statistics.mean(sp):.1f}/{statistics.mean(tc):.1f}, {sum(each.cpu for each in usages):.0f} s")


def thousands(bench: Bench) -> None:
    beside_famsa(bench, "balifam1000")


def ten_thousands(bench: Bench) -> None:
    beside_famsa(bench, "balifam10000")


def family_sizes(bench: Bench) -> None:
    def row(name: str, count: int) -> Row:
        reference = read_fasta(bench.data / "homfam/ref" / name)
        known = [each.upper().replace("-", "").replace(".", "") for each in reference]
        family = bench.write("part.fa", (known + read_fasta(bench.data / "homfam/in" / name))[:count])
        sp, tc, usage = scored(bench, "robustalign", family, bench.write("reference.fa", reference))
        return [name, len(read_fasta(family)), f"{sp:.1f}/{tc:.1f}", cost(usage)]

    sizes = [("rrm.fa", count) for count in (50, 100, 150, 200, 500, 1000, 10_000)]
    sizes += [("zf-CCHH.fa", count) for count in (1000, 10_000, 100_000)]
    table("The first sequences of a family", ["Family", "Sequences", "SP/TC", "Cost"], (row(*size) for size in sizes))


def large_alignment(bench: Bench) -> None:
    sequences = read_fasta(bench.data / "balifam10000/in/PF07679.10000.fa")
    family, base = bench.write("family.fa", sequences[1000:]), bench.scratch / "base.fa"
    one, two = (bench.ours("msa", family, "-o", base, "--threads", count) for count in (1, 2))
    rows = [["msa", cost(one)], ["Two threads", f"{one.wall / two.wall:.2f} times as fast"]]
    rows.append(["assess", cost(bench.ours("assess", base))])
    for count in (1, 100, 1000):
        rows.append(
            [f"Adding {count}", cost(bench.ours("msa", bench.write("new.fa", sequences[:count]), "--add-to", base))]
        )
    table("9,000 sequences of PF07679", ["Job", "Cost"], rows)


def genomes(bench: Bench) -> None:
    names = ("robustalign", "MAFFT")
    rows = [
        [name, *(cost(bench.aligner(program, bench.data / f"real/{name}.fa")) for program in names)]
        for name in ("zika", "sars-cov-2", "16s")
    ]
    truth = bench.scratch / "truth.fa"
    for distance in (2, 15):
        flags: list[Word] = ["--model", "hky", "--length", 10_000, "--sequences", 20, "--pam", distance, "-o", truth]
        family = bench.simulated("genomes.fa", *flags)
        results = (scored(bench, program, family, truth) for program in names)
        rows.append(
            [f"20 of 10,000 at PAM {distance}", *(f"{sp:.3f}/{tc:.2f}, {cost(usage)}" for sp, tc, usage in results)]
        )
    many = bench.simulated(
        "genomes.fa", "--model", "hky", "--length", 30_000, "--sequences", 1000, "--pam", 0.5, "--no-limits"
    )
    rows.append(["1,000 of 30,000", cost(bench.aligner("robustalign", many)), ""])
    table("Genomes: SP/TC, CPU time, memory", ["Family", *names], rows)


def rearranged_genomes(bench: Bench) -> None:
    """Twenty genomes of 16 kb. Every second one has the inversion or the moved block."""
    other_strand = str.maketrans("ACGT", "TGCA")

    def row(distance: int) -> Row:
        flags: list[Word] = ["--model", "hky", "--length", 16_000, "--sequences", 20, "--pam", distance]
        plain = read_fasta(bench.simulated("genomes.fa", *flags))
        rotated = [bases[k * 6151 % 15_000 :] + bases[: k * 6151 % 15_000] for k, bases in enumerate(plain)]
        inverted = [a[:4000] + a[4000:10_000][::-1].translate(other_strand) + a[10_000:] for a in plain[1::2]]
        moved = [a[:3000] + a[7000:12_000] + a[3000:7000] + a[12_000:] for a in plain[1::2]]
        runs = [(rotated, []), (rotated, ["--circular"]), (plain[::2] + inverted, []), (plain[::2] + moved, [])]
        unit = bench.ours("msa", bench.write("family.fa", plain)).cpu
        return [distance, unit, *(bench.ours("msa", bench.write("family.fa", a), *more).cpu / unit for a, more in runs)]

    header = ["PAM", "One start, CPU s", "Rotated", "With --circular", "An inversion", "A moved block"]
    table("Rearranged genomes: time over that with one start", header, map(row, (1, 5, 20)))


def long_pairs(bench: Bench) -> None:
    pair = bench.write("pair.fa", read_fasta(bench.data / "real/sars-cov-2.fa")[:2])
    rows = [[command, cost(bench.ours(command, pair))] for command in ("align", "optimal", "posterior", "sample")]
    # A probability this low is not sought in a band.
    rows.append(["posterior, on the whole grid", cost(bench.ours("posterior", pair, "--min-probability", 1e-11))])
    titin = bench.ours("align", bench.simulated("titin.fa", "--length", 34_350, "--pam", 23), "--format", "json")
    rows.append([f"align, 34,350 residues at 80% identity; complete: {titin.results()[0]['complete']}", cost(titin)])
    table("Two SARS-CoV-2 genomes, and two titins", ["Command", "Cost"], rows)


TABLES = (thousands, ten_thousands, family_sizes, large_alignment, genomes, rearranged_genomes, long_pairs)
