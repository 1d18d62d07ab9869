// The page holds a picture of the network for each curve. This shows one at a time.
"use strict";

function offerPictures() {
  const pictures = [...document.querySelectorAll("div")].filter((node) => node.matches(".picture"));
  const titles = pictures.map((picture) => picture.querySelector("title")?.textContent ?? "");
  const prefix = `${document.querySelector("h1")?.textContent} (`;
  const names = titles.map((title) =>
    title.startsWith(prefix) ? title.slice(prefix.length, -1) : title,
  );
  const { select, label } = menu("point", names, 0);
  const show = () => pictures.forEach((node, at) => (node.hidden = at !== select.selectedIndex));
  select.onchange = show;
  show();
  const address = () => {
    const svg = new XMLSerializer().serializeToString(pictures[select.selectedIndex].children[0]);
    return URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  };
  const button = downloadButton(() => titles[select.selectedIndex], "svg", address);
  pictures[0]?.before(element("div", {}, pictures.length > 1 ? label : "", button));
}
