"""Data flows one way through the library's folders."""

import re

from conftest import ROOT

ORDER = [
    "support",
    "sequence",
    "model",
    "pairwise",
    "robust",
    "ensemble",
    "rna",
    "msa",
    "evaluate",
    "io",
    "jobs",
    "drawing",
    "report",
    "experiment",
]


def test_a_folder_includes_only_from_those_above_it():
    library = ROOT / "lib/robustalign"
    assert {path.name for path in library.iterdir()} == set(ORDER)
    for path in library.rglob("*.[ch]pp"):
        own = ORDER.index(path.relative_to(library).parts[0])
        assert all(
            ORDER.index(folder) <= own for folder in re.findall(r"#include <robustalign/(\w+)/", path.read_text())
        ), path


def test_the_program_and_the_bindings_see_no_engines_detail():
    for path in [*(ROOT / "apps").rglob("*.[ch]pp"), *(ROOT / "python").rglob("*.[ch]pp")]:
        assert not re.search(
            r"<robustalign/(model|pairwise|robust|ensemble|rna|msa|evaluate)/detail", path.read_text()
        ), path
