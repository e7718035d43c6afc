// Where on the screen each gene is, whether there is room for its name, and what is under the pointer.

const LARGEST = 1.35;
const STEPS_ASIDE = [[0, 0], [0, -0.5], [0, 0.5], [-0.8, 0], [0.8, 0], [0, -1], [0, 1], [-1.4, -0.6], [1.4, 0.6], [1.4, -0.6], [-1.4, 0.6], [0, -1.6], [0, 1.6]];
const FAR_STEPS = [2, 3, 4, 5, 6].flatMap((rows) => [[0, -rows], [0, rows], [-2 * rows, 0], [2 * rows, 0]]);

function boxScale(scale) {
  return Math.min(Math.max(scale, measures.LEAST_BOX), LARGEST);
}

function clear(spot, others, gap) {
  return others.every(
    (other) => 2 * Math.abs(spot.x - other.x) > spot.width + other.width + gap || 2 * Math.abs(spot.y - other.y) > spot.height + other.height + gap,
  );
}

// Names are given out by importance. A gene whose name has no room is a dot until the user zooms in.
function placeSpots(view) {
  const { network, data, canvas } = view;
  const scale = network.getScale();
  const size = boxScale(scale);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const dot = Math.min(Math.max(34 * scale, 5), 10);
  const spots = Object.values(network.getPositions()).map((place) => ({ ...network.canvasToDOM(place), width: dot, height: dot }));
  const inSight = view.byImportance.filter((id) => spots[id].x > -60 && spots[id].x < width + 60 && spots[id].y > -20 && spots[id].y < height + 20);
  const crowded = inSight.length > measures.NAMED_IN_FULL && scale < measures.LEAST_BOX;
  const taken = [];
  for (const id of inSight) {
    const node = data.nodes[id];
    const [home, box] = [spots[id], { width: node.width * size, height: node.height * size, named: true }];
    const steps = node.always ? [...STEPS_ASIDE, ...FAR_STEPS] : STEPS_ASIDE.slice(0, crowded ? 1 : undefined);
    const gap = crowded && !node.always ? 60 * (measures.LEAST_BOX - scale) : 8;
    const tries = steps.map(([across, down]) => ({ ...box, x: home.x + across * box.height, y: home.y + down * box.height }));
    const framed = ({ x, y }) => Math.abs(2 * x - width) < width - box.width && Math.abs(2 * y - height) < height - box.height;
    const spot = tries.find((each, step) => (!step || framed(each)) && clear(each, taken, gap)) ?? (node.always && tries[0]);
    if (spot) taken.push((spots[id] = spot));
  }
  view.spots = spots;
}

function nodeAt(view, { x, y }) {
  const over = (spot, slack) => 2 * Math.abs(spot.x - x) < spot.width + slack && 2 * Math.abs(spot.y - y) < spot.height + slack;
  const { spots, byImportance } = view;
  return byImportance.find((id) => spots[id].named && over(spots[id], 2)) ?? byImportance.find((id) => over(spots[id], 8));
}

// The two ends of a segment's line, at the sides of its boxes.
function route(view, [tail, head, , , , , aside]) {
  const [from, to] = [view.spots[tail], view.spots[head]];
  const apart = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [dx, dy] = [(to.x - from.x) / apart, (to.y - from.y) / apart];
  const reach = (spot) => 1 / Math.max(Math.abs(dx) / (spot.width / 2 + 1), Math.abs(dy) / (spot.height / 2 + 1));
  const [start, shift] = [reach(from), aside * boxScale(view.network.getScale())];
  return { x: from.x + dx * start - dy * shift, y: from.y + dy * start + dx * shift, dx, dy, length: apart - start - reach(to) };
}

function segmentAt(view, point) {
  let [nearest, least] = [undefined, 8];
  for (const segment of view.data.segments) {
    const { x, y, dx, dy, length } = route(view, segment);
    const along = (point.x - x) * dx + (point.y - y) * dy;
    const across = Math.abs((point.x - x) * dy - (point.y - y) * dx);
    if (along > 0 && along < length && across <= least) [nearest, least] = [segment, across];
  }
  return nearest;
}

function geneId(view, name) {
  return view.data.nodes.findIndex((node) => node.name === name && node.kind !== "fold");
}

function segmentTip({ nodes, strokes }, [tail, head, stroke, heads, , note]) {
  const ends = [nodes[tail], nodes[head]].map((node) => (node.kind === "fold" ? node.label : node.name));
  return `${ends.join(` ${"—→↔"[heads]} `)}: ${note || strokes[stroke].label}`;
}
