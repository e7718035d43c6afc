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
  const dot = Math.min(Math.max(28 * scale, 3.5), 10);
  const spots = Object.values(network.getPositions()).map((place) => ({ ...network.canvasToDOM(place), width: dot, height: dot }));
  const inSight = view.byImportance.filter((id) => spots[id].x > -60 && spots[id].x < width + 60 && spots[id].y > -20 && spots[id].y < height + 20);
  const crowded = inSight.length > measures.NAMED_IN_FULL && scale < measures.LEAST_BOX;
  const taken = [];
  for (const id of inSight) {
    const node = data.nodes[id];
    // In a crowd, a count means nothing unless its hub is named.
    if (crowded && node.kind === "fold" && !spots[geneId(view, node.name)].named) continue;
    const box = { width: node.width * size, height: node.height * size, named: true };
    // A name that has grown since the picture was fitted, as a new target's does, is kept in frame.
    const beyond = Math.min(spots[id].x - box.width / 2 - 2, 0) + Math.max(spots[id].x + box.width / 2 + 2 - width, 0);
    const home = { x: spots[id].x - Math.min(Math.max(beyond, -box.height), box.height), y: spots[id].y };
    const steps = node.always ? [...STEPS_ASIDE, ...FAR_STEPS] : STEPS_ASIDE.slice(0, inSight.length > measures.NAMED_AS_ROOM_ALLOWS ? 1 : crowded ? 5 : undefined);
    const gap = 8 + (crowded && !node.always ? Math.min(inSight.length / 12, 80) * (measures.LEAST_BOX - scale) : 0);
    const tries = steps.map(([across, down]) => ({ ...box, x: home.x + across * box.height, y: home.y + down * box.height }));
    const framed = ({ x, y }) => Math.abs(2 * x - width) < width - box.width && Math.abs(2 * y - height) < height - box.height;
    // While there are few enough dots to tell apart, a lesser name does not cover one.
    const dots = crowded && !node.always && inSight.length <= measures.NAMED_AS_ROOM_ALLOWS ? inSight.filter((each) => each !== id).map((each) => spots[each]) : [];
    const spot = tries.find((each, step) => (!step || framed(each)) && clear(each, taken, gap) && clear(each, dots, 4)) ?? (node.always && tries[0]);
    if (spot) taken.push((spots[id] = spot));
  }
  view.spots = spots;
  placeRoutes(view);
}

function nodeAt(view, { x, y }) {
  const over = (spot, slack) => 2 * Math.abs(spot.x - x) < spot.width + slack && 2 * Math.abs(spot.y - y) < spot.height + slack;
  const { spots, byImportance } = view;
  return byImportance.find((id) => spots[id].named && over(spots[id], 2)) ?? byImportance.find((id) => over(spots[id], 8));
}

function geneId(view, name) {
  return view.data.nodes.findIndex((node) => node.name === name && node.kind !== "fold");
}

function segmentTip({ nodes, strokes }, [tail, head, stroke, heads, , note]) {
  const ends = [nodes[tail], nodes[head]].map((node) => (node.kind === "fold" ? node.label : node.name));
  return `${ends.join(` ${"—→↔"[heads]} `)}: ${note || strokes[stroke].label}`;
}
