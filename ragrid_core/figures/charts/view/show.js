// Shows the data from plotting.py. Users' text only ever goes into textContent or to Plotly, escaped.

function saveChartFile(href, name) {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

// Dark on white and with its title, whatever the page's theme.
async function saveChartImage(frame, format) {
  const { heading, traces, layout, file } = structuredClone(frame.chart);
  const figure = {
    data: traces,
    layout: {
      ...layout,
      title: { text: heading, x: 0.02, y: 0.96 },
      font: { ...layout.font, size: 15 },
      margin: { l: 80, r: 30, t: 100, b: 70 },
      paper_bgcolor: "#ffffff",
    },
  };
  const size = { width: 960, height: 540, scale: format === "png" ? 8 / 3 : 1 };
  saveChartFile(await (await frame.library()).toImage(figure, { format, ...size }), `${file}.${format}`);
}

function chartFrame(host, library, lazy) {
  const part = (tag, className, parent) => parent.appendChild(Object.assign(document.createElement(tag), { className }));
  const frame = part("div", "ragrid-chart", host);
  const bar = part("div", "bar", frame);
  Object.assign(frame, { library, heading: part("span", "heading", bar), plot: part("div", "plot", frame) });
  frame.plot.setAttribute("role", "img");
  const saves = {
    PNG: () => saveChartImage(frame, "png"),
    SVG: () => saveChartImage(frame, "svg"),
    CSV: () => saveChartFile(`data:text/csv;charset=utf-8,${encodeURIComponent(frame.chart.csv)}`, `${frame.chart.file}.csv`),
  };
  for (const [kind, onclick] of Object.entries(saves)) {
    const button = Object.assign(part("button", "", bar), { textContent: kind, onclick, title: `Save this chart as ${kind}` });
    button.setAttribute("aria-label", button.title);
  }
  frame.inView = !lazy;
  const noteView = (entries) => {
    frame.inView = entries.at(-1).isIntersecting;
    drawChartSoon(frame);
  };
  if (lazy) new IntersectionObserver(noteView).observe(frame.plot);
  new ResizeObserver(() => drawChartSoon(frame)).observe(frame.plot);
  return frame;
}

// Plotly holds up the browser, so it waits until the answer and the graph have been painted. Of a
// quick run of changes, only the last is drawn.
function drawChartSoon(frame) {
  if (frame.waiting || !frame.inView) return;
  frame.waiting = true;
  const draw = async () => {
    const plotly = await frame.library();
    frame.waiting = false;
    const width = frame.plot.clientWidth;
    const wanted = JSON.stringify([width, frame.chart]);
    if (!width || wanted === frame.drawn) return;
    frame.drawn = wanted;
    const { traces, layout } = structuredClone(frame.chart);
    plotly.react(frame.plot, traces, { ...layout, width }, { displayModeBar: false });
  };
  const whenIdle = window.requestIdleCallback ?? ((action) => setTimeout(action));
  requestAnimationFrame(() => whenIdle(draw, { timeout: 500 }));
}

// `library` gives Plotly, or a promise of it. A `lazy` chart waits until it is scrolled into view.
function showChart(host, chart, library, lazy) {
  const frame = host.querySelector(".ragrid-chart") ?? chartFrame(host, library, lazy);
  frame.chart = chart;
  frame.heading.textContent = chart.title;
  frame.plot.setAttribute("aria-label", `${chart.title}. Its figures can be saved as CSV.`);
  frame.plot.style.height = `${chart.layout.height}px`;
  drawChartSoon(frame);
}
