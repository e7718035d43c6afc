// Paints a drawing in the screen's own pixels. svg.py paints the same one into a file.

const DIMMED = 0.12;
const DIMS_FROM = 40;

function setStroke(context, stroke, scale, opacity = stroke.opacity) {
  context.strokeStyle = context.fillStyle = stroke.colour;
  context.globalAlpha = opacity;
  context.lineWidth = (stroke.width * scale) / (stroke.double ? 2 : 1);
  context.setLineDash(stroke.dashes.map((dash) => dash * Math.max(scale, measures.LEAST_LINE)));
}

function paintLine(context, stroke, scale, line) {
  const pattern = Math.max(scale, measures.LEAST_LINE);
  const gap = (stroke.width * scale) / 2 + 0.6;
  const arcs = stroke.wavy ? Math.max(2, Math.ceil(line.length / (measures.HALF_WAVE * pattern))) : 1;
  const swing = stroke.wavy ? 2 * measures.WAVE_HEIGHT * pattern : line.bow;
  context.beginPath();
  for (const aside of stroke.double ? [-gap, gap] : [0]) {
    const start = pointOn(line, 0, aside);
    context.moveTo(start.x, start.y);
    for (let arc = 0; arc < arcs; arc++) {
      const pull = pointOn(line, (arc + 0.5) / arcs, aside + (arc % 2 ? -swing : swing));
      const end = pointOn(line, (arc + 1) / arcs, aside);
      if (swing) context.quadraticCurveTo(pull.x, pull.y, end.x, end.y);
      else context.lineTo(end.x, end.y);
    }
  }
  context.stroke();
  if (!stroke.bead) return;
  const radius = (measures.BEAD + stroke.width / 2) * pattern;
  const bead = pointOn(line, measures.BEAD_PLACE);
  context.beginPath();
  context.arc(bead.x, bead.y, radius, 0, 2 * Math.PI);
  context.fill();
}

// Returns where the line should stop, so that it does not blunt the tip.
function paintHead(context, tip, from, length) {
  const back = lineFrom(tip, from);
  const [dx, dy] = [back.dx * length, back.dy * length];
  context.beginPath();
  context.moveTo(tip.x, tip.y);
  context.lineTo(tip.x + dx - 0.42 * dy, tip.y + dy + 0.42 * dx);
  context.lineTo(tip.x + dx + 0.42 * dy, tip.y + dy - 0.42 * dx);
  context.fill();
  return { x: tip.x + 0.9 * dx, y: tip.y + 0.9 * dy };
}

function paintSegment(context, stroke, scale, line, heads) {
  const head = Math.min((measures.HEAD[0] + measures.HEAD[1] * stroke.width) * Math.max(scale, measures.LEAST_HEAD), line.length / heads);
  const pull = pointOn(line, 0.5, line.bow);
  const [start, end] = [0, 1].map((share) => (heads + share > 1 ? paintHead(context, pointOn(line, share), pull, head) : pointOn(line, share)));
  paintLine(context, stroke, scale, lineFrom(start, end, line.bow * (1 - (2 * head * heads) / line.length)));
}

// In a tangle, the lines of the gene that is pointed at stand out from the rest.
function paintSegments(context, view) {
  const { segments, strokes, weights } = view.data;
  const zoom = Math.min(Math.max(view.network.getScale(), measures.LEAST_LINE), LARGEST);
  const { clientWidth, clientHeight } = view.canvas;
  const outside = (a, b, most) => Math.max(a, b) < -60 || Math.min(a, b) > most + 60;
  const gene = traced(view);
  context.save();
  for (const own of gene === undefined ? [false] : [false, true]) {
    let current;
    segments.forEach(([tail, head, index, heads], place) => {
      const [line, stroke] = [view.routes[place], strokes[index]];
      if (own !== (tail === gene || head === gene) || line.length < 1) return;
      const end = pointOn(line, 1);
      if (outside(line.x, end.x, clientWidth) || outside(line.y, end.y, clientHeight)) return;
      const weight = own ? 1 : weights[index];
      const opacity = stroke.opacity * Math.min(weight / measures.PALE_BELOW, 1) * (own || gene === undefined ? 1 : DIMMED);
      if (index !== current) setStroke(context, stroke, zoom * Math.max(weight, measures.LEAST_WEIGHT), opacity);
      current = index;
      paintSegment(context, stroke, zoom * Math.max(weight, measures.LEAST_WEIGHT), line, heads);
    });
  }
  context.restore();
}

function traced({ data, hovered, cursor }) {
  return data.segments.length > DIMS_FROM ? (hovered ?? cursor) : undefined;
}

function outline(context, { x, y, width, height }, round, colour, thickness, grown = 0) {
  context.beginPath();
  context.roundRect(x - width / 2 - grown, y - height / 2 - grown, width + 2 * grown, height + 2 * grown, height / (round ? 2 : 5) + grown);
  context.strokeStyle = colour;
  context.lineWidth = thickness;
  context.stroke();
}

function paintBox(context, fill, spot) {
  const round = fill.pill || !spot.named;
  if (fill.halo) outline(context, spot, round, fill.halo, spot.height / 2);
  outline(context, spot, round, fill.border, 2 * Math.max(spot.height / (fill.bold ? 14 : 36), 0.8));
  context.fillStyle = fill.colour;
  context.fill();
}

function paintText(context, text, size, { x, y, width }) {
  context.font = `${size}px ${measures.FONT}`;
  context.fillStyle = measures.INK;
  context.fillText(text, x, y + 0.35 * size, width);
}

// Each slides along its edge to a free spot, or is left to the tooltip.
function paintEdgeLabels(context, view, size) {
  const { data, spots } = view;
  const taken = [...spots];
  const text = Math.max(measures.SMALL_TEXT * size, 11);
  context.font = `${text}px ${measures.FONT}`;
  for (const [place, [, , , , label]] of data.segments.entries()) {
    if (!label) continue;
    const box = { width: context.measureText(label).width + 6, height: 1.2 * text, named: true };
    const tries = measures.LABEL_PLACES.map((along) => ({ ...box, ...pointOn(view.routes[place], along) }));
    const spot = tries.find((each) => clear(each, taken, 14));
    if (!spot) continue;
    taken.push(spot);
    paintBox(context, { colour: "#ffffff", border: "transparent" }, spot);
    paintText(context, label, text, spot);
  }
}

function paint(context, view) {
  const { data } = view;
  const size = boxScale(view.network.getScale());
  const sharpness = context.canvas.width / view.canvas.clientWidth;
  context.setTransform(sharpness, 0, 0, sharpness, 0, 0);
  context.textAlign = "center";
  placeSpots(view);
  paintSegments(context, view);
  const { spots } = view;
  spots.forEach((spot, id) => spot.named || paintBox(context, data.fills[data.nodes[id].fill], spot));
  paintEdgeLabels(context, view, size);
  for (const id of view.byImportance.filter((each) => spots[each].named).reverse()) {
    const node = data.nodes[id];
    paintBox(context, data.fills[node.fill], spots[id]);
    paintText(context, node.label, node.size * size, spots[id]);
  }
  const ink = getComputedStyle(view.frame).color;
  const ring = (id, thickness, grown) => spots[id] && outline(context, spots[id], false, ink, thickness, grown);
  if (editing(view)) editor.chosen.forEach((name) => ring(geneId(view, name), 2.5, 4));
  context.setLineDash([4, 3]);
  ring(view.cursor, 1.5, 8);
}
