// The pan and zoom of recent views, kept so that they outlive a page switch.

const cameras = (window.ragridCameras ??= new Map());
const MOST_CAMERAS = 40;
const PHONE_WIDTH = 520;

// vis-network's own moveNode paints the whole picture again for each node.
function placeNode(view, id, x, y) {
  Object.assign(view.network.body.nodes[id], { x, y });
}

// A picture that is too wide for a phone, as one arranged at a desk is, is stretched downwards.
function setStretch(view, stretch) {
  if (stretch === view.stretch) return;
  for (const [id, { x, y }] of Object.entries(view.network.getPositions())) {
    placeNode(view, id, x, (y * stretch) / view.stretch);
  }
  view.stretch = stretch;
}

function fit(view) {
  const { clientWidth: width, clientHeight: height } = view.canvas;
  const { nodes } = view.data;
  if (!width) return;
  if (!nodes.length) return view.network.moveTo({ position: { x: 0, y: 0 }, scale: 1 });
  const places = Object.values(view.network.getPositions());
  const xs = places.map(({ x }) => x);
  const ys = places.map(({ y }) => y / view.stretch);
  const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
  // Boxes stop shrinking once their names are small, so the room they need depends on the zoom.
  let [scale, stretch, left, right] = [LARGEST, 1];
  for (let attempt = 0; attempt < 6; attempt++) {
    const size = boxScale(scale);
    const half = (id) => Math.min(nodes[id].width * size, width / 2) / 2 / scale;
    left = Math.min(...xs.map((x, id) => x - half(id)));
    right = Math.max(...xs.map((x, id) => x + half(id)));
    const across = Math.min((width - 20) / (right - left), LARGEST);
    const down = (height - 16 - 33 * size) / Math.max(bottom - top, 1);
    scale = Math.min(across, down);
    if (width < PHONE_WIDTH && scale < measures.LEAST_BOX) stretch = Math.min(down / scale, 4.5);
  }
  setStretch(view, stretch);
  view.network.moveTo({ position: { x: (left + right) / 2, y: (stretch * (top + bottom)) / 2 }, scale });
}

function setHeight({ canvas, data }) {
  const phone = canvas.clientWidth < PHONE_WIDTH && !data.small && !editor.on;
  const wanted = phone ? Math.min(23 * data.nodes.length, 0.76 * window.innerHeight) : 0;
  canvas.style.height = `${Math.round(Math.max(data.height, wanted))}px`;
}

function cameraKey(view) {
  return `${view.data.identity} ${view.canvas.clientWidth < PHONE_WIDTH}`;
}

function currentCamera({ network, stretch, canvas }) {
  return { position: network.getViewPosition(), scale: network.getScale(), stretch, width: canvas.clientWidth };
}

function rememberCamera(view, camera = currentCamera(view)) {
  cameras.delete(cameraKey(view));
  cameras.set(cameraKey(view), camera);
  if (cameras.size > MOST_CAMERAS) cameras.delete(cameras.keys().next().value);
}

function restoreCamera(view) {
  const camera = !view.data.small && cameras.get(cameraKey(view));
  if (!camera) return fit(view);
  setStretch(view, camera.stretch);
  // Some pages give the picture less room than others.
  const scale = camera.scale * Math.min(view.canvas.clientWidth / camera.width || 1, 1);
  view.network.moveTo({ position: camera.position, scale });
}

function zoom(view, factor) {
  view.network.moveTo({ scale: view.network.getScale() * factor });
  rememberCamera(view);
}

function showAll(view) {
  cameras.delete(cameraKey(view));
  fit(view);
}

// A place in the picture, as the project stores it.
function stored(view, { x, y }) {
  return [Math.round(x), Math.round(y / view.stretch)];
}
