// Downloads. The SVG comes from the server when it is asked for, and the PNG is made from the SVG.

const SLIDE = { width: 2560, height: 1440 };

function download(blob, name) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function saveSvg(blob) {
  download(blob, "graph.svg");
}

async function saveSlide(blob) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(blob) });
  await image.decode();
  const slide = Object.assign(element("canvas"), SLIDE);
  const context = slide.getContext("2d");
  const scale = Math.min(slide.width / image.width, slide.height / image.height);
  const [width, height] = [image.width * scale, image.height * scale];
  context.fillStyle = "#ffffff";
  context.fillRect(0, 0, slide.width, slide.height);
  context.drawImage(image, (slide.width - width) / 2, (slide.height - height) / 2, width, height);
  URL.revokeObjectURL(image.src);
  slide.toBlob((png) => download(png, "graph.png"));
}

function askToSave(view, save) {
  view.saves.push(save);
  if (view.send) tell(view, { do: "svg" });
  else finishSaving(view);
}

function finishSaving(view) {
  if (!view.data.svg) return;
  for (const save of view.saves.splice(0)) save(new Blob([view.data.svg], { type: "image/svg+xml" }));
}
