// The mouse and the finger. vis-network pans, zooms and drags. Its own painting is too slow for
// thousands of edges, and shrinks names with the zoom, so paint.js does that.

function showTip(view, point, text) {
  const { tip, canvas } = view;
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(point.x + 12, canvas.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${point.y + (point.y > canvas.clientHeight / 2 ? -20 - tip.offsetHeight : 20)}px`;
}

function hover(view, id) {
  const before = traced(view);
  view.hovered = id;
  if (traced(view) !== before) repaint(view);
}

function explain(view, point) {
  const id = nodeAt(view, point);
  const node = view.data.nodes[id];
  hover(view, id);
  const segment = !node && segmentAt(view, point);
  showTip(view, point, node ? node.tip : segment && segmentTip(view.data, segment));
}

function movable(view, id) {
  const node = view.data.nodes[id];
  return Boolean(view.send && node && node.kind !== "fold");
}

function moved(view, id) {
  rememberCamera(view);
  tell(view, { do: "move", name: view.data.nodes[id].name, at: stored(view, view.network.getPosition(id)) });
}

function pressNode(view, id) {
  const { name, kind } = view.data.nodes[id];
  if (kind === "fold") return view.send && tell(view, { do: "unfold", name });
  if (editing(view)) pickGene(view, name);
  else if (view.data.clickable) tell(view, { do: "click", name });
}

function clicked(view, point) {
  const id = nodeAt(view, point);
  // A finger cannot hover, so a tap shows the tooltip.
  if (!editing(view)) explain(view, point);
  if (id !== undefined) return pressNode(view, id);
  if (!editing(view)) return;
  const ends = segmentAt(view, point)?.slice(0, 2);
  if (!ends) askName(view, point);
  else if (ends.every((end) => movable(view, end))) choose(view, ...ends.map((end) => view.data.nodes[end].name));
}

function createNetwork(view, { small }) {
  const options = {
    physics: false,
    autoResize: false,
    layout: { improvedLayout: false },
    nodes: { shape: "custom", ctxRenderer: () => ({ drawNode() {}, nodeDimensions: { width: 1, height: 1 } }) },
    interaction: { selectable: false, dragNodes: !small, dragView: !small, zoomView: !small },
  };
  view.nodes = new window.ragridVis.DataSet();
  const network = (view.network = new window.ragridVis.Network(view.canvas, { nodes: view.nodes }, options));
  network.selectionHandler.getNodeAt = (point) => {
    const id = nodeAt(view, point);
    return movable(view, id) ? network.body.nodes[id] : undefined;
  };
  network.on("afterDrawing", (context) => view.building || paint(context, view));
  network.on("click", ({ pointer }) => clicked(view, pointer.DOM));
  network.on("zoom", () => rememberCamera(view));
  network.on("dragStart", () => showTip(view));
  network.on("dragEnd", ({ nodes: [id] }) => {
    network.unselectAll();
    if (id === undefined) rememberCamera(view);
    else moved(view, id);
  });
  view.surface = view.canvas.firstChild;
  view.surface.setAttribute("role", small ? "img" : "application");
  view.surface.tabIndex = small ? -1 : 0;
  view.surface.addEventListener("mousemove", (event) => event.buttons || explain(view, { x: event.offsetX, y: event.offsetY }));
  view.surface.addEventListener("mouseleave", () => {
    showTip(view);
    hover(view);
  });
}
