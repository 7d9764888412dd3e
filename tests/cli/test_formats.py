"""What our neighbours write comes in unchanged or is refused by name, and what we write they read."""

import bz2
import gzip
import io
import lzma
import random
import re
import subprocess
import warnings
from pathlib import Path

import pytest
from Bio import AlignIO, SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from conftest import EXAMPLES

LETTERS = {"protein": "ACDEFGHIKLMNPQRSTVWY", "DNA": "ACGT"}
# For each format that is not read, a word of the message that must name it.
REFUSED = {
    "acedb": "ACeDB",
    "asn1": "ASN.1",
    "codata": "CODATA",
    "das": "DAS",
    "dasdna": "DAS",
    "debug": "debug",
    "fitch": "Fitch",
    "gcg": "GCG",
    "gde": "GDE",
    "gff2": "GFF",
    "gff3": "GFF",
    "hennig86": "Hennig86",
    "ig": "IG",
    "jackknifer": "Jackknifer",
    "jackknifernon": "Jackknifer",
    "maf": "MAF",
    "mase": "MASE",
    "mauve": "Mauve",
    "mega": "MEGA",
    "meganon": "MEGA",
    "phd": "PHD",
    "qual": "QUAL",
    "raw": "raw",
    "sam": "SAM",
    "seqxml": "SeqXML",
    "staden": "Staden",
    "strider": "Strider",
    "treecon": "TREECON",
}
BIOPYTHON = """clustal embl fasta fasta-2line fastq fastq-illumina fastq-solexa genbank imgt maf mauve nexus phd phylip
    phylip-relaxed phylip-sequential pir qual seqxml stockholm tab""".split()
SEQRET = (
    """acedb asn1 clustal codata das dasdna debug embl experiment fasta fastq fitch gcg gde genbank genpept gff2 gff3
    hennig86 ig jackknifer jackknifernon mase mega meganon msf nbrf ncbi nexus nexusnon phylip phylipnon raw refseq
    refseqp sam selex staden strider swiss treecon""".split()
)
EASEL = "a2m afa clustal clustallike fasta pfam phylip phylips psiblast selex stockholm".split()


def tool(*words, **more):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=120, **more)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def family(seed, kind, gaps=True):
    """Rows of one length, from a line's worth to several, under names that could pass for residues."""
    chance = random.Random(seed)
    length = chance.choice([23, 77, 131])
    root = chance.choices(LETTERS[kind], k=length)
    rows = {}
    for name in chance.sample(["human", "Mouse", "RAT", "cat_1", "dog22", "Danio_reri"], chance.randint(3, 5)):
        row = [chance.choice(LETTERS[kind]) if chance.random() < 0.2 else letter for letter in root]
        if gaps and rows:
            start = chance.randrange(1, length - 4)
            row[start : start + 3] = "---"
        rows[name] = "".join(row)
    return rows


def fasta(rows):
    return "".join(f">{name}\n{row}\n" for name, row in rows.items())


def residues(rows):
    return [(name, row.replace("-", "").upper()) for name, row in rows]


def read_by_us(program, path):
    return [(row["name"].split()[0], row["row"]) for row in program.json("msa", path)["rows"]]


def check_read_or_named(program, path, format, rows):
    if format in REFUSED:
        assert REFUSED[format] in program.run("msa", path, status=1).err
    else:
        found = [(name.split("|")[-1], row) for name, row in read_by_us(program, path)]
        assert residues(found) == residues(rows.items())


@pytest.mark.parametrize("format", BIOPYTHON)
def test_what_biopython_writes(program, format):
    for seed, kind in enumerate(["protein", "DNA", "DNA"]):
        rows = family(f"{format}{seed}", kind, gaps=format not in ("embl", "genbank", "imgt", "seqxml"))
        records = [
            SeqRecord(Seq(row), name, name, "", annotations={"molecule_type": kind}) for name, row in rows.items()
        ]
        for record in records:
            record.letter_annotations["phred_quality"] = [30] * len(record)
            if format == "mauve":
                record.annotations.update(start=0, end=len(record), strand=1)
        path = program.folder / f"written{seed}"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            SeqIO.write(records, path, format)
        check_read_or_named(program, path, format, rows)


@pytest.mark.parametrize("format", SEQRET)
def test_what_seqret_writes(program, format):
    for seed, kind in enumerate(["protein", "DNA"]):
        if format in {"protein": "dasdna embl fastq genbank refseq", "DNA": "genpept refseqp swiss"}[kind].split():
            continue
        rows = family(f"{format}{seed}", kind)
        while format == "raw" and len(next(iter(rows.values()))) < 50:  # which is one to a line, with no names
            rows = {name: row * 3 for name, row in rows.items()}
        path = program.folder / f"{kind}.out"
        tool("seqret", "-auto", "-sequence", program.file(fasta(rows)), "-osformat2", format, "-outseq", path)
        check_read_or_named(program, path, format, rows)


@pytest.mark.parametrize("format", EASEL)
def test_what_easel_writes(program, format):
    reformat = next(Path("/usr/lib").glob("*/infernal/examples/easel/miniapps/esl-reformat"))
    for seed, kind in enumerate(["protein", "DNA", "protein"]):
        rows = family(f"{format}{seed}", kind)
        text = tool(reformat, "--informat", "afa", format, program.file(fasta(rows)))
        check_read_or_named(program, program.file(text), format, rows)


@pytest.mark.parametrize("name, pack", [("x.a2m", bytes), ("x.a2m.gz", gzip.compress), ("x.A3M.xz", lzma.compress)])
def test_compression_does_not_change_what_an_extension_declares(program, name, pack):
    assert program.json("msa", "--merge", program.file(pack(b">a\nMKVLa-\n>b\nMKVL-a\n"), name))["columns"] == 7


def test_the_phylip_files_that_come_with_paml(program):
    paths = [path for path in Path("/usr/lib/paml/data").iterdir() if path.suffix in (".nuc", ".aa")]
    assert paths
    for path in paths:
        rows, columns = map(int, path.read_text().split()[:2])
        found = program.json("msa", "--merge", path)
        assert len(found["rows"]) == rows and found["columns"] == columns, path


@pytest.mark.parametrize("kind", LETTERS)
@pytest.mark.parametrize(
    "extension, biopython, emboss, easel",
    [
        ("fa", "fasta", "fasta", "afa"),
        ("aln", "clustal", "clustal", "clustal"),
        ("sto", "stockholm", None, "stockholm"),
        ("msf", "msf", "msf", None),
        ("phy", "phylip", "phylip", "phylip"),
        ("nex", "nexus", "nexus", None),
        ("pir", "pir", "pir", None),
        ("a2m", "fasta", "fasta", "a2m"),
        ("a3m", None, None, "a2m"),
    ],
)
def test_our_alignments_are_read_by_the_strictest_readers(program, kind, extension, biopython, emboss, easel):
    rows = {name[:5]: row for name, row in family(extension, kind).items()}
    path = program.folder / f"out.{extension}"
    program.run("msa", "--merge", program.file(fasta(rows)), "-o", path)

    def plain(records):
        return {record.id: re.sub("[.~]", "-", str(record.seq).upper()) for record in records}

    assert program.json("score", program.file(fasta(rows)), path)["precision"] == 1
    assert residues(read_by_us(program, path)) == residues(rows.items())
    if biopython:
        assert plain(AlignIO.read(path, biopython)) == rows
    if emboss:
        text = tool("seqret", "-auto", "-sequence", path, "-sformat1", emboss, "-osformat2", "fasta", "-stdout")
        assert plain(SeqIO.parse(io.StringIO(text), "fasta")) == rows
    if easel:
        tool(
            "hmmbuild",
            "--amino" if kind == "protein" else "--dna",
            "--informat",
            easel,
            "out.hmm",
            path,
            cwd=program.folder,
        )
        assert f"NSEQ  {len(rows)}\n" in (program.folder / "out.hmm").read_text()


@pytest.mark.parametrize("extension", ["phy", "nex", "fa"])
def test_tree_programs_take_our_alignment_with_our_tree_and_we_take_theirs(program, extension):
    names = ["chr1:1-9", "chr1:20-90", "x(2)", "plain"] if extension != "fa" else ["a|1", "b/1-9", "c", "d"]
    rows = dict(zip(names, (row.replace("-", "") for row in family(11, "DNA", gaps=False).values())))
    rows.update({name: next(iter(rows.values()))[k + 1 :] for k, name in enumerate(names) if name not in rows})
    given, path = program.file(fasta(rows)), program.folder / f"x.{extension}"
    program.run("msa", given, "-o", path, "--tree-out", "x.nwk")
    tool("iqtree2", "-s", path, "-te", "x.nwk", "-m", "JC", "-nt", 1, "-quiet", cwd=program.folder)
    program.run("msa", given, "--tree", f"{path}.treefile")
    if extension != "nex":
        program.run("msa", given, "--tree", program.file(tool("fasttree", "-nt", "-quiet", path)))
    if extension == "phy":
        program.file("seqfile = x.phy\ntreefile = x.nwk\noutfile = paml.out\nmodel = 0\n", "baseml.ctl")
        tool("baseml", cwd=program.folder, input="\n")
        assert re.search(r"chr1_20-90.*lnL\(", (program.folder / "paml.out").read_text(), re.S)


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


@pytest.mark.parametrize("pack", [bz2.compress, lzma.compress, zstd])
def test_compressed_input(program, pack):
    one, two = pack(b">a\nMKVW\n"), pack(b">b\nMKW\n")
    assert residues(read_by_us(program, program.file(one + two))) == [("a", "MKVW"), ("b", "MKW")]
    assert "truncated" in program.run("msa", program.file(one + two[:-3]), status=1).err
    assert "expands to more than" in program.run("msa", program.file(pack(b"A" * 2**22) * 101), status=3).err


def test_gz_after_any_extension_and_extensions_that_we_cannot_write(program):
    globins = EXAMPLES / "globins.fa"
    program.run("msa", globins, "-o", "y.sto.gz", "--tree-out", "y.nwk.gz")
    assert gzip.open(program.folder / "y.sto.gz").read() == program.run("msa", globins, "--format", "stockholm").stdout
    assert gzip.open(program.folder / "y.nwk.gz").read().endswith(b";\n")
    for name in "y.pdf", "y.PNG", "y.xlsx", "y.fa.xz":
        assert "cannot write" in program.run("msa", globins, "-o", name, status=2).err
        assert not (program.folder / name).exists()
    assert "holds fasta" in program.run("msa", globins, "-o", "y.needle").err


def test_we_read_every_alignment_and_structure_that_we_write(program):
    rows = {"a": "GGGGAAAACCCCAUAU", "b": "GGGGAAACCCCAUAU"}
    given = program.file(fasta(rows))
    formats = "fasta clustal stockholm phylip nexus a2m a3m pir json".split()
    runs = [("msa", "--format", format) for format in [*formats, "msf"]]
    runs += [(command, "--format", format) for command in ("align", "rna") for format in [*formats, "emboss"]]
    runs += [("msa", "--confidence-row", "--format", format) for format in ("fasta", "clustal")]
    runs += [("fold", "--format", format) for format in ("text", "json", "stockholm")]
    for words in runs:
        found = residues(read_by_us(program, program.file(program.run(*words, given).out)))
        assert list(dict.fromkeys(found)) == list(rows.items()), words


def test_files_of_many_alignments(program):
    samples = program.file(program.run("msa", EXAMPLES / "globins.fa", "--samples", 3, "--format", "stockholm").out)
    scores = program.all_json("score", EXAMPLES / "globins4.sto", samples)
    assert len(scores) == 3 and all(score["sp"] > 0.7 for score in scores)
    assert [score["sp"] for score in program.all_json("score", samples, samples)] == [1, 1, 1]
    two = program.file("# STOCKHOLM 1.0\na MKV-W\nb MKVLW\n//\n# STOCKHOLM 1.0\nc MKVLW\nd MK-LW\n//\n")
    assert program.run("msa", "--merge", two).out == ">a\nMKV-W\n>b\nMKVLW\n>c\nMKVLW\n>d\nMK-LW\n"
    assert "--merge" in program.run("msa", "--add-to", two, two, status=1).err


def test_repeated_names_get_a_note(program):
    assert "'a' comes more than once" in program.run("msa", program.file(">a x\nMKVW\n>a y\nMKW\n")).err
