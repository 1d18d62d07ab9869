// What each design costs, against the best that it does.
"use strict";

const costMeasures = ["crosspoints", "buffer_slots", "arbiters", "bus_load"];

/**
 * The simulation's, or else that of the model which is shown, or else any.
 * @param {Point} point
 * @param {string} measure
 */
function leadingReading(point, measure) {
  return shownReadings(point, measure)[0] ?? readingsOf(point, measure)[0];
}

/**
 * @param {Point} point
 * @param {string} measure
 */
function valueAt(point, measure) {
  return leadingReading(point, measure)?.value ?? null;
}

/**
 * @param {Point[]} points
 * @param {string} cost
 * @param {string} measure
 * @returns {Drawing}
 */
function drawCost(points, cost, measure) {
  const sign = measureNamed(measure)?.preference ?? 1;
  const score = (/** @type {Point} */ point) => sign * (valueAt(point, measure) ?? 0);
  const known = points.filter(
    (point) => valueAt(point, cost) !== null && valueAt(point, measure) !== null,
  );
  const designs = [...curvesOf(known)].map(([name, curve]) => ({
    name,
    best: [...groupBy(curve, (point) => String(valueAt(point, cost))).values()].map((same) =>
      same.reduce((a, b) => (score(b) > score(a) ? b : a)),
    ),
  }));
  const datasets = designs.map(({ name, best }, index) => ({
    keys: [name],
    pointRadius: 6,
    ...curveStyle(index),
    data: best.map((point) => {
      const reading = leadingReading(point, measure);
      const x = valueAt(point, cost) ?? 0;
      return {
        x,
        y: reading.value ?? 0,
        yError: reading.halfWidth,
        hover: `${pointName(point)}\n${inWords(cost)} ${x}\n${describe(reading)}`,
      };
    }),
  }));
  const chosen = designs.flatMap(({ best }) => best);
  const costs = chosen.map((point) => valueAt(point, cost) ?? 0);
  return {
    title: `Best ${inWords(measure)} against ${inWords(cost)}`,
    legend: designs.length > 1 ? designs.map(({ name }, at) => curveEntry(name, at, false)) : [],
    note: "Of the points of a curve that cost the same, the best is shown.",
    datasets,
    x: valueAxis(inWords(cost), costs, { grace: "5%" }),
    y: axis(withUnit(measure), { min: 0, grace: "5%" }),
    table: [
      [...readingColumns, cost],
      ...chosen.map((point, index) => [
        ...readingCells(point, leadingReading(point, measure)),
        costs[index],
      ]),
    ],
  };
}

/** @param {Point[]} points */
function costFigures(points) {
  const varies = (/** @type {string} */ cost) =>
    new Set(points.map((point) => valueAt(point, cost)).filter((value) => value !== null)).size > 1;
  const costs = costMeasures.filter(varies);
  const measures = chartedMeasures(points).filter((name) => measureNamed(name)?.preference !== 0);
  const chosen = Math.max(0, measures.indexOf(study.chosen[0]));
  const choices = [
    { name: "cost", options: costs.map(inWords) },
    { name: "measure", options: measures.map(inWords), chosen },
  ];
  const draw = (/** @type {number} */ cost, /** @type {number} */ measure) =>
    drawCost(points, costs[cost], measures[measure]);
  return costs.length > 0 && measures.length > 0 ? [new Figure(choices, draw)] : [];
}
