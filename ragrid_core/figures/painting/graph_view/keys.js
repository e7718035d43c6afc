// The keyboard's way round a picture.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE = 20;

function moveCursor(view, [dx, dy]) {
  const { spots, cursor, network, canvas } = view;
  const from = spots[cursor];
  let [next, least] = [from ? cursor : view.byImportance[0], Infinity];
  for (const [id, { x, y }] of from ? spots.entries() : []) {
    const along = (x - from.x) * dx + (y - from.y) * dy;
    const cost = along + 2 * Math.abs((x - from.x) * dy - (y - from.y) * dx);
    if (along > 0 && cost < least) [next, least] = [id, cost];
  }
  if (next === undefined) return;
  const { x, y } = spots[(view.cursor = next)];
  if (x < 10 || y < 10 || x > canvas.clientWidth - 10 || y > canvas.clientHeight - 10) {
    network.moveTo({ position: network.getPosition(next) });
    rememberCamera(view);
  }
  network.redraw();
  showTip(view, view.spots[next], view.data.nodes[next].tip);
}

function nudge(view, [dx, dy]) {
  if (!movable(view, view.cursor)) return;
  const { x, y } = view.network.getPosition(view.cursor);
  view.network.moveNode(view.cursor, x + dx * NUDGE, y + dy * NUDGE);
  moved(view, view.cursor);
}

function actionOfKey(view, { key, shiftKey, ctrlKey, metaKey, altKey }) {
  if (ctrlKey || metaKey || altKey) return editing(view) && key === "z" && (() => undo(view));
  if (ARROWS[key]) return () => (shiftKey ? nudge : moveCursor)(view, ARROWS[key]);
  const press = () => view.cursor !== undefined && pressNode(view, view.cursor);
  const always = {
    "+": () => zoom(view, 1.4),
    "=": () => zoom(view, 1.4),
    "-": () => zoom(view, 1 / 1.4),
    0: () => showAll(view),
    Enter: press,
    " ": press,
  };
  return always[key] ?? (editing(view) && editingKeys(view)[key.toLowerCase()]);
}

function listenToKeys(view) {
  view.surface.addEventListener("keydown", (event) => {
    const action = actionOfKey(view, event);
    if (!action) return;
    // Streamlit has shortcuts of its own, such as R for a rerun.
    event.stopPropagation();
    event.preventDefault();
    action();
  });
  view.surface.addEventListener("blur", () => {
    showTip(view);
    if (view.cursor === undefined) return;
    view.cursor = undefined;
    view.network.redraw();
  });
}

// One Tab stop for a row of buttons. The arrow keys move along it.
function asToolbar(row, name) {
  row.setAttribute("role", "toolbar");
  row.setAttribute("aria-label", name);
  [...row.children].forEach((each, index) => { each.tabIndex = index ? -1 : 0; });
  row.onkeydown = (event) => {
    const buttons = [...row.children];
    const step = ARROWS[event.key]?.[0];
    if (step) buttons.at((buttons.indexOf(event.target) + step) % buttons.length).focus();
  };
}
