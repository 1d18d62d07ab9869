// Where each model holds: a tile for each of its verdicts.
"use strict";

const verdictColours = new Map([
  ["within", "#9AD0F2"],
  ["undecided", "#D9D9D9"],
  ["outside", "#F0A65A"],
]);

/**
 * An axis of tiles.
 * @param {string} title
 * @param {string[]} labels
 */
function tileAxis(title, labels) {
  const stride = Math.ceil(labels.length / 32);
  const places = labels.map((_, value) => ({ value })).filter(({ value }) => value % stride === 0);
  return axis(title, {
    min: -0.5,
    max: labels.length - 0.5,
    grid: { display: false },
    afterBuildTicks: (/** @type {{ticks: object[]}} */ scale) => (scale.ticks = places),
    ticks: { callback: (/** @type {number} */ place) => shortened(labels[place], 26) },
  });
}

/**
 * Numbers the distinct texts in order of appearance.
 * @param {string[]} texts
 */
function placesOf(texts) {
  return new Map([...new Set(texts)].map((text, place) => [text, place]));
}

/** @param {Reading} reading */
function tileText({ error, status, verdict }) {
  if (error !== null) {
    return signedPercent(error);
  }
  return status === "saturated" ? "sat." : verdict;
}

/**
 * The row of a tile. It names the model only where the title and the column do not.
 * @param {Point} point
 * @param {Reading} reading
 */
function rowOf(point, { source }) {
  const curve = study.axis ? point.curve : point.category;
  const areSeveral = wanted.models === "all" || study.ownModels.length > 0;
  const namesModel = !curve || (areSeveral && Boolean(study.axis || point.series));
  return namesModel ? [lineOf(source), curve].filter(Boolean).join(" on ") : curve;
}

/**
 * @param {Point[]} points
 * @param {string} measure
 * @returns {Drawing}
 */
function drawModelMap(points, measure) {
  const judged = [...curvesOf(points).values()].flat().flatMap((point) =>
    shownReadings(point, measure)
      .filter(({ verdict }) => verdict)
      .map((reading) => ({
        point,
        reading,
        column: study.axis ? String(point.x) : point.series || lineOf(reading.source),
        row: rowOf(point, reading),
      })),
  );
  const columns = placesOf(
    [...judged].sort((a, b) => a.point.x - b.point.x).map(({ column }) => column),
  );
  const rows = placesOf(judged.map(({ row }) => row));
  const datasets = [...verdictColours].map(([verdict, colour]) => ({
    keys: [verdict],
    borderColor: colour,
    backgroundColor: colour,
    pointRadius: 0,
    data: judged
      .filter(({ reading }) => reading.verdict === verdict)
      .map(({ point, reading, column, row }) => ({
        x: columns.get(column) ?? 0,
        y: rows.get(row) ?? 0,
        text: tileText(reading),
        hover: `${pointName(point)}: ${reading.source}\n${describe(reading)}`,
      })),
  }));
  const names = { recommended: "the recommended model", all: "all models" };
  const whose = new Map(Object.entries(names)).get(wanted.models) ?? wanted.models;
  return {
    title: `Error in ${inWords(measure)} of ${whose}`,
    legend: [...verdictColours].map(([text, colour]) => ({ text, colour, shape: "rect" })),
    note:
      "A model is within or outside the tolerance if its error's whole interval is. " +
      "Where it saturates (sat.), it is within if the simulation does too.",
    height: 130 + Math.min(28 * rows.size, 700),
    wide: columns.size > 8,
    datasets,
    x: tileAxis(axisTitle(), [...columns.keys()]),
    y: { ...tileAxis("", [...rows.keys()]), reverse: true },
    tiles: [columns.size, rows.size],
    table: [readingColumns, ...judged.map(({ point, reading }) => readingCells(point, reading))],
  };
}

/** @param {Point[]} points */
function modelFigures(points) {
  const isJudged = (/** @type {string} */ measure) =>
    points.some((point) => shownReadings(point, measure).some(({ verdict }) => verdict));
  const options = points.length > 1 ? study.measures.map(({ name }) => name).filter(isJudged) : [];
  const words = options.map(inWords);
  const main = study.chosen.filter((measure) => options.includes(measure));
  return main
    .slice(0, 2)
    .map(
      (measure) =>
        new Figure([{ name: "measure", options: words, chosen: options.indexOf(measure) }], (at) =>
          drawModelMap(points, options[at]),
        ),
    );
}
