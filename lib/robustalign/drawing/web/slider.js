"use strict";
// Drives each maximal set of the page. Positions start at 1, and 0 stands for a gap.

// As in report/shades.hpp.
const shadeOf = (probability) => [0.5, 0.7, 0.9].filter((from) => probability >= from).length;

const addElement = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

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
  let line = null;
  const addCell = (kind) => {
    if (!line || line.children.length > 90) {
      line = addElement(holder, "div", { className: "line" });
      addElement(line, "b", { textContent: data.names.join("\n") });
    }
    return addElement(addElement(line, "div", { className: "cell" }), "span", { className: kind });
  };
  const uncertain = new Set(data.regions);
  return widths.map((width, k) => {
    const kind = uncertain.has(k === 0 ? 1 : data.core[k - 1][0] + 1) ? "open" : "";
    const cells = Array.from({ length: width }, () => addCell(kind));
    if (k < data.core.length) fillCell(data, addCell("core"), data.core[k]);
    return cells;
  });
}

// Undefined at a gap, and on a page that has no verdict.
const confidenceOf = (data, column) => (data.confidence && column?.[0] && column[1] ? (data.confidence[column[0] - 1][column[1]] ?? 0) : undefined);

function fillCell(data, cell, column) {
  const confidence = confidenceOf(data, column);
  const text = column ? `${data.a[column[0] - 1] ?? "-"}\n${data.b[column[1] - 1] ?? "-"}` : " \n ";
  if (cell.textContent !== text) cell.textContent = text;
  cell.dataset.shade = confidence === undefined ? "" : shadeOf(confidence);
  cell.classList.toggle("undecided", data.undecided.some(([i, j]) => i === column?.[0] && j === column[1]));
  ["a", "b"].forEach((side, k) => (cell.parentNode.dataset[side] = column?.[k] && column[k] % 10 === 0 ? column[k] : ""));
  cell.column = column;
}

// Of residue `position` of a (side 0) or b (side 1), the likeliest first.
function partnersText(data, side, position) {
  const found = side === 0
    ? Object.entries(data.confidence[position - 1]).map(([j, p]) => [Number(j), p])
    : data.confidence.flatMap((of_i, i) => (of_i[position] ? [[i + 1, of_i[position]]] : []));
  const [own, other] = side === 0 ? [data.a, data.b] : [data.b, data.a];
  const listed = found.filter(([, p]) => p >= 0.01).sort((x, y) => y[1] - x[1]).slice(0, 5);
  const parts = listed.map(([k, p]) => `${other[k - 1]}${k} ${p.toFixed(2)}`);
  const rest = 1 - listed.reduce((sum, [, p]) => sum + p, 0);
  if (rest >= 0.01) parts.push(`another or none ${rest.toFixed(2)}`);
  return `Partners of ${own[position - 1]}${position} of ${data.names[side]}: ${parts.join(", ")}.`;
}

function connect(section) {
  const data = JSON.parse(section.querySelector("script").textContent);
  const [slider, choice, reading, holder, pointer, svg, path, marker, cursor] = [
    "input", "select", "output", ".columns", ".pointer", ".key ~ svg", ".current", ".marker", ".cursor",
  ].map((selector) => section.querySelector(selector));
  const cells = layOut(data, holder);
  const x = (j) => data.grid.x + (data.grid.width * (j - 0.5)) / data.b.length;
  const y = (i) => data.grid.y + (data.grid.height * (i - 0.5)) / data.a.length;
  let shown = null;
  let pointed = null;

  function show() {
    const pam = Number(slider.value);
    const corner = choice?.selectedIndex ?? 0;
    const own = data.optima.filter((each) => each.corner === corner);
    const optimum = own.findLast((each) => each.from <= pam) ?? own[0];
    slider.parentNode.hidden = !data.varies[corner];
    reading.textContent = `PAM ${pam.toFixed(1)}: ${data.best} from ${optimum.from.toFixed(1)} to ${optimum.to.toFixed(1)}`;
    const along = (pam - slider.min) / (slider.max - slider.min) || 0;
    cursor?.setAttribute("transform", `translate(${along * data.curves.width} 0)`);
    if (optimum === shown) return;
    shown = optimum;
    stretchesOf(optimum, data.core).forEach((columns, k) => cells[k].forEach((cell, c) => fillCell(data, cell, columns[c])));
    path.setAttribute("d", optimum.path);
    point(null);
  }

  // `side` is the row that the pointer is over.
  function point(cell, side = 0) {
    pointed?.classList.remove("pointed");
    pointed = cell?.column ? cell : null;
    marker.setAttribute("visibility", pointed ? "visible" : "hidden");
    pointer.textContent = "Point at a residue, or into the grid.";
    if (!pointed) return;
    pointed.classList.add("pointed");
    const [i, j] = pointed.column;
    const residue = (letters, position) => (position ? letters[position - 1] + position : "a gap");
    const has = (kind) => pointed.classList.contains(kind);
    const verdict = has("undecided") ? "undecided" : has("open") ? "uncertain" : data.same;
    const confidence = confidenceOf(data, pointed.column);
    const chance = confidence === undefined ? "" : `; right with probability ${confidence.toFixed(2)}`;
    const own = pointed.column[side] ? side : 1 - side;
    const partners = data.confidence ? partnersText(data, own, pointed.column[own]) : "";
    pointer.textContent = `${residue(data.a, i)} against ${residue(data.b, j)}: ${verdict}${chance}. ${partners}`;
    const across = i ? `M${data.grid.x} ${y(i)}h${data.grid.width}` : "";
    marker.setAttribute("d", across + (j ? `M${x(j)} ${data.grid.y}v${data.grid.height}` : ""));
  }

  function pointNearest(event) {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const { x: left, y: top, width, height } = data.grid;
    if (at.x < left || at.x > left + width || at.y < top || at.y > top + height) return;
    const distance = ({ column }) => (column?.[0] && column[1] ? Math.hypot(x(column[1]) - at.x, y(column[0]) - at.y) : Infinity);
    point([...holder.querySelectorAll("span")].reduce((best, cell) => (best && distance(best) <= distance(cell) ? best : cell), null));
    if (pointed) holder.scrollTop += pointed.getBoundingClientRect().top - holder.getBoundingClientRect().top - holder.clientHeight / 2;
  }

  slider.addEventListener("input", show);
  choice?.addEventListener("change", show);
  for (const kind of ["pointerover", "pointermove"]) {
    holder.addEventListener(kind, (event) => point(event.target, event.offsetY > event.target.clientHeight / 2 ? 1 : 0));
  }
  svg.addEventListener("pointermove", pointNearest);
  show();
}

document.querySelectorAll(".maximal-set").forEach(connect);
