// What each design costs, against the best that it does.
"use strict";

const costMeasures = ["crosspoints", "buffer_slots", "arbiters", "bus_load"];

/**
 * @param {Point} point
 * @param {string} measure
 */
function valueAt(point, measure) {
  return readingsOf(point, measure)[0]?.value ?? null;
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
    label: name,
    pointRadius: 6,
    ...curveStyle(index),
    data: best.map((point) => {
      const reading = readingsOf(point, measure)[0];
      const x = valueAt(point, cost) ?? 0;
      return {
        x,
        y: reading.value ?? 0,
        yError: reading.halfWidth,
        hover: `${pointName(point)}\n${cost} ${x}\n${describe(reading)}`,
      };
    }),
  }));
  const chosen = designs.flatMap(({ best }) => best);
  const costs = chosen.map((point) => valueAt(point, cost) ?? 0);
  return {
    title: `Best ${measure} against ${cost}`,
    note: "Of the points of a curve that cost the same, the best is shown.",
    datasets,
    x: axis(
      withUnit(cost),
      spansOrders(costs) ? { type: "logarithmic" } : { beginAtZero: true, grace: "5%" },
    ),
    y: axis(withUnit(measure), { grace: "10%" }),
    table: [
      [...readingColumns, cost],
      ...chosen.map((point, index) => [
        ...readingCells(point, readingsOf(point, measure)[0]),
        costs[index],
      ]),
    ],
  };
}

/** @param {Point[]} points */
function costFigures(points) {
  const costs = costMeasures.filter(measureNamed);
  const measures = study.measures
    .filter(({ preference }) => preference !== 0)
    .map(({ name }) => name);
  const varying = costs.findIndex(
    (cost) => new Set(points.map((point) => valueAt(point, cost))).size > 1,
  );
  const choices = [
    { name: "cost", options: costs, chosen: Math.max(0, varying) },
    {
      name: "measure",
      options: measures,
      chosen: Math.max(0, measures.indexOf(mainMeasures()[0])),
    },
  ];
  const draw = (/** @type {number} */ cost, /** @type {number} */ measure) =>
    drawCost(points, costs[cost], measures[measure]);
  return costs.length > 0 && measures.length > 0 ? [new Figure(choices, draw)] : [];
}
