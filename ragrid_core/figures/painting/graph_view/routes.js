// The course of each line on the screen: straight, or bowed round the names in its way.

function lineFrom(start, end, bow = 0) {
  const length = Math.hypot(end.x - start.x, end.y - start.y) || 1e-6;
  return { x: start.x, y: start.y, dx: (end.x - start.x) / length, dy: (end.y - start.y) / length, length, bow };
}

function pointOn({ x, y, dx, dy, length, bow }, share, aside = 0) {
  const across = aside + 4 * bow * share * (1 - share);
  return { x: x + dx * share * length - dy * across, y: y + dy * share * length + dx * across };
}

// How far along a line a point is, as a share, and how far to the side of it.
function against({ x, y, dx, dy, length }, point) {
  return [((point.x - x) * dx + (point.y - y) * dy) / length, (point.y - y) * dx - (point.x - x) * dy];
}

function bowRound(line, boxes) {
  const near = boxes
    .map((box) => [...against(line, box), (Math.abs(line.dy) * box.width + Math.abs(line.dx) * box.height) / 2 + 5])
    .filter(([share]) => share > 0 && share < 1);
  const hidden = (bow) => near.filter(([share, aside, reach]) => Math.abs(aside - 4 * bow * share * (1 - share)) < reach).length;
  const bows = measures.BOWS.filter((bow) => 1.6 * Math.abs(bow) < line.length);
  const counts = bows.map(hidden);
  return bows[counts.indexOf(Math.min(...counts))];
}

// From the side of one box to the side of the other.
function route(from, to, aside, boxes) {
  const whole = lineFrom(from, to);
  const bow = boxes.length && bowRound(whole, boxes.filter((box) => box !== from && box !== to));
  const pull = pointOn(whole, 0.5, 2 * bow);
  const [start, end] = [from, to].map((box) => {
    const { dx, dy } = lineFrom(box, pull);
    const reach = 1 / Math.max(Math.abs(dx) / (box.width / 2 + 1), Math.abs(dy) / (box.height / 2 + 1));
    return { x: box.x + dx * reach - whole.dy * aside, y: box.y + dy * reach + whole.dx * aside };
  });
  const line = lineFrom(start, end);
  if (line.dx * whole.dx + line.dy * whole.dy <= 0) line.length = 0;
  else if (bow) line.bow = against(line, pointOn(whole, 0.5, bow + aside))[1];
  return line;
}

function placeRoutes(view) {
  const { spots, data } = view;
  const boxes = data.segments.length > measures.MOST_BOWED ? [] : spots.filter((spot) => spot.named);
  const size = boxScale(view.network.getScale());
  view.routes = data.segments.map(([tail, head, , , , , aside]) => route(spots[tail], spots[head], aside * size, boxes));
}

function segmentAt(view, point) {
  let [nearest, least] = [undefined, 8];
  view.routes.forEach((line, index) => {
    const [share, aside] = against(line, point);
    const off = Math.abs(aside - 4 * line.bow * share * (1 - share));
    if (share > 0 && share < 1 && off <= least) [nearest, least] = [view.data.segments[index], off];
  });
  return nearest;
}
