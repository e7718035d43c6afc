// What each line and fill means.

function swatch(key) {
  const canvas = Object.assign(element("canvas", "swatch"), { width: 64, height: 32 });
  const context = canvas.getContext("2d");
  context.scale(2, 2);
  if (key.border) {
    paintBox(context, key, { x: 20, y: 8, width: 20, height: 12, named: true });
  } else {
    setStroke(context, key, 1);
    paintLine(context, key, 1, lineFrom({ x: 0, y: 8 }, { x: 32, y: 8 }));
  }
  return canvas;
}

function showLegend({ legend, data }) {
  const keys = data.legend.map((key) => {
    const entry = element("span", "key", key.label);
    entry.prepend(swatch(key));
    return entry;
  });
  legend.replaceChildren(...keys, element("span", "caption", data.caption));
}
