// Editing on the canvas. Each edit is sent to the server, which answers with the new picture.

// Kept outside the element, which Streamlit makes anew when the page around it changes.
const editor = (window.ragridEditor ??= { on: false, chosen: [] });

function editing(view) {
  return Boolean(view.data.editable && editor.on);
}

function choose(view, ...names) {
  editor.chosen = names;
  showEditor(view);
  view.network.redraw();
}

function edit(view, event) {
  // The answer is another view, which must open just where this one stands.
  editor.held = { camera: currentCamera(view), top: view.frame.getBoundingClientRect().top };
  tell(view, event);
}

function undo(view) {
  edit(view, { do: "undo" });
}

function linked(view, one, other) {
  const ids = [geneId(view, one), geneId(view, other)];
  return view.data.segments.some(([tail, head]) => ids.includes(tail) && ids.includes(head));
}

function pickGene(view, name) {
  const [first, second] = editor.chosen;
  if (first === undefined || second !== undefined) return choose(view, name);
  if (first === name) return choose(view);
  if (!linked(view, first, name)) edit(view, { do: "undirect", ends: [first, name] });
  choose(view, first, name);
}

function setLink(view, how, reversed) {
  if (editor.chosen.length === 2) edit(view, { do: how, ends: reversed ? [...editor.chosen].reverse() : editor.chosen });
}

function removeChosen(view) {
  const pointedAt = movable(view, view.cursor) ? view.data.nodes[view.cursor].name : undefined;
  const [name = pointedAt, other] = editor.chosen;
  if (other !== undefined) setLink(view, "remove");
  else if (name !== undefined) edit(view, { do: "drop", name });
  choose(view);
}

function freeSpot(view) {
  const { clientWidth: width, clientHeight: height } = view.canvas;
  const tries = Array.from({ length: 200 }, (_, turn) => {
    const [out, angle] = [Math.sqrt(turn / 200) * 0.42, turn * 2.4];
    return { x: width * (0.5 + out * Math.cos(angle)), y: height * (0.5 + out * Math.sin(angle)), width: 60, height: 30 };
  });
  return [150, 60, 10].map((gap) => tries.find((spot) => clear(spot, view.spots, gap))).find(Boolean) ?? tries[0];
}

function unusedName(view) {
  for (let count = 0; ; count++) {
    const name = String.fromCharCode(65 + (count % 26)) + (Math.floor(count / 26) || "");
    if (geneId(view, name) < 0 && !view.unsent.some((event) => event.name === name)) return name;
  }
}

// A new name adds a gene here. The name of a gene that is there already picks that one.
function askName(view, spot = freeSpot(view)) {
  const field = Object.assign(element("input", "name"), { value: unusedName(view), maxLength: 200, autocapitalize: "off" });
  field.setAttribute("aria-label", "Name of the gene");
  field.style.left = `${Math.min(Math.max(spot.x, 60), view.canvas.clientWidth - 60)}px`;
  field.style.top = `${spot.y}px`;
  const close = (name) => {
    field.onblur = null;
    field.remove();
    if (!name) return;
    if (geneId(view, name) >= 0) return pickGene(view, name);
    edit(view, { do: "add", name, at: stored(view, view.network.DOMtoCanvas(spot)) });
    choose(view);
  };
  let typed = false;
  field.oninput = () => { typed = true; };
  field.onblur = () => close(typed && field.value.trim());
  field.onkeydown = (event) => {
    event.stopPropagation();
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    close(event.key === "Enter" && field.value.trim());
    view.surface.focus({ preventScroll: true });
  };
  view.stage.append(field);
  field.focus({ preventScroll: true });
  field.select();
}

function editingKeys(view) {
  return {
    n: () => askName(view),
    d: () => setLink(view, "direct"),
    r: () => setLink(view, "direct", true),
    u: () => setLink(view, "undirect"),
    delete: () => removeChosen(view),
    backspace: () => removeChosen(view),
    escape: () => choose(view),
  };
}

function editorChoices(view) {
  const [first, second] = editor.chosen;
  if (first === undefined) return ["Click an empty spot to add a gene, two genes to link them, or a link to change it.", []];
  if (second === undefined) return [`Click another gene to link it to ${first}.`, [[`Remove ${first}`, "delete"]]];
  const choices = [[`${first} → ${second}`, "d"], [`${second} → ${first}`, "r"], ["No direction", "u"], ["Remove link", "delete"]];
  return ["Say which is the cause, or click a gene to start another link.", choices];
}

function showEditor(view) {
  view.editBar.hidden = !editing(view);
  view.editButton?.setAttribute("aria-pressed", editing(view));
  if (!editing(view)) return;
  const [hint, choices] = editorChoices(view);
  const keys = editingKeys(view);
  const keyed = ([text, key]) => [text, key[0].toUpperCase() + key.slice(1), keys[key]];
  const actions = [keyed(["Add gene", "n"]), ...choices.map(keyed), ["Undo", "Ctrl+Z", () => undo(view)]];
  const words = JSON.stringify([actions, hint, view.data.notice]);
  if (words === view.editWords) return;
  view.editWords = words;
  const row = element("div", "buttons");
  for (const [text, key, action] of actions) {
    const pressed = () => {
      view.surface.focus({ preventScroll: true });
      action();
    };
    row.append(Object.assign(element("button", "", text), { onclick: pressed, title: `Key: ${key}` }));
  }
  asToolbar(row, "Editing");
  view.editBar.replaceChildren(row, element("span", "hint", view.data.notice || hint));
}

function toggleEditing(view) {
  editor.on = !editor.on;
  choose(view);
  if (editor.on) view.surface.focus({ preventScroll: true });
}

function scroller(node) {
  const parent = node.parentElement ?? node.getRootNode().host;
  const scrolls = parent && parent.scrollHeight > parent.clientHeight && /auto|scroll/.test(getComputedStyle(parent).overflowY);
  return !parent || scrolls ? parent : scroller(parent);
}

// Called with the answer to an edit, before the view is built.
function holdStill(view) {
  const { held } = editor;
  if (!held) return;
  rememberCamera(view, held.camera);
  if (!view.unsent.length) editor.held = undefined;
  requestAnimationFrame(() => {
    scroller(view.frame)?.scrollBy(0, view.frame.getBoundingClientRect().top - held.top);
    if (document.activeElement === document.body) view.surface.focus({ preventScroll: true });
  });
}
