"""The pages in a real browser."""

import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

from conftest import EXAMPLES, GLOBINS

NAME = "</script><script>document.title='run'</script> & \"<b>\""
FAMILY = EXAMPLES / "globins.fa"

# Keeps what each canvas wrote since it was last cleared, as [text, x, y].
RECORD_TEXT = """
const { fillText, scale } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.scale = function (...all) { this.canvas.written = []; scale.apply(this, all); };
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  this.canvas.written.push([String(text), x, y]);
  fillText.call(this, text, x, y);
};"""

# In pixels, of the confidence track's bar above x.
BAR_HEIGHT = """(canvas, x) => {
  const pixels = canvas.getContext("2d").getImageData(Math.floor(x), 20, 1, 25).data;
  return pixels.filter((_, k) => k % 4 === 3).reduce((sum, alpha) => sum + alpha, 0) / 255;
}"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser, program):
    """Opens what a command writes. The page may raise no error, and ask for nothing but itself."""
    context = browser.new_context(viewport={"width": 1100, "height": 900}, offline=True)
    context.add_init_script(RECORD_TEXT)
    troubles = []

    def opened(*words, suffix="html"):
        path = program.folder / f"page.{suffix}"
        program.run(*words, "-o", path)
        page = context.new_page()
        page.on("pageerror", troubles.append)
        page.on("request", lambda request: request.url == path.as_uri() or troubles.append(request.url))
        page.goto(path.as_uri())
        return page

    yield opened
    context.close()
    assert troubles == []


def shown_rows(page):
    cells = page.locator(".columns span").all_text_contents()
    return ["".join(cell[k] for cell in cells).replace(" ", "") for k in (0, 2)]


def optimal_rows(program, *flags):
    return [[optimum["a"], optimum["b"]] for optimum in program.json("optimal", *GLOBINS, *flags)["alignments"]]


@pytest.mark.parametrize("flags", [[], ["--end-gaps", "free"], ["--local"]])
def test_the_slider_shows_each_optimum_and_the_core_stays_put(program, visit, flags):
    page = visit(*GLOBINS, "--pam-range", "60:350", *flags)
    cores, paths = [], []
    for distance in (61, 120, 240, 349):
        page.locator(".slider input").fill(str(distance))
        assert shown_rows(page) in optimal_rows(program, "--pam", distance, *flags)
        cores.append(page.locator(".core").evaluate_all("(all) => all.map((e) => e.getBoundingClientRect().toJSON())"))
        paths.append(page.locator(".current").get_attribute("d"))
    assert cores == [cores[0]] * 4 and cores[0] != [] and paths[0] != paths[-1]


def test_the_pair_page_switches_among_scorings(program, visit):
    page = visit(*GLOBINS, "--matrix", "blosum62,pam30", "--gap-open", 12, "--gap-extend", 1)
    seen = []
    for index, matrix in enumerate(["blosum62", "pam30"]):
        page.locator("select").select_option(index=index)
        seen.append(shown_rows(page))
        assert seen[-1] in optimal_rows(program, "--matrix", matrix, "--gap-open", 12, "--gap-extend", 1)
    assert seen[0] != seen[1]


def test_pointing_gives_a_residues_partners_and_links_the_plot(program, visit):
    page = visit(*GLOBINS)
    assert "Related" in page.inner_text("section") and page.locator(".line b").first.inner_text().split() == [
        "MYG_MUSAN",
        "GLB5_PETMA",
    ]
    page.locator(".core").nth(3).hover(position={"x": 3, "y": 3})
    said = page.inner_text(".pointer")
    assert said.startswith("E4 against T17: the same at every distance; right with probability 0.")
    (chance,) = (
        p for i, j, p in program.json("posterior", *GLOBINS, "--model", "learned")["pairs"] if (i, j) == (4, 17)
    )
    assert float(re.search(r"Partners of E4 of MYG_MUSAN: T17 (\d\.\d\d)", said)[1]) == pytest.approx(chance, abs=0.011)
    assert page.locator(".marker").get_attribute("visibility") == "visible"
    page.locator("svg:has(.marker)").hover(position={"x": 72, "y": 18})
    assert page.inner_text(".pointer").startswith("V1 against A14")


def letters_of(page, name):
    """The residues in sight of one row, as (letter, x, y)."""
    written = page.locator(".letters").evaluate("(canvas) => canvas.written")
    (height,) = (y for text, _, y in written if text == name)
    return [(text, x, y) for text, x, y in written if y == height and re.fullmatch("[A-Z]", text)]


@pytest.mark.parametrize("search", ["", "150"])
def test_the_tracks_and_the_ruler_line_up_with_the_letters(program, visit, search):
    result = program.json("msa", FAMILY)
    page = visit("msa", FAMILY)
    page.fill(".search", search)
    canvas = page.locator(".letters")
    ruler = {int(text): x for text, x, y in canvas.evaluate("(canvas) => canvas.written") if y < 15}
    row = next(row["row"] for row in result["rows"] if row["name"].startswith("GLB5_PETMA"))
    letters = letters_of(page, "GLB5_PETMA")[1:-1]
    assert len(letters) > 50
    for letter, x, y in letters[::3]:
        canvas.hover(position={"x": x, "y": y})
        found = re.search(r"([A-Z])(\d+) (?:has confidence|is unaligned).* Column (\d+)", page.inner_text(".pointer"))
        column = int(found[3])
        assert letter == found[1] == row[column - 1] and int(found[2]) == len(row[:column].replace("-", ""))
        assert canvas.evaluate(BAR_HEIGHT, x) == pytest.approx(24 * result["column_confidence"][column - 1], abs=0.6)
        assert all(0 < at - x - 11 * (number - column) < 11 for number, at in ruler.items())


def test_search_colours_overview_and_threshold(program, visit):
    page = visit("msa", FAMILY)
    written = [text for text, _, _ in page.locator(".letters").evaluate("(canvas) => canvas.written")]
    assert {"Confidence", "Conservation", "Gaps", "Consensus"} <= set(written)
    page.fill(".search", "hbb_human:92")
    assert re.match(r"HBB_HUMAN.* H92 has confidence", page.inner_text(".pointer"))
    page.fill(".search", "no such name")
    assert "no such name" in page.inner_text(".pointer")

    before = page.locator(".letters").screenshot()
    page.select_option(".colours", "residue")
    assert page.locator(".letters").screenshot() != before
    page.locator(".overview").click(position={"x": 5, "y": 30})
    assert page.locator(".viewer").evaluate("(viewer) => viewer.scrollLeft") == 0

    page.fill(".threshold", "0.9")
    kept = len(
        program.run("msa", FAMILY, "--min-confidence", 0.9).out.split(">")[1].split("\n", 1)[1].replace("\n", "")
    )
    assert f"keeps {kept} of" in page.inner_text(".kept")


def test_a_long_overhang_does_not_fill_the_first_screen(program, visit):
    rows = ["ACDEFGHIKL" * 40 + "MKVLAAGWHD" * 4] + ["-" * 400 + "MKVLAAGWHD" * 4] * 3
    assert len(letters_of(visit("assess", program.fasta(*rows)), "s4")) == 40


def test_ten_thousand_rows_draw_only_what_is_in_sight(program, visit):
    family = program.run("simulate", "--sequences", 10_000, "--length", 30, "--pam", 1).out
    page = visit("assess", program.file(family))
    page.fill(".search", "s9876:5")
    assert len(letters_of(page, "s9876")) > 4 and page.inner_text(".pointer").startswith("s9876:")
    assert page.locator(".letters").evaluate("(canvas) => canvas.written.length") < 5000
    assert (program.folder / "page.html").stat().st_size < 10_000_000


def named(program, command, name, count=3):
    records = (
        (EXAMPLES / ("trna.fa" if command in ("fold", "rna") else "globins.fa")).read_text().split(">")[1 : count + 1]
    )
    return program.file("".join(f">{name}\n" + record.split("\n", 1)[1] for record in records))


@pytest.mark.parametrize("command", ["align", "optimal", "posterior", "sample", "msa", "fold", "rna"])
def test_pages_are_whole_and_names_stay_text(program, visit, command):
    page = visit(command, named(program, command, NAME))
    assert not re.search(r"\b(src|href)=|url\(|@import", (program.folder / "page.html").read_text())
    if command == "msa":
        page.fill(".search", "script")
    assert page.title() != "run" and NAME in page.inner_text("body")
    assert page.locator("canvas" if command == "msa" else "svg path").count() >= 2


@pytest.mark.parametrize("command", ["align", "optimal", "posterior", "sample", "msa", "fold", "rna"])
def test_no_label_of_a_figure_is_cut_off(program, visit, command):
    path = named(program, command, "WWW_a_very_long_name_" * 6, count=1 if command == "fold" else 2)
    page = visit(command, path, suffix="svg")
    outside = page.evaluate("""() => {
          const whole = document.documentElement.getBoundingClientRect();
          const beyond = (box) => box.left < whole.left - 1 || box.right > whole.right + 1 ||
                                  box.top < whole.top - 1 || box.bottom > whole.bottom + 1;
          const labels = [...document.querySelectorAll("text")];
          return [labels.length, labels.filter((e) => beyond(e.getBoundingClientRect())).map((e) => e.textContent)];
        }""")
    assert outside[0] > 5 and outside[1] == []


def test_large_pages_stay_under_ten_megabytes(program, visit):
    pair = program.file(
        program.run("simulate", "--length", 3000, "--insertion-rate", 1e-4, "--deletion-rate", 1e-4).out
    )
    family = program.file(program.run("simulate", "--sequences", 1000, "--length", 80, "--pam", 150).out)
    for words in (["align", pair], ["posterior", pair], ["msa", family]):
        assert visit(*words).evaluate("document.body.offsetHeight") > 400
        size = (program.folder / "page.html").stat().st_size
        assert max(size, len(program.run(*words, "--format", "svg").out)) < 10_000_000
