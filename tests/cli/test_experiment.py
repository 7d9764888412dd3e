import csv
import json
import os
import shutil
import subprocess
import sys
import time

import jsonschema
import pytest
from scipy import stats

from conftest import EXAMPLES, PROGRAM, ROOT

CONFIG = {
    "format": 1,
    "title": "<b>&</b>",
    "data": [{"simulate": {"length": 60}, "replicates": 20, "sweep": {"pam": [100, 220]}}],
    "methods": [
        {"engine": "posterior", "sweep": {"temperature": {"from": 0.5, "to": 1.5, "step": 0.5}}},
        {"name": "=core", "engine": "align", "options": {"keep": "core"}},
    ],
    "measures": ["sp", "log_z"],
    "group_by": ["data"],
}
FILES = ["results.tsv", "summary.tsv", "tests.tsv", "manifest.json", "report.html"]
SHIPPED = sorted(path for path in (ROOT / "experiments").glob("*.json") if path.name != "schema.json")


def config(program, **changes):
    return program.file(json.dumps({**CONFIG, **changes}, indent=1), "config.json")


def table(path):
    with open(path) as file:
        return list(csv.DictReader(file, delimiter="\t"))


def contents(folder):
    return {name: (folder / name).read_bytes() for name in FILES}


@pytest.fixture
def single_run(program):
    program.run("experiment", config(program), "--out", "single", "--threads", 1)
    return contents(program.folder / "single")


def test_rows_are_tidy_and_the_same_on_any_thread_count(program, single_run):
    program.run("experiment", "config.json", "--out", "two", "--threads", 2)
    assert contents(program.folder / "two") == single_run
    rows = table(program.folder / "two/results.tsv")
    assert len(rows) == 160 and [row["temperature"] for row in rows[:4]] == ["0.5", "1", "1.5", "NA"]
    assert rows[3]["method"] == "'=core" and rows[3]["log_z"] == "NA" and b"<b>&" not in single_run["report.html"]
    assert "40 cases at 4 settings" in program.run("experiment", "config.json", "--dry-run").out


def test_a_row_is_what_the_command_gives(program):
    shutil.copy(EXAMPLES / "globins.fa", program.folder / "family.fa")
    program.run("matrix", "--pam", 90, "-o", "table.mat")
    path = config(
        program,
        data=[{"files": ["family.fa"], "pairs": "all"}],
        measures=["log_z"],
        filter={"max_length": {"max": 147}},
        methods=[{"engine": "posterior", "options": {"matrix": "table.mat", "local": True, "gap-open": 15}}],
    )
    subprocess.run([PROGRAM, "experiment", path, "--out", program.folder / "out"], cwd="/", check=True)
    results = program.all_json("posterior", "family.fa", "--matrix", "table.mat", "--local", "--gap-open", 15)
    expected = [result["log_z"] for result in results if max(result["length_a"], result["length_b"]) <= 147]
    assert [float(row["log_z"]) for row in table(program.folder / "out/results.tsv")] == pytest.approx(
        expected, rel=1e-9
    )
    assert set(json.loads((program.folder / "out/manifest.json").read_text())["inputs"]) == {"family.fa", "table.mat"}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("measure", ["gaps", "log_z"])  # with many ties, and with none
def test_statistics_equal_scipys(program, measure):
    program.run(
        "experiment",
        config(program, methods=[{"engine": "posterior", "sweep": {"pam": [120, 150, 190]}}], measures=[measure]),
        "--out",
        "out",
    )
    rows = table(program.folder / "out/results.tsv")
    values = [[float(row[measure]) for row in rows if row["pam"] == pam] for pam in ("120", "150", "190")]
    overall, _, wilcoxon = table(program.folder / "out/tests.tsv")[:3]
    for ours, theirs in ((overall, stats.friedmanchisquare(*values)), (wilcoxon, stats.wilcoxon(values[1], values[0]))):
        assert (float(ours["statistic"]), float(ours["p"])) == pytest.approx(
            (theirs.statistic, theirs.pvalue), rel=1e-6
        )
    mean = table(program.folder / "out/summary.tsv")[0]
    theirs = stats.bootstrap(
        [values[0]], lambda x: sum(x) / len(x), method="percentile", vectorized=False, random_state=1
    )
    assert float(mean["mean"]) == pytest.approx(sum(values[0]) / 40)
    assert (float(mean["low"]), float(mean["high"])) == pytest.approx(
        tuple(theirs.confidence_interval), abs=0.3 * theirs.standard_error
    )


@pytest.mark.parametrize(
    "changes, place, cause",
    [
        ({"measures": ["sp", "entropi"]}, "/measures/1", "nearest is 'entropy'"),
        (
            {"methods": [{"engine": "posterior", "options": {"temprature": 1}}]},
            "/methods/0/options/temprature",
            "nearest is 'temperature'",
        ),
        (
            {"methods": [{"engine": "posterior", "sweep": {"temperature": [1, -1]}}]},
            "/methods/0/sweep/temperature/1",
            "at least",
        ),
        ({"methods": [{"engine": "postrior"}]}, "/methods/0/engine", "nearest is 'posterior'"),
        (
            {"methods": [{"engine": "posterior", "options": {"pam": 9, "matrix": "pam30"}}]},
            "/methods/0",
            "fixed matrix",
        ),
        ({"swep": {}}, "/swep", "nearest is 'sweep'"),
        ({"format": 2}, "/format", "later"),
        ({"data": [{"files": ["absent.fa"]}]}, "/data/0/files/0", "no file"),
        ({"data": [{"benchmark": "{data}/pairs"}]}, "/data/0/benchmark", "--data"),
        ({"data": [{"simulate": {"sequences": 3}}]}, "/data/0", "needs 2"),
        ({"sweep": {"pam": {"from": 1, "to": 1e9, "step": 1}}}, "/sweep/pam", "more than 2000 settings"),
    ],
)
def test_a_mistake_is_placed_before_any_work(program, changes, place, cause):
    error = program.run("experiment", config(program, **changes), "--out", "out", status=1).err
    assert f"at {place}:" in error and cause in error and not (program.folder / "out").exists()


def test_a_mistake_has_its_line(program):
    for text, cause in (
        ('{\n"format": 1,\n"titel": ""}', "line 3: at /titel"),
        ('{\n"format": 1,\n}', "line 3: this is not JSON"),
        ('{"format": 1,\n"format": 1}', "line 2: the key 'format' comes twice"),
        ("[" * 99_999, "nested too deeply"),
    ):
        assert cause in program.run("experiment", program.file(text), "--dry-run", status=1).err


def test_an_outside_programs_failure_is_a_row(program):
    commands = {
        "ours": [PROGRAM, "msa", "{input}", "-o", "{output}"],
        "piped": [PROGRAM, "msa", "-"],
        "slow": ["sleep", "100"],
        "broken": [sys.executable, "-c", "exit(4)"],
        "unstartable": [str(program.file("no program", "text"))],
        "noise": ["echo", "$(touch ran); {input}"],
    }
    (program.folder / "text").chmod(0o755)
    methods = [{"engine": "msa"}] + [
        {"name": name, "command": words, "time_limit": 0.2 if name == "slow" else 60}
        for name, words in commands.items()
    ]
    program.run(
        "experiment",
        config(program, data=[{"simulate": {"sequences": 4}}], methods=methods, measures=["sp"]),
        "--out",
        "out",
        status=1,  # some methods have no good row
    )
    rows = table(program.folder / "out/results.tsv")
    assert [row["status"] for row in rows] == [
        "ok",
        "ok",
        "ok",
        "timeout",
        "failed: exit status 4",
        "failed: the program could not be started",
        "failed: its output is no alignment of the input",
    ]
    assert rows[0]["sp"] == rows[1]["sp"] == rows[2]["sp"] != "NA" and not (program.folder / "ran").exists()


def test_it_resumes_after_kills_with_the_same_bytes(program):
    config(program, data=[{"simulate": {"length": 150}, "replicates": 400}])
    program.run("experiment", "config.json", "--out", "whole")
    for pause in (0.01, 0.05, 0.1, 0.15, 0.2):
        with subprocess.Popen([PROGRAM, "experiment", "config.json", "--out", "killed"], cwd=program.folder) as process:
            time.sleep(pause)
            process.kill()
    program.run("experiment", "config.json", "--out", "killed")
    journal = program.folder / "killed/shards/1-of-1.log"
    journal.write_bytes(journal.read_bytes()[:-25])  # a line that was cut
    program.run("experiment", "config.json", "--out", "killed")
    assert contents(program.folder / "killed") == contents(program.folder / "whole")
    assert len(journal.read_text().splitlines()) == 1600


def test_it_never_overwrites_other_results(program, single_run):
    assert "another config" in program.run("experiment", config(program, seed=2), "--out", "single", status=1).err
    assert contents(program.folder / "single") == single_run
    os.remove(program.folder / "single/manifest.json")
    assert "no manifest" in program.run("experiment", "config.json", "--out", "single", status=1).err


def test_shards_merge_to_the_same_bytes(program, single_run):
    def shard(k, folder):
        program.run("experiment", "config.json", "--out", folder, "--shard", f"{k}/3")

    def merge(*folders, **more):
        return program.run("experiment", "config.json", "--out", "merged", "--merge", *folders, **more)

    shard(1, "x"), shard(3, "x")
    assert "shard 2/3 is missing" in merge("x", status=1).err
    shard(2, "y"), shard(2, "z")
    assert "shard 2/3 is repeated" in merge("x", "y", "z", status=1).err
    (program.folder / "z/shards/2-of-3.log").write_text("")
    assert "shard 2/3 is not finished" in merge("x", "z", status=1).err
    merge("y", "x")
    assert contents(program.folder / "merged") == single_run


def test_the_snakemake_workflow_gives_the_same_bytes(program, single_run):
    subprocess.run(
        [
            "snakemake",
            "--snakefile",
            ROOT / "experiments/Snakefile",
            "--cores",
            "2",
            "--config",
            "experiment=config.json",
            "out=flow out",
            "shards=3",
            f"robustalign={PROGRAM}",
        ],
        cwd=program.folder,
        check=True,
        capture_output=True,
    )
    assert contents(program.folder / "flow out") == single_run


def test_the_schema_is_current_and_fits_the_shipped_configs(program):
    schema = program.run("experiment", "--schema").out
    assert schema == (ROOT / "experiments/schema.json").read_text()
    validator = jsonschema.Draft202012Validator(json.loads(schema))
    for good in [CONFIG, *(json.loads(path.read_text()) for path in SHIPPED)]:
        validator.validate(good)
    assert not validator.is_valid({**CONFIG, "methods": [{"engine": "optimal", "options": {"temperature": 1}}]})


def test_the_shipped_configs_can_be_planned(program, data):
    # A dry run looks for each outside program, and starts none.
    for peer in ("iqtree2", "kalign", "mafft", "muscle", "probalign", "probcons"):
        program.file("", peer).chmod(0o755)
    path = {"PATH": f"{program.folder}:{os.environ['PATH']}"}
    for shipped in SHIPPED:
        assert "rows." in program.run("experiment", shipped, "--data", data, "--dry-run", env=path).out


def test_pooled_measures_weigh_each_pair_of_residues_the_same(program):
    data = [{"simulate": {"pam": 200}, "replicates": 3, "sweep": {"length": [30, 300]}}]
    measures = ["sp", "pooled_sp", "excess_9"]
    program.run(
        "experiment", config(program, data=data, methods=[{"engine": "posterior"}], measures=measures), "--out", "out"
    )
    rows = table(program.folder / "out/results.tsv")
    assert list(rows[0])[-3:] == measures and None not in rows[0]
    assert all(row["sp"] == row["pooled_sp"] for row in rows)
    pairs = [
        float(line.split("\t")[-2])
        for line in sorted(
            (program.folder / "out/shards/1-of-1.log").read_text().splitlines(),
            key=lambda line: int(line.split("\t")[1]),
        )
    ]
    assert max(pairs[:3]) < 40 and min(pairs[3:]) > 150
    (pooled,) = (
        row
        for row in table(program.folder / "out/summary.tsv")
        if (row["group"], row["measure"]) == ("all", "pooled_sp")
    )
    assert float(pooled["mean"]) == pytest.approx(sum(n * float(row["sp"]) for n, row in zip(pairs, rows)) / sum(pairs))


def means(program, name, data):
    program.run("experiment", ROOT / f"experiments/{name}.json", "--data", data, "--out", name)
    return table(program.folder / name / "summary.tsv")


# These two hold the shipped weights to the figures of docs/benchmarks.md, which also says where those fall short.
def test_the_learned_model_tells_relatives_from_decoys(program, data):
    called = {
        row["group"]: float(row["mean"])
        for row in means(program, "learned-strangers", data)
        if row["measure"] == "called_related" and row["group"] != "all"
    }
    assert called.pop("distant") >= 0.77 and len(called) == 10 and max(called.values()) <= 0.01


def test_the_learned_model_is_accurate_and_calibrated_on_distant_pairs(program, data):
    found = {
        (row["threshold"], row["measure"]): float(row["mean"])
        for row in means(program, "learned-distant", data)
        if row["method"] == "learned"
    }
    assert found["0", "sp"] >= 0.678
    assert any(found[t, "pooled_sp"] >= 0.47 and found[t, "pooled_precision"] >= 0.93 for t, _ in found)
    assert all(abs(found["0", f"excess_{tenth}"]) <= 0.075 for tenth in range(2, 10))
