"""Coding sequences laid on a given alignment of their proteins."""

import re

import pytest
from Bio.Seq import Seq, reverse_complement

from test_families import rows_of
from test_genes import made


@pytest.fixture
def family(program):
    """Genes, and an alignment of their proteins that we would not make."""
    genes, _ = made(program, "coding", rows=4, length=80)
    proteins = [str(Seq(gene).translate()) for gene in genes]
    width = max(map(len, proteins)) + 4
    return genes, [(row[:30] + "-" * k + row[30:]).ljust(width, "-") for k, row in enumerate(proteins)]


def laid(program, genes, proteins, *more, **status):
    return program.json("msa", program.fasta(*genes), "--proteins", program.fasta(*proteins), *more, **status)


def test_each_codon_goes_in_the_column_of_its_residue(program, family):
    genes, proteins = family
    found = laid(program, genes, proteins)
    assert [str(Seq(row["row"]).translate()) for row in found["rows"]] == proteins
    assert not any(row["faults"] for row in found["rows"]) and "agreement" not in found
    assert found["column_confidence"][::3] == program.json("assess", program.fasta(*proteins))["column_confidence"]


def test_ends_and_last_stops_get_columns_of_their_own(program, family):
    genes, proteins = family
    records = ["GGCACGAGG"[k:] + gene + "TAA" + "ATTTTCCA"[: 2 * k] for k, gene in enumerate(genes)]
    rows = laid(program, records, proteins)["rows"]
    assert [row["row"].replace("-", "") for row in rows] == records
    assert [row["coding"] for row in rows] == [[10 - k, 12 - k + len(gene)] for k, gene in enumerate(genes)]
    bare = laid(program, records, proteins, "--drop-untranslated", "--drop-last-stop")["rows"]
    assert [str(Seq(row["row"]).translate()) for row in bare] == proteins


def test_each_mismatch_is_named(program, family):
    genes, proteins = family
    other = "TGG" if genes[0][60:63] != "TGG" else "AAA"
    genes = [
        genes[0][:60] + other + genes[0][63:],
        genes[1][:120] + "CACCACCAC" + genes[1][120:],
        genes[2][:150] + genes[2][156:],
        genes[3][:100] + genes[3][101:],
    ]
    found = laid(program, genes, proteins)
    assert [row["row"].replace("-", "") for row in found["rows"]] == genes
    expected = [["mismatch"], ["extra_codon"] * 3, ["missing_codon"], ["frameshift"]]
    for row, names, position in zip(found["rows"], expected, (61, 121, 151, 100)):
        assert [fault["kind"] for fault in row["faults"]] == names
        assert row["faults"][0]["position"] == pytest.approx(position, abs=4)
    assert "codons that do not give their protein's residue: 's1' at base 61" in found["notes"]


def test_the_proteins_tell_the_genetic_code(program):
    genes, _ = made(program, "other-code:5", rows=2, length=300)
    proteins = rows_of(program.run("msa", program.fasta(*(Seq(gene).translate(table=5) for gene in genes))).out)
    assert laid(program, genes, proteins)["fitting_codes"] == [5]
    assert not any(row["faults"] for row in laid(program, genes, proteins, "--genetic-code", "auto")["rows"])


def test_records_are_paired_by_name_or_else_by_place(program, family):
    genes, proteins = family

    def run(names, rows, bases=genes, **more):
        path = program.file("".join(f">{name}\n{row}\n" for name, row in zip(names, rows)))
        return program.run("msa", program.fasta(*bases), "--proteins", path, **more)

    plain = run(["s1", "s2", "s3", "s4"], proteins).out
    assert run(["s4 a protein", "s3", "s2", "s1"], proteins[::-1]).out == plain
    assert "paired in their order" in run("abcd", proteins).err and run("abcd", proteins).out == plain
    assert "protein 'x', which is left out" in run(["s1", "s2", "s3", "s4", "x"], proteins + proteins[:1]).err
    assert "no row for record 's4'" in run(["s1", "s2", "s3"], proteins, status=1).err
    assert re.search("'s1' does not encode the protein 'a'$", run("abcd", [p[::-1] for p in proteins], status=1).err)
    turned = [reverse_complement(genes[0]), *genes[1:]]
    assert "--strand both" in run("abcd", proteins, turned, status=1).err
    assert [row["row"] for row in laid(program, turned, proteins, "--strand", "both")["rows"]] == rows_of(plain)


def test_a_protein_may_hold_its_stop_and_selenocysteine(program, family):
    gene = family[0][0]
    protein = str(Seq(gene).translate())
    records = [gene[:30] + "TGA" + gene[33:] + "TAATAGCCC", gene + "TAA"]
    rows = laid(program, records, [protein[:10] + "U" + protein[11:] + "*", protein + "*"])["rows"]
    assert [(row["coding"], row["faults"]) for row in rows] == [([1, len(gene) + 3], [])] * 2
