// The left panel: the grid, and what the prover knows about it.

const story = JSON.parse(document.getElementById("story").textContent);
const { view, secrets } = story;
const byId = (id) => document.getElementById(id);
const topicOf = (at) => view.shared[view.steps[at].topic];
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

const board = (() => {
  const { rows, cols, cells, puzzle } = view.grid;
  const SIZE = 40,
    MARGIN = 20,
    FIRST_FLOOD = 1,
    OVERLAP = -2;
  const ARROWS = { down: "↓", right: "→", up: "↑", left: "←", twice: "↻" };
  const picture = byId("board");
  const corner = (cell) => [(cell % cols) * SIZE, Math.floor(cell / cols) * SIZE];
  const centre = (cell) => corner(cell).map((length) => length + SIZE / 2);
  const hueOf = (label) => (label * 137.5) % 360;
  const hasFirstFlood = secrets?.paints.some(([, value]) => value === FIRST_FLOOD);
  const showsValues = hasFirstFlood && rows * cols <= 400;
  const squares = [],
    values = [];
  let drawn = [],
    walls,
    marks;

  function layPatterns() {
    const tile = (id, d) => {
      const pattern = add(picture, "pattern", {
        id,
        width: 10,
        height: 10,
        patternUnits: "userSpaceOnUse",
      });
      add(pattern, "rect", { width: 10, height: 10 });
      add(pattern, "path", { d });
    };
    tile("waves", "M0 5q2.5 -4 5 0t5 0");
    tile("crosses", "M0 0l10 10M10 0L0 10");
  }

  function layCell(given, cell) {
    const [x, y] = corner(cell),
      middle = { x: x + SIZE / 2, y: y + SIZE / 2 };
    squares.push(add(picture, "rect", { x, y, width: SIZE, height: SIZE, "data-cell": cell }));
    if (showsValues) values.push(add(picture, "text", { x: x + 31, y: y + 32, class: "value" }));
    if (given === "required")
      add(picture, "circle", { cx: middle.x, cy: middle.y, r: 6, class: "clue" });
    if (!puzzle || given === 0) return;
    const text = add(
      picture,
      "text",
      { ...middle, class: given > 99 ? "clue long" : "clue" },
      given,
    );
    const chapter = view.chapters.findIndex((c) => c.cell === cell);
    if (chapter >= 0) text.dataset.chapter = squares[cell].dataset.chapter = chapter;
  }

  function layLegend() {
    const entry = (text, tag, attributes, content) => {
      const item = add(byId("legend"), "li");
      add(
        add(item, "svg", { viewBox: "0 0 20 20", "aria-hidden": true }),
        tag,
        attributes,
        content,
      );
      item.append(text);
    };
    const square = (text, kind) =>
      entry(text, "rect", { x: 2, y: 2, width: 16, height: 16, class: kind });
    const connected = view.protocol === "connected";
    if (puzzle) entry("this clue", "circle", { cx: 10, cy: 10, r: 8, class: "current" });
    if (cells.includes("required"))
      entry("required", "circle", { cx: 10, cy: 10, r: 5, class: "clue" });
    if (cells.includes("blocked")) square("blocked", "cell blocked");
    if (view.shared.some((topic) => topic.point >= 0)) square("being checked", "pointed");
    if (hasFirstFlood) square(connected ? "the sea" : "first flood", "cell first");
    if (hasFirstFlood && !connected) square("second flood", "cell labelled");
    if (showsValues) entry("a cell's card", "text", { x: 10, y: 10, class: "value" }, 1);
    if (secrets?.paints.some(([, value]) => value === OVERLAP)) square("overlap", "cell overlap");
  }

  function lay() {
    // A tiny grid is centred in a larger frame, so that its cells are not enormous.
    const [width, height] = [cols, rows].map((count) => Math.max(count, 4) * SIZE + 2 * MARGIN);
    picture.setAttribute("viewBox", [
      (cols * SIZE - width) / 2,
      (rows * SIZE - height) / 2,
      width,
      height,
    ]);
    byId("prover").classList.toggle("wide", Math.max(rows, cols) > 10);
    if (!secrets) byId("prover-heading").textContent = "What everyone knows";
    layPatterns();
    for (let row = 0; row < rows; row++)
      add(picture, "text", { x: -10, y: (row + 0.5) * SIZE, class: "ruler" }, row + 1);
    for (let col = 0; col < cols; col++)
      add(picture, "text", { x: (col + 0.5) * SIZE, y: -10, class: "ruler" }, col + 1);
    cells.forEach(layCell);
    walls = add(picture, "path", { class: "walls" });
    marks = add(picture, "g");
    layLegend();
  }

  function drawCell(value, cell) {
    const kind =
      cells[cell] === "blocked"
        ? "blocked"
        : value === OVERLAP
          ? "overlap"
          : value === FIRST_FLOOD
            ? "first"
            : value > 0
              ? "labelled"
              : "";
    squares[cell].setAttribute("class", `cell ${kind}`);
    squares[cell].style.setProperty("--hue", hueOf(value));
    if (showsValues) values[cell].textContent = value > 0 ? value : "";
  }

  function drawPaint(count) {
    const painted = cells.map(() => 0);
    for (const [cell, value] of secrets?.paints.slice(0, count) ?? []) painted[cell] = value;
    let path = `M0 0h${cols * SIZE}v${rows * SIZE}H0z`;
    painted.forEach((value, cell) => {
      const [x, y] = corner(cell);
      if (value !== drawn[cell]) drawCell(value, cell);
      if (x > 0 && value !== painted[cell - 1]) path += `M${x} ${y}v${SIZE}`;
      if (y > 0 && value !== painted[cell - cols]) path += `M${x} ${y}h${SIZE}`;
    });
    walls.setAttribute("d", path);
    drawn = painted;
  }

  // A dummy is marked in the margin.
  function frame(row, col, kind) {
    const extent = (at, count) =>
      at < 0
        ? [3 - MARGIN, MARGIN - 6]
        : at < count
          ? [at * SIZE + 1, SIZE - 2]
          : [at * SIZE + 3, MARGIN - 6];
    const [x, width] = extent(col, cols),
      [y, height] = extent(row, rows);
    add(marks, "rect", { x, y, width, height, rx: 4, class: kind });
  }

  function drawPicks(picks, wrong) {
    picks.forEach(([row, col], i) =>
      frame(row, col, wrong && i === picks.length - 1 ? "pick wrong" : "pick"),
    );
    if (picks.length < 2) return;
    const [[row, col], [toRow, toCol]] = picks;
    const x = ((col + toCol + 1) * SIZE) / 2,
      y = ((row + toRow + 1) * SIZE) / 2;
    const angle = (Math.atan2(toRow - row, toCol - col) * 180) / Math.PI;
    add(marks, "path", {
      d: "M-6 -9L9 0L-6 9z",
      class: "flow",
      transform: `translate(${x} ${y}) rotate(${angle})`,
    });
  }

  function drawNumber([name, value, direction]) {
    if (!direction) return addNote(byId("facts"), name[0].toUpperCase() + name.slice(1), value);
    const counter = addNote(byId("facts"), `Direction ${name} = ${value}`, "");
    for (let j = 0; j < 3; j++)
      add(counter, "span", { class: j === value ? "mini one" : "mini" }, j === value ? 1 : 0);
    counter.append(`${ARROWS[direction]}\u00a0${direction}`);
  }

  function draw(at) {
    const [proverShift, paintCount, picks, numbers] = secrets?.steps[at] ?? [0, 0, [], []];
    const { chapter, point } = topicOf(at),
      clue = view.chapters[chapter].cell;
    drawPaint(paintCount);
    byId("legend").style.setProperty("--hue", hueOf(Math.max(chapter, 1) + 1));
    marks.replaceChildren();
    if (clue >= 0)
      add(marks, "circle", { cx: centre(clue)[0], cy: centre(clue)[1], r: 12.5, class: "current" });
    if (point >= 0) frame(Math.floor(point / cols), point % cols, "pointed");
    drawPicks(picks, failsAt(at));

    byId("facts").replaceChildren();
    numbers.forEach(drawNumber);
    const pick = picks.at(-1);
    if (pick) addNote(byId("facts"), "Picked", `row ${pick[0] + 1}, col ${pick[1] + 1}`);
    if (secrets && view.steps[at].cut) addNote(byId("facts"), "Its secret shift", proverShift);
    picture.setAttribute(
      "aria-label",
      `The ${rows} by ${cols} grid` +
        (secrets ? `, with ${drawn.filter(Boolean).length} cells covered` : ""),
    );
  }

  lay();
  return { draw };
})();
