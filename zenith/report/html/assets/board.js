// Boards: positions with marked cells, and maps of weights.

const CELL = 20;
const LONGEST_FIGURE = 5; // A weight of more characters is narrowed to fit its cell.
const NAMED_COLOURS = {
  black: "#20242b", white: "#ffffff", red: "#d1495b", yellow: "#f2c14e", blue: "#2f6fb5", green: "#3d8b5f",
};
const ROLE_COLOURS = ["#20242b", "#ffffff", "#d1495b", "#f2c14e", "#2f6fb5", "#3d8b5f"];
const LIGHT_COLOURS = ["#ffffff", "#f2c14e"];

const places = run.board.cells.flatMap((row, y) => row.map((name, x) => ({ name, x, y })));
const pieces = new Map(run.board.pieces.map((piece) => [piece.symbol, piece]));

function grid(description, cell, labelled = false) {
  const [across, down] = [Math.max(...run.board.cells.map((row) => row.length)), run.board.cells.length];
  const hasLabels = labelled && run.board.columns.length > 0;
  const longest = Math.max(...run.board.rows.map((label) => label.length));
  const [side, head] = hasLabels ? [5 + 4 * longest, 11] : [1, 1];
  const box = [-side, -head, across * CELL + side + 1, down * CELL + head + 1];
  const cells = places.map((place, i) =>
    svg("g", { transform: `translate(${place.x * CELL} ${place.y * CELL})` }, cell(i, place)),
  );
  const size = { viewBox: box.join(" "), width: box[2] * 2.5, height: box[3] * 2.5 };
  const attributes = { ...size, class: "board", role: "img", "aria-label": description };
  return svg("svg", attributes, cells, hasLabels && gridLabels());
}

const gridLabels = () => [
  run.board.columns.map((text, x) => svg("text", { class: "label", x: (x + 0.5) * CELL, y: -5 }, text)),
  run.board.rows.map((text, y) => svg("text", { class: "label row", x: -3, y: (y + 0.5) * CELL }, text)),
];

const square = (attributes, title) =>
  svg("rect", { width: CELL, height: CELL, ...attributes }, svg("title", {}, title));

// A role that is named for a colour gets it, and needs no letter if it has only one kind of piece.
function piece(symbol) {
  const { role } = pieces.get(symbol) ?? {};
  const centre = CELL / 2;
  const letter = (fill) => svg("text", { class: "letter", x: centre, y: centre, fill }, symbol);
  if (symbol === "-") return null;
  if (!role) return letter("#20242b");
  const isNamed = Object.hasOwn(NAMED_COLOURS, role);
  const fill = isNamed ? NAMED_COLOURS[role] : ROLE_COLOURS[run.roles.indexOf(role) % ROLE_COLOURS.length];
  const isPlain = isNamed && run.board.pieces.filter((each) => each.role === role).length === 1;
  return [
    svg("circle", { class: "piece", cx: centre, cy: centre, r: 0.36 * CELL, fill }),
    !isPlain && letter(LIGHT_COLOURS.includes(fill) ? "#20242b" : "#ffffff"),
  ];
}

function position({ cells, facts }, marks, labelled) {
  const marked = marks.map((i) => places[i].name).join(" ");
  const cell = (i, { name }) => [
    square({ class: marks.includes(i) ? "cell marked" : "cell" }, name),
    piece(cells[i]),
  ];
  const description = `A position${marked && `, with these cells marked: ${marked}`}`;
  const listed = facts.slice(0, 12).join(", ") + (facts.length > 12 ? ", …" : "");
  const letters = run.board.pieces.filter((each) => !each.role && cells.includes(each.symbol));
  const legend = letters.map((each) => `${each.symbol} is ${each.meaning}`).join(", ");
  return [
    places.length > 0 && grid(description, cell, labelled),
    (labelled || places.length === 0) && listed && html("code", { class: "facts" }, listed),
    labelled && legend && html("code", { class: "facts" }, legend),
  ];
}

function tint(weight, largest) {
  const [hue, strength] = [weight < 0 ? "--against" : "--for", Math.abs(weight) / (largest || 1)];
  return `color-mix(in oklab, var(${hue}) ${percent(strength ** 0.8, 0)}, white)`;
}

const largestOf = (weights) => Math.max(...weights.flat(Infinity).map(Math.abs));

function weightMap(weights, largest, labelled) {
  function cell(i, { name }) {
    const weight = weights[i];
    if (weight === null) return square({ class: "cell idle" }, `${name}: never counted`);
    const tile = square({ class: "tile" }, `${name}: ${signed(weight, 4)}`);
    tile.style.fill = tint(weight, largest);
    const kind = Math.abs(weight) > 0.6 * largest ? "figure reversed" : "figure";
    const text = signed(weight, 2).replace(/^.0\.00$/, "0").replace(/^(.)0\./, "$1.");
    const fitted = text.length > LONGEST_FIGURE ? { textLength: CELL - 2, lengthAdjust: "spacingAndGlyphs" } : {};
    return [tile, labelled && svg("text", { class: kind, x: CELL / 2, y: CELL / 2, ...fitted }, text)];
  }
  return grid("A map of weights by cell", cell, labelled);
}

function tableCells(table, contents = null) {
  function cell(i, { name }) {
    const at = table.places.indexOf(i);
    const kind = at < 0 ? "cell idle" : contents ? "cell" : "cell marked";
    return [square({ class: kind }, name), at >= 0 && contents && piece(contents[at])];
  }
  return grid(`The cells of ${table.name}`, cell);
}
