"use strict";
// Drives each maximal set of the page. Positions start at 1, and 0 stands for a gap.

// An alignment's columns as [i, j], in one list for each stretch between pairs of the core.
function stretchesOf(optimum, core) {
  const stretches = [[]];
  let [i, j] = [optimum.start_a, optimum.start_b];
  for (const [, length, kind] of optimum.cigar.matchAll(/(\d+)([MID])/g)) {
    for (let k = 0; k < Number(length); k++) {
      const column = [kind === "I" ? 0 : i++, kind === "D" ? 0 : j++];
      const next = core[stretches.length - 1];
      if (next && next[0] === column[0] && next[1] === column[1]) stretches.push([]);
      else stretches.at(-1).push(column);
    }
  }
  return stretches;
}

// Gives each stretch the room of its widest form, so that the core stays put.
function layOut(data, holder) {
  const widths = new Array(data.core.length + 1).fill(0);
  for (const optimum of data.optima) {
    stretchesOf(optimum, data.core).forEach((columns, k) => (widths[k] = Math.max(widths[k], columns.length)));
  }
  const addCell = (kind) => holder.appendChild(Object.assign(document.createElement("span"), { className: kind }));
  const uncertain = new Set(data.regions);
  return widths.map((width, k) => {
    const kind = uncertain.has(k === 0 ? 1 : data.core[k - 1][0] + 1) ? "open" : "";
    const cells = Array.from({ length: width }, () => addCell(kind));
    if (k < data.core.length) fillCell(data, addCell("core"), data.core[k]);
    return cells;
  });
}

// Undefined at a gap, and on a page that has no verdict.
const confidenceOf = (data, column) => column && data.confidence?.[column[0] - 1]?.[column[1]];

function fillCell(data, cell, column) {
  const confidence = confidenceOf(data, column);
  const digit = confidence === undefined ? " " : confidence >= 0.95 ? "*" : Math.round(10 * confidence);
  const text = column ? `${data.a[column[0] - 1] ?? "-"}\n${data.b[column[1] - 1] ?? "-"}` : " \n ";
  if (cell.textContent !== text) cell.textContent = text;
  cell.dataset.confidence = digit;
  cell.classList.toggle("doubtful", confidence < 0.5);
  if (column && column[0] > 0 && column[0] % 10 === 0) cell.dataset.number = column[0];
  else delete cell.dataset.number;
  cell.column = column;
}

function connect(section) {
  const data = JSON.parse(section.querySelector("script").textContent);
  const [slider, reading, holder, pointer, svg, path, marker, cursor] = [
    "input", "output", ".columns", ".pointer", "svg", ".current", ".marker", ".cursor",
  ].map((selector) => section.querySelector(selector));
  const cells = layOut(data, holder);
  const x = (j) => data.grid.x + (data.grid.width * (j - 0.5)) / data.b.length;
  const y = (i) => data.grid.y + (data.grid.height * (i - 0.5)) / data.a.length;
  let shown = null;
  let pointed = null;

  function show() {
    const pam = Number(slider.value);
    const optimum = data.optima.findLast((each) => each.from <= pam) ?? data.optima[0];
    reading.textContent = `PAM ${pam.toFixed(1)}: optimal from ${optimum.from.toFixed(1)} to ${optimum.to.toFixed(1)}`;
    const along = (pam - slider.min) / (slider.max - slider.min) || 0;
    cursor?.setAttribute("transform", `translate(${along * data.curves.width} 0)`);
    if (optimum === shown) return;
    shown = optimum;
    stretchesOf(optimum, data.core).forEach((columns, k) => cells[k].forEach((cell, c) => fillCell(data, cell, columns[c])));
    path.setAttribute("d", optimum.path);
    point(null);
  }

  function point(cell) {
    pointed?.classList.remove("pointed");
    pointed = cell?.column ? cell : null;
    marker.setAttribute("visibility", pointed ? "visible" : "hidden");
    pointer.textContent = "Point at a residue, or into the grid.";
    if (!pointed) return;
    pointed.classList.add("pointed");
    const [i, j] = pointed.column;
    const residue = (letters, position) => (position ? letters[position - 1] + position : "a gap");
    const verdict = pointed.classList.contains("open") ? "uncertain" : "the same at every distance";
    const confidence = confidenceOf(data, pointed.column);
    const chance = confidence === undefined ? "" : `; right with probability ${confidence.toFixed(2)}`;
    pointer.textContent = `${residue(data.a, i)} against ${residue(data.b, j)}: ${verdict}${chance}`;
    const across = i ? `M${data.grid.x} ${y(i)}h${data.grid.width}` : "";
    marker.setAttribute("d", across + (j ? `M${x(j)} ${data.grid.y}v${data.grid.height}` : ""));
  }

  function pointNearest(event) {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const { x: left, y: top, width, height } = data.grid;
    if (at.x < left || at.x > left + width || at.y < top || at.y > top + height) return;
    const distance = ({ column }) => (column?.[0] && column[1] ? Math.hypot(x(column[1]) - at.x, y(column[0]) - at.y) : Infinity);
    point([...holder.children].reduce((best, cell) => (best && distance(best) <= distance(cell) ? best : cell), null));
    if (pointed) holder.scrollTop += pointed.getBoundingClientRect().top - holder.getBoundingClientRect().top - holder.clientHeight / 2;
  }

  slider.addEventListener("input", show);
  holder.addEventListener("pointerover", (event) => point(event.target));
  svg.addEventListener("pointermove", pointNearest);
  show();
}

document.querySelectorAll(".maximal-set").forEach(connect);
