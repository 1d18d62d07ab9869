// Measures along the study's axis and against each other: the simulation with its intervals, and
// the models drawn over it.
"use strict";

const dashes = [
  [7, 4],
  [2, 3],
  [10, 3, 2, 3],
  [14, 6],
  [4, 8],
];

/**
 * @param {Point} point
 * @param {Reading} reading
 * @param {string} across The measure on the horizontal axis; empty for the study's own.
 * @returns {(Mark & {source: string, cells: Cell[][]})[]}
 */
function markOf(point, reading, across) {
  const { source } = reading;
  const other = readingsOf(point, across).find((each) => each.source === source);
  const x = across ? other?.value : study.axis ? point.x : pointName(point);
  if (reading.value === null || x === null || x === undefined) {
    return [];
  }
  const shown = other ? [other, reading] : [reading];
  const hover = [`${pointName(point)}: ${source}`, ...shown.map(describe)].join("\n");
  const cells = shown.map((each) => readingCells(point, each));
  return [
    {
      x,
      y: reading.value,
      xError: other?.halfWidth,
      yError: reading.halfWidth,
      hover,
      source,
      cells,
    },
  ];
}

/** @param {number[]} values */
function spansOrders(values) {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  return (
    sorted[0] > 0 && sorted[sorted.length - 1] > 8 * sorted[Math.floor((sorted.length - 1) / 2)]
  );
}

/**
 * @param {Point[]} points
 * @param {string} measure
 * @param {string} across
 * @returns {Drawing}
 */
function drawCurves(points, measure, across) {
  const curves = study.axis ? [...curvesOf(points)] : [/** @type {const} */ (["", points])];
  const datasets = curves.flatMap(([name, curve], index) => {
    const marks = curve.flatMap((point) =>
      readingsOf(point, measure).flatMap((each) => markOf(point, each, across)),
    );
    return [...groupBy(marks, (mark) => mark.source)].map(([source, data], order) => {
      const simulated = source === "simulation";
      const style = curveStyle(curves.length > 1 ? index : order);
      const model = {
        borderDash: dashes[(order + dashes.length - 1) % dashes.length],
        backgroundColor: "transparent",
        borderWidth: 1.25,
      };
      const pointRadius =
        !study.axis || data.length === 1 ? 6 : simulated && data.length < 60 ? 3.5 : 0;
      const label = name && simulated ? name : [name, source].filter(Boolean).join(": ");
      return {
        label,
        data,
        showLine: study.axis !== "",
        borderWidth: 2,
        pointRadius,
        ...style,
        ...(simulated ? {} : model),
      };
    });
  });
  const marks = datasets.flatMap(({ data }) => data);
  const scaleFor = (/** @type {number[]} */ values) =>
    spansOrders(values) ? { type: "logarithmic" } : {};
  const names = { type: "category", labels: points.map(pointName), offset: true };
  return {
    title:
      across || study.axis
        ? `${measure} against ${across || study.axis.split(".").pop()}`
        : measure,
    note:
      "Bars are confidence intervals; dashed lines and hollow marks are models. " +
      "A saturated point has no delay.",
    datasets,
    x: across
      ? axis(withUnit(across))
      : axis(axisTitle(), study.axis ? scaleFor(points.map(({ x }) => x)) : names),
    y: axis(withUnit(measure), { grace: "3%", ...scaleFor(marks.map(({ y }) => y)) }),
    table: [readingColumns, ...marks.flatMap(({ cells }) => cells)],
  };
}

/** The measures that the study asks for, or else the usual two. */
function mainMeasures() {
  const usual = ["throughput", "delay"].filter(measureNamed);
  return study.chosen.length > 0 ? study.chosen : usual;
}

/** @param {Point[]} points */
function curveFigures(points) {
  const options = study.measures.map(({ name }) => name);
  const along = (/** @type {string} */ measure) =>
    new Figure(
      [{ name: "measure", options, chosen: Math.max(0, options.indexOf(measure)) }],
      (chosen) => drawCurves(points, options[chosen], ""),
    );
  const [first, second] = mainMeasures();
  const delays = options.filter((name) => /^(delay|network_delay|path_delay|waiting)/.test(name));
  const figures = [along(first)];
  if (study.axis && delays.length > 0) {
    figures.push(
      new Figure([{ name: "measure", options: delays }], (chosen) =>
        drawCurves(points, delays[chosen], "throughput"),
      ),
    );
  }
  if (second && (study.chosen.length > 0 || !study.axis)) {
    figures.push(along(second));
  }
  return figures;
}
