// The embedded results, and ways to look things up in them.
"use strict";

/** @type {{study: Study, points: Point[]}} */
const { study, points: allPoints } = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @param {Point} point
 * @param {(measure: string) => boolean} accepts
 * @returns {Reading[]}
 */
function readings(point, accepts) {
  const { words } = study;
  return point.rows
    .filter((row) => accepts(words[row[0]]))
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
function inWords(measure) {
  return measureNamed(measure)?.words ?? measure;
}

/** @param {string} text */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * A long name keeps both its ends, since either may be what tells it from the others.
 * @param {string} text
 * @param {number} most
 */
function shortened(text, most) {
  const half = Math.floor(most / 2);
  return text.length > most ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
}

/** @param {string} measure */
function withUnit(measure) {
  const unit = measureNamed(measure)?.unit;
  return inWords(measure) + (unit === "ratio" ? "" : ` (${unit})`);
}

function axisTitle() {
  return study.axis === "processors.load"
    ? `load (${measureNamed("throughput")?.unit})`
    : study.axisWords;
}

/** @param {Point} point */
function pointName(point) {
  return point.name || "the system";
}

/** @param {number} value */
function numberText(value) {
  return value !== 0 && Math.abs(value) < 1e-3
    ? Number(value.toPrecision(3)).toExponential()
    : String(Number(value.toPrecision(6)));
}

/** The models that the reader asks for: "recommended", "all", "none" or the name of one. */
const wanted = { models: "recommended" };

/**
 * The readings of a measure at a point that the reader wants to see. Where the recommended model
 * does not give the measure, the first that does stands in for it.
 * @param {Point} point
 * @param {string} measure
 */
function shownReadings(point, measure) {
  const all = readingsOf(point, measure);
  const models = all.filter(({ source }) => source !== "simulation");
  const best = models.find(({ source }) => source === point.recommended) ?? models[0];
  const isWanted = (/** @type {Reading} */ reading) =>
    wanted.models === "recommended"
      ? reading === best || study.ownModels.includes(reading.source)
      : ["all", reading.source].includes(wanted.models);
  return all.filter((reading) => reading.source === "simulation" || isWanted(reading));
}

/** @param {number} share */
function signedPercent(share) {
  const tenths = Math.round(1000 * share);
  return `${tenths < 0 ? "-" : "+"}${(Math.abs(tenths) / 10).toFixed(1)}%`;
}

/** @param {Reading} reading */
function describe(reading) {
  const error = reading.error === null ? "" : signedPercent(reading.error);
  const status = reading.status === "solved" ? "" : reading.status;
  const remarks = [status, error, reading.verdict].filter(Boolean).join(", ");
  return `${inWords(reading.measure)} ${valueText(reading)}${remarks && ` (${remarks})`}`;
}

/** @param {Reading} reading */
function valueText({ value, halfWidth }) {
  if (value === null) {
    return "-";
  }
  if (!halfWidth) {
    return numberText(Number(value.toPrecision(4)));
  }
  // The value has no more digits than its interval leaves.
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(halfWidth / 2))));
  const text = (/** @type {number} */ number) =>
    Math.abs(value) < 1e-3 ? numberText(+number.toFixed(decimals)) : number.toFixed(decimals);
  return `${text(value)} ± ${text(halfWidth)}`;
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
