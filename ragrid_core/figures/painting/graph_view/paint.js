// Paints a drawing in the screen's own pixels. svg.py paints the same one into a file.

function setStroke(context, stroke, scale) {
  context.strokeStyle = context.fillStyle = stroke.colour;
  context.globalAlpha = stroke.opacity;
  context.lineWidth = (stroke.width * scale) / (stroke.double ? 2 : 1);
  context.setLineDash(stroke.dashes.map((dash) => dash * Math.max(scale, measures.LEAST_LINE)));
}

function paintLine(context, stroke, scale, { x, y, dx, dy, length }) {
  const { HALF_WAVE, WAVE_HEIGHT } = measures;
  const pattern = Math.max(scale, measures.LEAST_LINE);
  const gap = (stroke.width * scale) / 2 + 0.6;
  context.beginPath();
  for (const aside of stroke.double ? [-gap, gap] : [0]) {
    const point = (along, across) => [x + dx * along - dy * (aside + across), y + dy * along + dx * (aside + across)];
    context.moveTo(...point(0, 0));
    if (!stroke.wavy) context.lineTo(...point(length, 0));
    const halves = stroke.wavy ? Math.max(2, Math.ceil(length / (HALF_WAVE * pattern))) : 0;
    for (let half = 0; half < halves; half++) {
      const crest = point(((half + 0.5) * length) / halves, (half % 2 ? -2 : 2) * WAVE_HEIGHT * pattern);
      context.quadraticCurveTo(...crest, ...point(((half + 1) * length) / halves, 0));
    }
  }
  context.stroke();
  if (!stroke.bead) return;
  const radius = (measures.BEAD + stroke.width / 2) * pattern;
  context.beginPath();
  context.arc(x + dx * radius, y + dy * radius, radius, 0, 2 * Math.PI);
  context.fill();
}

function paintHead(context, x, y, dx, dy) {
  context.beginPath();
  context.moveTo(x, y);
  context.lineTo(x - dx - 0.42 * dy, y - dy + 0.42 * dx);
  context.lineTo(x - dx + 0.42 * dy, y - dy - 0.42 * dx);
  context.fill();
}

function paintSegments(context, view) {
  const { segments, strokes, weight } = view.data;
  const scale = Math.min(Math.max(view.network.getScale(), measures.LEAST_LINE), LARGEST) * weight;
  const { clientWidth, clientHeight } = view.canvas;
  const outside = (a, b, most) => Math.max(a, b) < 0 || Math.min(a, b) > most;
  let current;
  context.save();
  for (const segment of segments) {
    const [, , index, heads] = segment;
    const line = route(view, segment);
    const { x, y, dx, dy, length } = line;
    const [endX, endY, stroke] = [x + dx * length, y + dy * length, strokes[index]];
    if (length < 1 || outside(x, endX, clientWidth) || outside(y, endY, clientHeight)) continue;
    if (index !== current) setStroke(context, stroke, scale);
    current = index;
    const head = (measures.HEAD[0] + measures.HEAD[1] * stroke.width) * Math.max(scale, measures.LEAST_LINE);
    if (heads) paintHead(context, endX, endY, dx * head, dy * head);
    if (heads > 1) paintHead(context, x, y, -dx * head, -dy * head);
    const skipped = heads > 1 ? 0.9 * head : 0;
    Object.assign(line, { x: x + dx * skipped, y: y + dy * skipped, length: Math.max(length - 0.9 * head * heads, 0) });
    paintLine(context, stroke, scale, line);
  }
  context.restore();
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
  for (const segment of data.segments.filter((each) => each[4])) {
    const [{ x, y, dx, dy, length }, label] = [route(view, segment), segment[4]];
    const box = { width: context.measureText(label).width + 6, height: 1.2 * text, named: true };
    const tries = measures.LABEL_PLACES.map((along) => ({ ...box, x: x + dx * along * length, y: y + dy * along * length }));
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
