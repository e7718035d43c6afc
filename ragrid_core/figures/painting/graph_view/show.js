// Shows the data from browser.py. Users' text only ever goes into textContent or onto a canvas.

function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

// Streamlit keeps only the newest message, so each carries all that have had no answer yet.
function tell(view, event) {
  window.ragridEvent = Math.max(Date.now(), (window.ragridEvent ?? 0) + 1);
  view.unsent.push({ ...event, id: window.ragridEvent });
  view.send([...view.unsent]);
}

// The server lays a picture out upright for a phone.
function reportScreen(view) {
  const tall = window.innerWidth < PHONE_WIDTH;
  const known = view.unsent.findLast((event) => event.do === "screen") ?? view.data;
  if (known.tall === !tall) tell(view, { do: "screen", tall });
}

function toolbar(view, data) {
  const tidy = () => {
    cameras.delete(cameraKey(view));
    view.refit = true;
    tell(view, { do: "tidy" });
  };
  const svg = ["SVG", "Save as SVG, for a paper", () => askToSave(view, saveSvg)];
  const actions = [
    data.editable && ["Edit", "Edit the network", () => toggleEditing(view)],
    ["+", "Zoom in", () => zoom(view, 1.4)],
    ["−", "Zoom out", () => zoom(view, 1 / 1.4)],
    ["Fit", "Fit the whole graph in view", () => showAll(view)],
    data.dragged && ["Tidy", "Tidy: forget where genes were dragged to", tidy],
    svg,
    ["PNG", "Save image as PNG, sized for a slide", () => askToSave(view, saveSlide)],
  ];
  const buttons = (data.small ? [svg] : actions.filter(Boolean)).map(([text, name, action]) => {
    const button = Object.assign(element("button", "", text), { onclick: action, title: name });
    button.setAttribute("aria-label", name);
    return button;
  });
  view.editButton = data.editable ? buttons[0] : undefined;
  view.tools.replaceChildren(...buttons);
  asToolbar(view.tools, "Picture");
}

function createView(host, data) {
  const view = { unsent: [], saves: [], spots: [], routes: [], byImportance: [], stretch: 1, data: { ...data, nodes: [], segments: [], identity: "" } };
  const parts = { frame: "ragrid-graph", bar: "bar", title: "title", tools: "buttons", stage: "stage", canvas: "canvas", tip: "vis-tooltip", editBar: "editing", legend: "legend" };
  for (const [part, className] of Object.entries(parts)) view[part] = element("div", className);
  view.frame.classList.toggle("small", Boolean(data.small));
  view.tip.hidden = true;
  for (const part of [view.tip, view.editBar]) part.setAttribute("aria-live", "polite");
  view.bar.append(view.title, view.tools);
  view.stage.append(view.canvas, view.tip);
  view.frame.append(view.bar, view.stage, view.editBar, view.legend);
  view.frame.view = view;
  host.append(view.frame);
  setHeight({ canvas: view.canvas, data });
  createNetwork(view, data);
  listenToKeys(view);
  let size = `${view.canvas.clientWidth} ${view.canvas.clientHeight}`;
  new ResizeObserver(() => {
    const before = size;
    size = `${view.canvas.clientWidth} ${view.canvas.clientHeight}`;
    if (size === before || !view.frame.isConnected) return;
    reportScreen(view);
    view.network.setSize("100%", "100%");
    restoreCamera(view);
    view.network.redraw();
  }).observe(view.canvas);
  return view;
}

// Paints once, on the next frame, however much has changed.
function repaint({ network }) {
  network.body.emitter.emit("_requestRedraw");
}

function placeNodes(view, before) {
  const { data } = view;
  const place = ({ x, y }) => ({ x, y: y * view.stretch });
  view.building = true;
  if (data.identity === before.identity) {
    data.nodes.forEach(({ x, y }, id) => {
      if (x !== before.nodes[id].x || y !== before.nodes[id].y) placeNode(view, id, x, y * view.stretch);
    });
  } else {
    view.nodes.clear();
    view.nodes.add(data.nodes.map((node, id) => ({ id, ...place(node) })));
    const cursor = geneId(view, before.nodes[view.cursor]?.name);
    view.cursor = cursor < 0 ? undefined : cursor;
    showTip(view);
  }
  view.hovered = undefined;
  if (data.identity !== before.identity || view.refit) restoreCamera(view);
  view.refit &&= data.dragged;
  view.building = false;
  placeSpots(view);
  repaint(view);
}

// `send` takes a list of events to the server. Without it the picture can only be looked at.
function showGraph(host, data, send) {
  const view = host.querySelector(".ragrid-graph")?.view ?? createView(host, data);
  const before = view.data;
  Object.assign(view, { data, send, unsent: view.unsent.filter(({ id }) => id > data.answered) });
  const { nodes } = data;
  view.byImportance = [...nodes.keys()].sort((a, b) => nodes[b].always - nodes[a].always || nodes[b].rank - nodes[a].rank);
  setHeight(view);
  view.canvas.style.opacity = data.faded ? 0.18 : 1;
  view.title.textContent = data.title;
  if (!before.identity || before.editable !== data.editable || before.dragged !== data.dragged) toolbar(view, data);
  if (data.editable) {
    if (editor.subject !== data.subject) Object.assign(editor, { subject: data.subject, on: false, chosen: [] });
    if (!nodes.length && data.identity !== before.identity) {
      editor.on = true;
      view.surface.focus({ preventScroll: true });
    }
    if (!view.unsent.length && editor.chosen.some((name) => geneId(view, name) < 0)) editor.chosen = [];
    holdStill(view);
  }
  showEditor(view);
  showLegend(view);
  placeNodes(view, before);
  finishSaving(view);
  reportScreen(view);
  view.printed = [nodes.map(({ kind, label }) => `${kind} ${label}`)];
  const described = data.legend.map((key) => key.label).join(", ");
  view.surface.setAttribute("aria-label", `Graph. ${data.title}. ${described}. ${data.small ? "" : "Arrow keys go from gene to gene."}`);
}
