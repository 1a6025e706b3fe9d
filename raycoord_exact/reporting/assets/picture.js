"use strict";
// Draws a scene as SVG. Where things go was decided in geometry/; lengths here are in points.

const data = JSON.parse(document.getElementById("data").textContent);
const SIDE = data.panel.points;
const SCALE = SIDE / data.panel.units;
const [ABOVE, BELOW, RIGHT, LETTER] = [24, 38, 16, 5.6];

// Children that are strings become text nodes, so no name is ever read as markup.
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function spotsOf(style, path) {
  const at = (x, y) => [x * SCALE, SIDE - y * SCALE];
  if (style.kind !== "dots") {
    return Array.from({ length: path.length / 2 }, (_, k) => at(path[2 * k], path[2 * k + 1]));
  }
  const [x, y, farX, farY, count] = path;
  const shares = Array.from({ length: count }, (_, k) => k / Math.max(1, count - 1));
  return shares.map((share) => at(x + share * (farX - x), y + share * (farY - y)));
}

function markerOutline({ radius, outline }, [x, y]) {
  if (outline.length) return `M${outline.map(([u, v]) => [x + u * radius, y - v * radius]).join("L")}Z`;
  const half = `a${radius},${radius} 0 1 0`;
  return `M${x - radius},${y}${half} ${2 * radius},0${half} ${-2 * radius},0`;
}

function shape(style, paths) {
  const isMarked = style.kind === "marker" || style.kind === "dots";
  const parts = isMarked
    ? paths.flat().map((spot) => markerOutline(style, spot))
    : paths.map((spots) => `M${spots.join("L")}`);
  return svg("path", {
    d: parts.join(""),
    fill: style.fill,
    stroke: style.colour,
    "stroke-width": style.width,
    "stroke-dasharray": style.dashes.join(" ") || "none",
    "stroke-linejoin": "round",
  });
}

function text(kind, content, x, y, angle = 0) {
  return svg("text", { class: kind, transform: `translate(${x} ${y}) rotate(${-angle})` }, content);
}

function drawMark([name, paths]) {
  const style = data.styles[name];
  const node = shape(style, paths.map((path) => spotsOf(style, path)));
  node.dataset.style = name;
  return node;
}

function drawLabel([name, content, x, y, angle]) {
  const node = text("label", content, x * SCALE, SIDE - y * SCALE, angle);
  node.style.fill = data.styles[name].colour;
  return node;
}

function drawPanel([title, [xName, xTicks], [yName, yTicks], marks, labels]) {
  const left = 26 + LETTER * Math.max(0, ...yTicks.map(([, content]) => content.length));
  const [width, height] = [left + SIDE + RIGHT, ABOVE + SIDE + BELOW];
  const notches = [
    ...xTicks.map(([x]) => `M${x * SCALE},${SIDE}v3`),
    ...yTicks.map(([y]) => `M0,${SIDE - y * SCALE}h-3`),
  ];
  return svg(
    "svg",
    { viewBox: `${-left} ${-ABOVE} ${width} ${height}`, style: `--width: ${width}px`, role: "img", "aria-label": title },
    svg("svg", { width: SIDE, height: SIDE }, ...marks.map(drawMark), ...labels.map(drawLabel)),
    svg("path", { d: `M0,0H${SIDE}V${SIDE}H0Z${notches.join("")}`, fill: "none", stroke: "#b3bcc6", "stroke-width": 0.8 }),
    text("title", title, 0, -10),
    ...xTicks.map(([x, content]) => text("tick", content, x * SCALE, SIDE + 11)),
    ...yTicks.map(([y, content]) => text("tick left", content, -6, SIDE - y * SCALE)),
    text("name", xName, SIDE / 2, SIDE + 27),
    text("name", yName, 8 - left, SIDE / 2, 90),
  );
}

function drawLegendEntry([name, meaning]) {
  const style = data.styles[name];
  const samples = { line: [[0, 8], [22, 8]], area: [[2, 3], [20, 3], [20, 13], [2, 13]] };
  const small = { ...style, radius: Math.min(style.radius, data.panel.legendRadius) };
  const sample = shape(small, [samples[style.kind] ?? [[11, 8]]]);
  return html("span", {}, svg("svg", { width: 22, height: 16 }, sample), meaning);
}

function drawScene([panels, legend]) {
  return html(
    "figure",
    {},
    html("div", { class: "panels" }, ...panels.map(drawPanel)),
    html("figcaption", {}, ...legend.map(drawLegendEntry)),
  );
}
