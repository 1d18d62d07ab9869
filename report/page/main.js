// Lays out the sections, for the curves that the reader has chosen.
"use strict";

/** @type {Figure[]} */
let shownFigures = [];

/**
 * A menu for each coordinate but the axis. At first they leave no more curves than colours.
 */
function makeFilters() {
  const varying = study.coordinates
    .map((name, index) => ({
      name,
      index,
      values: [...new Set(allPoints.map(({ labels }) => labels[index]))],
    }))
    .filter(({ name, values }) => name !== study.axis && values.length > 1);
  const most = study.axis ? palette.length : 32;
  let curves = 1;
  return varying.map(({ name, index, values }) => {
    const all = curves * values.length <= most || (varying.length === 1 && values.length <= 32);
    curves *= all ? values.length : 1;
    const { select, label } = menu(name, ["all", ...values], all ? 0 : 1);
    const admits = (/** @type {Point} */ point) =>
      select.selectedIndex === 0 || point.labels[index] === values[select.selectedIndex - 1];
    return { label, admits };
  });
}

/** @param {Point[]} points */
function showSections(points) {
  shownFigures.forEach(({ chart }) => chart?.destroy());
  const sections = Object.entries({
    Curves: curveFigures,
    "Where each model holds": modelFigures,
    Occupancy: occupancyFigures,
    "Delay distributions": delayFigures,
    "Cost against performance": costFigures,
  })
    .map(([heading, figuresOf]) => ({
      heading,
      figures: points.length > 0 ? figuresOf(points) : [],
    }))
    .filter(({ figures }) => figures.length > 0);
  const nodes = sections.map(({ heading, figures }) =>
    element(
      "section",
      {},
      element("h2", {}, heading),
      element("div", { className: "figures" }, ...figures.map(({ node }) => node)),
    ),
  );
  document
    .getElementById("charts")
    ?.replaceChildren(...(nodes.length > 0 ? nodes : ["No such point is done yet."]));
  shownFigures = sections.flatMap(({ figures }) => figures);
  shownFigures.forEach((figure) => figure.show());
}

function start() {
  Chart.defaults.font.size = 13;
  Chart.defaults.color = "#1c2430";
  const filters = makeFilters();
  const update = () =>
    showSections(allPoints.filter((point) => filters.every(({ admits }) => admits(point))));
  const bar = document.getElementById("filters");
  bar?.append(...filters.map(({ label }) => label));
  bar?.addEventListener("change", update);
  update();
}

start();
