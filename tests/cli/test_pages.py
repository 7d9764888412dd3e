"""The pages in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from conftest import EXAMPLES, GLOBINS

NAME = "</script><script>document.title='run'</script> & \"<b>\""


def in_browser(program, page, script):
    """What `script` returns on the page, and the errors that the page raised."""
    watch = "<script>const errors = []; addEventListener('error', (e) => errors.push(e.message));</script>"
    probe = f"<script>document.body.textContent = JSON.stringify([(() => {{ {script} }})(), errors]);</script>"
    path = program.file(page.replace("<head>", "<head>" + watch).replace("</body>", probe + "</body>"), "page.html")
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={program.folder / 'profile'}",
        "--window-size=1100,900",
    ]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    dom = subprocess.run(
        [shutil.which("chromium"), *flags, "--dump-dom", path.as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    result, errors = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S).group(1)))
    assert errors == []
    return result


@pytest.mark.parametrize("flags", [[], ["--end-gaps", "free"], ["--local"]])
def test_the_slider_shows_each_optimum_and_the_core_stays_put(program, flags):
    distances = [61, 120, 240, 349]
    page = program.run(*GLOBINS, "--pam-range", "60:350", *flags, "--format", "html").out
    seen = in_browser(
        program,
        page,
        f"""
        const slider = document.querySelector("input");
        return {distances}.map((pam) => {{
          slider.value = pam;
          slider.dispatchEvent(new Event("input"));
          const cells = [...document.querySelectorAll(".columns span")];
          return {{
            rows: [0, 2].map((k) => cells.map((cell) => cell.textContent[k]).join("").replaceAll(" ", "")),
            core: cells.filter((cell) => cell.className === "core")
                .map((cell) => [cell.offsetLeft, cell.offsetTop, cell.textContent]),
            path: document.querySelector(".current").getAttribute("d"),
          }};
        }});""",
    )
    for distance, shown in zip(distances, seen):
        optima = program.json("optimal", *GLOBINS, "--pam", distance, *flags)["alignments"]
        assert shown["rows"] in [[optimum["a"], optimum["b"]] for optimum in optima]
        assert shown["core"] == seen[0]["core"] != []
    assert seen[0]["path"] != seen[-1]["path"]


def test_pointing_links_the_alignment_and_the_plot(program):
    from_residue, marked, from_plot = in_browser(
        program,
        program.run(*GLOBINS, "--format", "html").out,
        """
        const text = () => document.querySelector(".pointer").textContent;
        document.querySelectorAll(".core")[3].dispatchEvent(new Event("pointerover", { bubbles: true }));
        const found = [text(), document.querySelector(".marker").getAttribute("visibility")];
        const svg = document.querySelector("svg");
        const corner = new DOMPoint(71, 17).matrixTransform(svg.getScreenCTM());
        svg.dispatchEvent(new PointerEvent("pointermove", { clientX: corner.x, clientY: corner.y }));
        return [...found, text()];""",
    )
    assert from_residue.startswith("E4 against T17: the same at every distance; right with probability 0.")
    assert marked == "visible"
    assert from_plot.startswith("V1 against A14")


@pytest.mark.parametrize("command", ["align", "optimal", "posterior", "sample", "msa", "fold", "rna"])
def test_pages_are_whole_and_names_stay_text(program, command):
    source = EXAMPLES / ("trna.fa" if command in ("fold", "rna") else "globins.fa")
    records = source.read_text().split(">")[1:4]
    path = program.file("".join(f">{NAME}\n" + record.split("\n", 1)[1] for record in records))
    program.run(command, path, "-o", "named.html")
    page = (program.folder / "named.html").read_text()
    assert not re.search(r"\b(src|href)=|url\(|@import", page)
    title, pictures, names = in_browser(
        program,
        page,
        """
        const names = [...document.querySelectorAll("h2, b[title]")].map((e) => e.title || e.textContent);
        return [document.title, document.querySelectorAll("svg path").length, names];""",
    )
    assert title != "run" and pictures > 2 and any(NAME in name for name in names)


def test_large_pages_stay_under_ten_megabytes(program):
    pair = program.file(
        program.run("simulate", "--length", 3000, "--insertion-rate", 1e-4, "--deletion-rate", 1e-4).out
    )
    family = program.file(program.run("simulate", "--sequences", 1000, "--length", 80, "--pam", 150).out)
    for words in (["align", pair], ["posterior", pair], ["msa", family]):
        page = program.run(*words, "--format", "html").out
        assert max(len(page), len(program.run(*words, "--format", "svg").out)) < 10_000_000
        assert in_browser(program, page, "return document.body.offsetHeight;") > 400
