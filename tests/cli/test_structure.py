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

# Within these folders, each stage includes only from the stages before it.
STAGES = {
    "ensemble/detail": ["scored", "evidence", "learned", "ranges"],
    "msa/detail": ["input", "coding", "backbone", "placement", "confidence", "rna"],
    "jobs": ["options", "pair", "family", "rna"],
}


def test_a_folder_includes_only_from_those_above_it():
    library = ROOT / "lib/robustalign"
    assert {path.name for path in library.iterdir()} == set(ORDER)
    for path in library.rglob("*.[ch]pp"):
        own = ORDER.index(path.relative_to(library).parts[0])
        assert all(
            ORDER.index(folder) <= own for folder in re.findall(r"#include <robustalign/(\w+)/", path.read_text())
        ), path


def test_a_stage_includes_only_from_the_stages_before_it():
    for name, stages in STAGES.items():
        folder = ROOT / "lib/robustalign" / name
        assert {path.name for path in folder.iterdir() if path.is_dir()} == set(stages)
        for path in folder.rglob("*.[ch]pp"):
            included = re.findall(rf"#include <robustalign/{name}/(.+)>", path.read_text())
            # The loose files of ensemble are what its stages share. Those of msa run its stages, but for its numbers.
            loose = -1 if name == "ensemble/detail" else len(stages)

            def rank(relative):
                stage, _, rest = relative.partition("/")
                return stages.index(stage) if rest else -1 if stage == "tuning.hpp" else loose

            assert all(rank(other) <= rank(str(path.relative_to(folder))) for other in included), path


def test_the_program_and_the_bindings_see_no_engines_detail():
    for path in [*(ROOT / "apps").rglob("*.[ch]pp"), *(ROOT / "python").rglob("*.[ch]pp")]:
        assert not re.search(
            r"<robustalign/(model|pairwise|robust|ensemble|rna|msa|evaluate)/detail", path.read_text()
        ), path
