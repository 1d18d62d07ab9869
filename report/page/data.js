// The embedded results, and ways to look things up in them.
"use strict";

/** @type {{study: Study, points: Point[]}} */
const { study, points: allPoints } = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @param {Point} point
 * @param {(measure: string) => boolean} wanted
 * @returns {Reading[]}
 */
function readings(point, wanted) {
  const { words } = study;
  return point.rows
    .filter((row) => wanted(words[row[0]]))
    .map(([measure, source, status, verdict, value, halfWidth, error]) => ({
      measure: words[measure],
      source: words[source],
      status: words[status],
      verdict: words[verdict],
      value,
      halfWidth,
      error,
    }));
}

/**
 * The readings of a measure at a point: the simulation's first, and then each model's.
 * @param {Point} point
 * @param {string} measure
 */
function readingsOf(point, measure) {
  return readings(point, (name) => name === measure);
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 */
function groupBy(items, keyOf) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return groups;
}

/**
 * The points of each curve, along the axis.
 * @param {Point[]} points
 */
function curvesOf(points) {
  const curves = groupBy(points, (point) => point.curve);
  curves.forEach((curve) => curve.sort((a, b) => a.x - b.x));
  return curves;
}

/** @param {string} name */
function measureNamed(name) {
  return study.measures.find((measure) => measure.name === name);
}

/** @param {string} measure */
function withUnit(measure) {
  return `${measure} (${measureNamed(measure)?.unit})`;
}

function axisTitle() {
  return study.axis === "processors.load"
    ? `load (${measureNamed("throughput")?.unit})`
    : study.axis;
}

/** @param {Point} point */
function pointName(point) {
  const place = study.axis && `${study.axis.split(".").pop()} ${point.x}`;
  return [point.curve, place].filter(Boolean).join(", ") || "the system";
}

/** @param {number} share */
function signedPercent(share) {
  return `${share < 0 ? "" : "+"}${(100 * share).toFixed(1)}%`;
}

/** @param {Reading} reading */
function describe(reading) {
  const interval = reading.halfWidth === null ? "" : ` ± ${reading.halfWidth}`;
  const error = reading.error === null ? "" : signedPercent(reading.error);
  const status = reading.status === "solved" ? "" : reading.status;
  const remarks = [status, error, reading.verdict].filter(Boolean).join(", ");
  return `${reading.measure} ${reading.value ?? "-"}${interval}${remarks && ` (${remarks})`}`;
}

const readingColumns = [
  ...study.coordinates,
  "measure",
  "source",
  "status",
  "value",
  "half_width",
  "error",
  "verdict",
];

/**
 * @param {Point} point
 * @param {Reading} reading
 * @returns {Cell[]}
 */
function readingCells(point, { measure, source, status, value, halfWidth, error, verdict }) {
  return [...point.labels, measure, source, status, value, halfWidth, error, verdict];
}
