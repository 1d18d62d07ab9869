// Lays out the sections, for the curves that the reader has chosen.
"use strict";

/** @type {Figure[]} */
const shownFigures = [];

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
  return varying.map(({ index, values }) => {
    const all = curves * values.length <= most || (varying.length === 1 && values.length <= 32);
    curves *= all ? values.length : 1;
    const { select, label } = menu(study.coordinateWords[index], ["all", ...values], all ? 0 : 1);
    const admits = (/** @type {Point} */ point) =>
      select.selectedIndex === 0 || point.labels[index] === values[select.selectedIndex - 1];
    return { label, admits };
  });
}

/** A menu of the models that predict the main measures, if there is a choice. */
function makeModelMenu() {
  const isMain = (/** @type {string} */ measure) => study.chosen.includes(measure);
  const sources = new Set(
    allPoints.flatMap((point) => readings(point, isMain).map(({ source }) => source)),
  );
  const isSimulated = sources.delete("simulation");
  const options = ["recommended", "all", ...(isSimulated ? ["none"] : []), ...sources];
  const { select, label } = menu("models", options, 0);
  select.onchange = () => (wanted.models = options[select.selectedIndex]);
  return sources.size > (isSimulated ? 0 : 1) ? [label] : [];
}

/**
 * @param {string} heading
 * @param {Figure[]} figures
 * @returns {HTMLElement[]} Nothing if there are no figures.
 */
function sectionOf(heading, figures) {
  shownFigures.push(...figures);
  const grid = element("div", { className: "figures" }, ...figures.map(({ node }) => node));
  const parts = heading ? [element("h2", {}, heading), grid] : [grid];
  return figures.length > 0 ? [element("section", {}, ...parts)] : [];
}

/** @param {Point[]} points */
function showSections(points) {
  shownFigures.splice(0).forEach(({ chart }) => chart?.destroy());
  const fill = (/** @type {string} */ id, /** @type {(Node | string)[]} */ nodes) =>
    document.getElementById(id)?.replaceChildren(...nodes);
  const curves = curveFigures(points);
  const lead = sectionOf("", curves.slice(0, 1));
  const standIn = points.length > 0 ? valuesTable(points[0]) : "No such point is done yet.";
  fill("lead", lead.length > 0 ? lead : [standIn]);
  fill("models", sectionOf("", modelFigures(points)));
  fill("charts", [
    ...sectionOf("More curves", curves.slice(1)),
    ...sectionOf("Occupancy", occupancyFigures(points)),
    ...sectionOf("Delay distributions", delayFigures(points)),
    ...sectionOf("Cost against performance", costFigures(points)),
  ]);
  shownFigures.forEach((figure) => figure.show());
}

function start() {
  Chart.defaults.font.size = 13;
  Chart.defaults.color = "#1c2430";
  const filters = makeFilters();
  const update = () =>
    showSections(allPoints.filter((point) => filters.every(({ admits }) => admits(point))));
  const bar = document.getElementById("filters");
  bar?.append(...filters.map(({ label }) => label), ...makeModelMenu());
  bar?.addEventListener("change", update);
  offerPictures();
  update();
}

start();
