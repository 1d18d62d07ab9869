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
    ticks: { callback: (/** @type {number} */ place) => labels[place] },
  });
}

/**
 * Numbers the distinct texts in order of appearance.
 * @param {string[]} texts
 */
function placesOf(texts) {
  return new Map([...new Set(texts)].map((text, place) => [text, place]));
}

/**
 * @param {Point[]} points
 * @param {string} measure
 * @returns {Drawing}
 */
function drawModelMap(points, measure) {
  const judged = [...curvesOf(points).values()].flat().flatMap((point) =>
    readingsOf(point, measure)
      .filter(({ verdict }) => verdict)
      .map((reading) => ({
        point,
        reading,
        column: study.axis ? String(point.x) : pointName(point),
        row: [reading.source, study.axis && point.curve].filter(Boolean).join(" on "),
      })),
  );
  const columns = placesOf(
    [...judged].sort((a, b) => a.point.x - b.point.x).map(({ column }) => column),
  );
  const rows = placesOf(judged.map(({ row }) => row));
  const datasets = [...verdictColours].map(([verdict, colour]) => ({
    label: verdict,
    borderColor: colour,
    backgroundColor: colour,
    pointRadius: 0,
    data: judged
      .filter(({ reading }) => reading.verdict === verdict)
      .map(({ point, reading, column, row }) => ({
        x: columns.get(column) ?? 0,
        y: rows.get(row) ?? 0,
        text: reading.error === null ? verdict : signedPercent(reading.error),
        hover: `${pointName(point)}: ${reading.source}\n${describe(reading)}`,
      })),
  }));
  return {
    title: `Error in ${measure}`,
    note:
      "A model is within or outside the tolerance if its error's whole interval is. " +
      "Where only one side saturates, it is outside.",
    height: 130 + Math.min(28 * rows.size, 700),
    wide: columns.size > 4,
    datasets,
    x: tileAxis(axisTitle(), [...columns.keys()]),
    y: { ...tileAxis("", [...rows.keys()]), reverse: true },
    tiles: [columns.size, rows.size],
    table: [readingColumns, ...judged.map(({ point, reading }) => readingCells(point, reading))],
  };
}

/** @param {Point[]} points */
function modelFigures(points) {
  const { words } = study;
  const options = [
    ...new Set(
      points.flatMap(({ rows }) => rows.filter((row) => words[row[3]]).map((row) => words[row[0]])),
    ),
  ];
  const main = mainMeasures().filter((measure) => options.includes(measure));
  return (main.length > 0 ? main : options)
    .slice(0, 2)
    .map(
      (measure) =>
        new Figure([{ name: "measure", options, chosen: options.indexOf(measure) }], (chosen) =>
          drawModelMap(points, options[chosen]),
        ),
    );
}
