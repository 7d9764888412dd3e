// Draws each family of the page. Rows, columns and residues count from 0 here, and from 1 where they are shown.
// The ruler, the tracks and the letters all take their x from FamilyView.xOf(), so they cannot drift apart.

const CELL = { width: 11, height: 16 };
const SHADES = ["#f6c57a", "#fdf1d8", "#cfe5f3", "#85bde0"];
const UNALIGNED = "#ececec";
const coloursOf = (groups) => Object.fromEntries(Object.entries(groups).flatMap(([letters, colour]) => [...letters].map((letter) => [letter, colour])));
// By Clustal's classes of amino acids.
const RESIDUE_COLOURS = {
  protein: coloursOf({ AILMFWV: "#a9c4f5", C: "#f5b0b0", KR: "#f5907f", DE: "#dba0db", NQST: "#8fdc8f", G: "#f5b27f", P: "#e6e670", HY: "#7fd0d0" }),
  nucleotide: coloursOf({ A: "#8fdc8f", C: "#a9c4f5", G: "#f5c77f", TU: "#f5907f" }),
};

// A row has its residues, their columns as runs [first, length, ...], and a character for each confidence.
// The confidence is negative for a residue with no other in its column.
// In coding DNA it also has a mark for each base: its codon's amino acid, "*", "!" for a frameshift, or " " if untranslated.
const confidenceAt = (row, k) => (row.confidence.charCodeAt(k) - 40) / 50;

// Calls visit(column, residue) for the row's residues in columns [first, end).
function forEachResidue(row, first, end, visit) {
  for (let run = 0, k = 0; run < row.runs.length && row.runs[run] < end; k += row.runs[run + 1], run += 2) {
    const start = row.runs[run];
    const stop = Math.min(end, start + row.runs[run + 1]);
    for (let column = Math.max(first, start); column < stop; column++) visit(column, k + column - start);
  }
}

function columnOf(row, residue) {
  let run = 0;
  for (; residue >= row.runs[run + 1]; run += 2) residue -= row.runs[run + 1];
  return row.runs[run] + residue;
}

// Conservation is 1 less the residues' entropy over its greatest value, times the share of rows that have a residue.
function summarise(data) {
  const counts = new Uint32Array(26 * data.width);
  for (const row of data.rows) {
    forEachResidue(row, 0, data.width, (column, k) => {
      const letter = (row.residues.charCodeAt(k) | 32) - 97;
      counts[26 * column + (letter >= 0 && letter < 26 ? letter : 23)]++;
    });
  }
  const summary = { gaps: [], conservation: [], consensus: [] };
  for (let column = 0; column < data.width; column++) {
    const own = counts.subarray(26 * column, 26 * column + 26);
    const total = own.reduce((sum, count) => sum + count);
    const entropy = own.reduce((sum, count) => (count ? sum - (count / total) * Math.log(count / total) : sum), 0);
    const commonest = String.fromCharCode(65 + own.indexOf(Math.max(...own)));
    summary.gaps.push(1 - total / data.rows.length);
    summary.conservation.push((Math.max(0, 1 - entropy / Math.log(data.alphabet === "protein" ? 20 : 4)) * total) / data.rows.length);
    summary.consensus.push(2 * total < data.rows.length ? "-" : 2 * Math.max(...own) > total ? commonest : commonest.toLowerCase());
  }
  return summary;
}

// With sharp pixels on any screen.
function resized(canvas, width, height) {
  Object.assign(canvas, { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(pen, { textBaseline: "middle" });
}

class FamilyView {
  constructor(section) {
    const data = (this.data = JSON.parse(section.querySelector("script").textContent));
    for (const name of ["overview", "viewer", "space", "letters", "pointer", "colours", "search", "threshold", "kept", "key", "shown"]) {
      this[name] = section.querySelector("." + name);
    }
    this.summary = summarise(data);
    this.tracks = [
      { label: "Confidence", values: data.confidence, colour: "#0072b2" },
      { label: "Conservation", values: this.summary.conservation, colour: "#009e73" },
      { label: "Gaps", values: this.summary.gaps, colour: "#999999" },
      ...(data.stable ? [{ label: "Stable", marks: data.stable }] : []),
      ...(data.structure ? [{ label: "Structure", marks: data.structure }] : []),
      { label: "Consensus", marks: this.summary.consensus },
    ];
    this.top = 20;
    for (const track of this.tracks) this.top += (Object.assign(track, { y: this.top, height: track.values ? 24 : CELL.height })).height + 3;
    const longest = data.rows.reduce((most, row) => Math.max(most, row.label.length), 12);
    this.nameWidth = 7.3 * Math.min(longest, 32) + 12;
    this.left = Math.round(this.nameWidth + 90);
    this.right = 46;
    this.space.style.width = `${this.left + CELL.width * data.width + this.right}px`;
    this.listen();
    // Open where the rows are first well aligned, since overhangs would fill the screen with gaps.
    const worth = data.confidence.map((value, column) => (0.1 + value) * (1 - this.summary.gaps[column]));
    const enough = worth.reduce((most, value) => Math.max(most, value), 0) / 2;
    const first = worth.findIndex((value) => value >= enough);
    this.viewer.scrollLeft = first < 20 ? 0 : CELL.width * (first - 5);
    this.restyle();
  }

  listen() {
    const soon = () => (this.frame ??= requestAnimationFrame(() => ((this.frame = null), this.draw())));
    this.viewer.addEventListener("scroll", soon);
    addEventListener("resize", soon);
    this.colours.addEventListener("change", () => this.restyle());
    this.shown?.addEventListener("change", () => this.restyle());
    this.threshold.addEventListener("input", () => this.draw());
    this.search.addEventListener("input", () => this.find(0));
    this.search.addEventListener("keydown", (event) => event.key === "Enter" && this.find((this.found?.row ?? -1) + 1));
    this.letters.addEventListener("pointermove", (event) => {
      if (event.offsetX < this.left && event.offsetY < this.top) return;
      const column = event.offsetX < this.left ? undefined : Math.floor((event.offsetX - this.xOf(0)) / CELL.width);
      this.describe(event.offsetY < this.top ? undefined : Math.floor((event.offsetY - this.yOf(0)) / this.rowHeight), column);
    });
    const moveTo = (event) => {
      if (!event.buttons) return;
      const box = this.overview.getBoundingClientRect();
      this.centre((this.data.rows.length * (event.clientY - box.top)) / box.height, (this.data.width * (event.clientX - box.left)) / box.width);
    };
    for (const kind of ["pointerdown", "pointermove"]) this.overview.addEventListener(kind, moveTo);
  }

  xOf(column) {
    return this.left + CELL.width * column - Math.round(this.viewer.scrollLeft);
  }

  yOf(row) {
    return this.top + this.rowHeight * row - Math.round(this.viewer.scrollTop);
  }

  centre(row, column) {
    if (column !== undefined) this.viewer.scrollLeft = CELL.width * column - (this.viewer.clientWidth - this.left - this.right) / 2;
    if (row !== undefined) this.viewer.scrollTop = this.rowHeight * row - (this.viewer.clientHeight - this.top) / 2;
    this.draw();
  }

  colourOf(row, k) {
    if (this.byConfidence) return confidenceAt(row, k) < 0 ? UNALIGNED : SHADES[shadeOf(confidenceAt(row, k))];
    if (!this.showsBases) return RESIDUE_COLOURS.protein[row.codons[k]] ?? "#eeeeee";
    return RESIDUE_COLOURS[this.data.alphabet][row.residues[k].toUpperCase()] ?? "#eeeeee";
  }

  // Makes the overview's picture, which only the colours change.
  restyle() {
    const { rows, width } = this.data;
    this.byConfidence = this.colours.value === "confidence";
    this.key.hidden = !this.byConfidence;
    this.showsBases = this.shown?.value !== "translation";
    this.showsTranslation = this.shown?.value.includes("translation");
    this.rowHeight = CELL.height * (this.showsBases && this.showsTranslation ? 2 : 1);
    this.space.style.height = `${this.top + this.rowHeight * rows.length + 2}px`;
    this.picture = Object.assign(document.createElement("canvas"), { width: Math.min(width, 2000), height: Math.min(rows.length, 128) });
    const pen = this.picture.getContext("2d");
    for (let y = 0; y < this.picture.height; y++) {
      const row = rows[Math.floor((y * rows.length) / this.picture.height)];
      let last = -1;
      forEachResidue(row, 0, width, (column, k) => {
        const x = Math.floor((column * this.picture.width) / width);
        if (x === last) return;
        pen.fillStyle = this.colourOf(row, k);
        pen.fillRect((last = x), y, 1, 1);
      });
    }
    this.draw();
  }

  // A number is a column. Anything else is a part of a name, perhaps with a position after a colon or a space.
  find(from) {
    const { rows, width } = this.data;
    const text = this.search.value.trim().toLowerCase();
    const rowNamed = (part) => {
      const all = rows.map((_, k) => (from + k) % rows.length).filter((k) => rows[k].name.toLowerCase().includes(part));
      return (from === 0 ? all.find((k) => rows[k].label.toLowerCase() === part) : undefined) ?? all[0];
    };
    const [, name, position] = text.match(/^(.+?)[:\s]\s*[a-z]?(\d+)$/) ?? [];
    const row = name && rowNamed(name);
    if (/^\d+$/.test(text) && text >= 1 && text <= width) this.found = { column: text - 1 };
    else if (rows[row] && position >= 1 && position <= rows[row].residues.length) this.found = { row, column: columnOf(rows[row], position - 1) };
    else this.found = text && rows[rowNamed(text)] ? { row: rowNamed(text) } : null;
    this.centre(this.found?.row, this.found?.column);
    if (this.found) this.describe(this.found.row, this.found.column);
    else this.pointer.textContent = text ? "There is no such name, position or column." : "";
  }

  describe(index, column) {
    const row = this.data.rows[index];
    const parts = row ? [`${row.name}: score ${row.score.toFixed(2)}${row.stranger ? ", and nothing shows it to belong to the family" : ""}.`] : [];
    if (column >= 0 && column < this.data.width) {
      const verdict = (confidence) => (confidence < 0 ? "is unaligned, or aligned only with strangers, N or X" : `has confidence ${confidence.toFixed(2)}`);
      if (row) forEachResidue(row, column, column + 1, (_, k) => parts.push(`${row.residues[k]}${k + 1} ${verdict(confidenceAt(row, k))}.`));
      const meaning = (mark) => ({ " ": "It is untranslated.", "*": "Its codon is a stop.", "!": "Its codon is a frameshift." })[mark] ?? `Its codon gives ${mark}.`;
      if (row?.codons) forEachResidue(row, column, column + 1, (_, k) => parts.push(meaning(row.codons[k])));
      const values = this.tracks.filter((track) => track.values).map((track) => `${track.label.toLowerCase()} ${track.values[column].toFixed(2)}`);
      parts.push(`Column ${column + 1}: ${values.join(", ")}.`);
    }
    this.pointer.textContent = parts.join(" ");
  }

  draw() {
    const { rows, width, confidence } = this.data;
    const size = { x: this.viewer.clientWidth, y: this.viewer.clientHeight };
    Object.assign(this.letters.style, { width: `${size.x}px`, height: `${size.y}px` });
    const pen = resized(this.letters, size.x, size.y);
    const span = (scrolled, room, cell, count) => [Math.floor(scrolled / cell), Math.min(count, Math.ceil((scrolled + room) / cell))];
    const columns = span(this.viewer.scrollLeft, size.x - this.left - this.right, CELL.width, width);
    const shown = span(this.viewer.scrollTop, size.y - this.top, this.rowHeight, rows.length);
    const within = (x, y, across, down, work) => {
      pen.save();
      pen.beginPath();
      pen.rect(x, y, across, down);
      pen.clip();
      work();
      pen.restore();
    };
    const across = size.x - this.left - this.right;
    pen.font = '12px "DejaVu Sans Mono", Menlo, "Courier New", monospace';
    within(this.left, this.top, across, size.y, () => this.drawLetters(pen, shown, columns));
    within(this.left, 0, across, size.y, () => this.drawTracks(pen, columns, size.y));
    within(0, this.top, size.x, size.y, () => this.drawMargins(pen, shown, columns, Math.min(size.x - this.right, this.xOf(width))));
    for (const track of this.tracks) write(pen, track.label, this.left - 8, track.y + track.height / 2, "right");

    const least = Number(this.threshold.value);
    const kept = confidence.filter((value) => value >= least).length;
    this.kept.textContent = `--min-confidence ${least.toFixed(2)} keeps ${kept} of ${width} columns`;
    const box = { x: this.overview.clientWidth, y: this.overview.clientHeight };
    const small = Object.assign(resized(this.overview, box.x, box.y), { imageSmoothingEnabled: false, lineWidth: 2 });
    small.drawImage(this.picture, 0, 0, box.x, box.y);
    small.strokeRect((box.x * columns[0]) / width, (box.y * shown[0]) / rows.length, (box.x * (columns[1] - columns[0])) / width, (box.y * (shown[1] - shown[0])) / rows.length);
  }

  drawLetters(pen, [firstRow, endRow], [first, end]) {
    for (let index = firstRow; index < endRow; index++) {
      const row = this.data.rows[index];
      const y = this.yOf(index);
      pen.fillStyle = "#dddddd";
      pen.fillRect(this.xOf(first), y + CELL.height / 2, CELL.width * (end - first), 1);
      forEachResidue(row, first, end, (column, k) => {
        pen.fillStyle = this.colourOf(row, k);
        pen.fillRect(this.xOf(column), y, CELL.width, CELL.height);
        if (this.showsBases || row.codons[k] === " ") write(pen, row.residues[k], this.xOf(column) + CELL.width / 2, y + CELL.height / 2 + 1);
      });
      if (row.codons) this.drawCodons(pen, row, y, [first - (first % 3), end + 2]);
    }
    if (this.found?.row !== undefined) pen.strokeRect(0, this.yOf(this.found.row) + 0.5, this.xOf(end), this.rowHeight - 1);
  }

  // Lines part the codons, and frameshifts and stops get a frame.
  drawCodons(pen, row, y, [first, end]) {
    const marks = new Map();
    forEachResidue(row, first, end, (column, k) => row.codons[k] !== " " && marks.set(column - (column % 3), row.codons[k]));
    pen.save();
    Object.assign(pen, { strokeStyle: "#d55e00", lineWidth: 2 });
    for (const column of marks.keys()) Object.assign(pen, { fillStyle: "#ffffff" }).fillRect(this.xOf(column) - 1, y, 2, CELL.height);
    for (const [column, mark] of marks) {
      if ("*!".includes(mark)) pen.strokeRect(this.xOf(column), y + 1, 3 * CELL.width, CELL.height - 2);
      if (this.showsTranslation) write(pen, mark, this.xOf(column + 1.5), y + this.rowHeight - CELL.height / 2 + 1, "center", this.showsBases ? "#555" : "#222");
    }
    pen.restore();
  }

  drawTracks(pen, [first, end], bottom) {
    for (let column = first; column < end; column++) {
      const x = this.xOf(column);
      if (column === 0 || column % 10 === 9) {
        write(pen, column + 1, x + CELL.width, 8, "right", "#666");
        pen.fillRect(x + CELL.width / 2, 15, 1, 4);
      }
      for (const { values, marks, colour, y, height } of this.tracks) {
        if (marks) write(pen, marks[column], x + CELL.width / 2, y + height / 2);
        else Object.assign(pen, { fillStyle: colour }).fillRect(x + 1, y + height * (1 - values[column]), CELL.width - 2, height * values[column]);
      }
      if (this.data.confidence[column] < this.threshold.value) Object.assign(pen, { fillStyle: "#ffffffcc" }).fillRect(x, 20, CELL.width, bottom);
    }
    if (this.found?.column !== undefined) pen.strokeRect(this.xOf(this.found.column) + 0.5, 20, CELL.width - 1, bottom);
  }

  // The name and the score, and the numbers of the first and the last residue in sight.
  drawMargins(pen, [firstRow, endRow], [first, end], edge) {
    for (let index = firstRow; index < endRow; index++) {
      const row = this.data.rows[index];
      const y = this.yOf(index) + CELL.height / 2 + 1;
      write(pen, row.label.length > 32 ? row.label.slice(0, 31) + "…" : row.label, 4, y, "left", row.stranger ? "#d55e00" : "#222");
      Object.assign(pen, { fillStyle: SHADES[shadeOf(row.score)] }).fillRect(this.nameWidth, this.yOf(index) + 1, 36, CELL.height - 2);
      write(pen, row.score.toFixed(2), this.nameWidth + 18, y);
      const seen = [];
      forEachResidue(row, first, end, (_, k) => seen.push(k + 1));
      if (seen.length === 0) continue;
      write(pen, seen[0], this.left - 5, y, "right", "#666");
      write(pen, seen.at(-1), edge + 5, y, "left", "#666");
    }
  }
}

function write(pen, text, x, y, textAlign = "center", fillStyle = "#222") {
  pen.textAlign = textAlign;
  pen.fillStyle = fillStyle;
  pen.fillText(text, x, y);
}

document.querySelectorAll(".family").forEach((section) => (section.view = new FamilyView(section)));
