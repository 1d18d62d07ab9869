// Runs before a report's own scripts. Once they are done it uses each figure as a reader would, and
// replaces the page with what it saw.
"use strict";

const seen = { errors: [], figures: [] };
addEventListener("error", (event) => seen.errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => seen.errors.push(event.blockedURI));

async function download(figure, kind) {
  let link;
  let blob;
  HTMLAnchorElement.prototype.click = function () {
    link = this;
  };
  URL.createObjectURL = (given) => (blob = given);
  [...figure.querySelectorAll("button")].find((button) => button.textContent === kind).click();
  return kind === "CSV" ? blob.text() : link.href.slice(0, 22);
}

function hover(chart) {
  const datasetIndex = chart.data.datasets.findIndex(({ data }) => data.length > 0);
  chart.tooltip.setActiveElements([{ datasetIndex, index: 0 }], { x: 0, y: 0 });
  return chart.tooltip.body.flatMap(({ lines }) => lines).join("\n");
}

function colours(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((red, place) => place % 4 === 0 && Math.abs(red - data[place + 2]) > 40)
    .length;
}

function tryOptions(select) {
  const first = select.selectedIndex;
  for (const index of [0, select.length - 1, first]) {
    select.selectedIndex = index;
    select.dispatchEvent(new Event("change", { bubbles: true }));
  }
}

async function inspect(figure) {
  figure.querySelectorAll("select").forEach(tryOptions);
  const canvas = figure.querySelector("canvas");
  const chart = Chart.getChart(canvas);
  return {
    marks: chart.data.datasets.flatMap(({ data }) => data).length,
    legend: chart.legend.legendItems.map(({ text }) => text),
    lowest: chart.scales.y.min,
    title: figure.querySelector("strong").textContent,
    colouredPixels: colours(canvas),
    hover: hover(chart),
    csv: await download(figure, "CSV"),
    png: await download(figure, "PNG"),
  };
}

async function inspectWithAllModels() {
  const select = document.querySelector("select[name=models]");
  if (!select || !document.querySelector("figure")) {
    return null;
  }
  select.value = "all";
  select.dispatchEvent(new Event("change", { bubbles: true }));
  return inspect(document.querySelector("figure"));
}

addEventListener("load", async () => {
  try {
    seen.pictures = [...document.querySelectorAll(".picture")].map(({ hidden }) => !hidden);
    document.querySelectorAll("#filters select").forEach(tryOptions);
    seen.figures = await Promise.all([...document.querySelectorAll("figure")].map(inspect));
    seen.withAllModels = await inspectWithAllModels();
  } catch (error) {
    seen.errors.push(error.stack);
  }
  seen.title = document.querySelector("h1").textContent;
  seen.answer = [...document.querySelectorAll("#answer p")].map(({ textContent }) => textContent);
  seen.scoreboard = document.getElementById("scoreboard")?.textContent ?? "";
  seen.findings = document.getElementById("findings").textContent;
  seen.scenario = document.getElementById("scenario").textContent;
  seen.injected = document.querySelectorAll("img, b").length;
  document.body.replaceChildren(`SEEN ${encodeURIComponent(JSON.stringify(seen))} END`);
});
