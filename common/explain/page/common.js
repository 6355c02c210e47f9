// The explanation, and what every part of the page draws with.

const explanation = JSON.parse(document.getElementById("explanation").textContent);
const { view, secrets, words, landings } = explanation;
const { rows, cols, cells } = view.grid;
const byId = (id) => document.getElementById(id);
const topicOf = (at) => view.shared[view.steps[at].topic];
const chapterOf = (at) => view.chapters[topicOf(at).chapter];
const failsAt = (at) => !view.accepted && at === view.steps.length - 1;

// Text only ever enters the page through textContent.
function add(parent, tag, attributes = {}, text = "") {
  const inPicture = tag === "svg" || parent instanceof SVGElement;
  const element = inPicture
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function addNote(list, term, text) {
  const note = add(list, "div");
  add(note, "dt", {}, term);
  return add(note, "dd", {}, text);
}

// The grid is drawn SIZE units to a cell.
const SIZE = 40;
const cornerOf = (cell) => [(cell % cols) * SIZE, Math.floor(cell / cols) * SIZE];
const centreOf = (cell) => cornerOf(cell).map((length) => length + SIZE / 2);
const hueOf = (index) => (index * 137.5) % 360;

function addSquare(parent, cell, kind) {
  const [x, y] = cornerOf(cell);
  return add(parent, "rect", { x, y, width: SIZE, height: SIZE, class: kind });
}

function addCellText(parent, cell, kind, text) {
  const [x, y] = centreOf(cell);
  return add(parent, "text", { x, y, class: kind }, text);
}
