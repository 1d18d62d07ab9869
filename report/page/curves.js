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
const crosses = ["crossRot", "cross", "star", "dash"];
const modelColour = "#56606e";

/**
 * Whether a delay leaves out requests that were lost, or a value is not to be trusted.
 * @param {Point} point
 * @param {Reading} reading
 */
function isFlattering(point, { measure, source, status }) {
  const shortfall = (/** @type {string} */ name) =>
    readingsOf(point, name).some((each) => each.source === source && Number(each.value) > 0.01);
  const unserved = shortfall("loss_probability") || shortfall("starvation");
  return status === "imprecise" || (isDelay(measure) && unserved);
}

/** @param {string} measure */
function isDelay(measure) {
  return /^(delay|network_delay|path_delay|waiting)/.test(measure);
}

/** @param {Point} point */
function placeOf(point) {
  return study.axis ? point.x : point.category;
}

/** @param {Point} point */
function seriesOf(point) {
  return study.axis ? point.curve : point.series;
}

/**
 * The line that a reading belongs to. The recommended model can change along a curve, and is
 * still one line.
 * @param {string} source
 */
function lineOf(source) {
  const isOwn = source === "simulation" || study.ownModels.includes(source);
  return wanted.models === "recommended" && !isOwn ? "recommended model" : source;
}

/**
 * @param {Point} point
 * @param {Reading} reading
 * @param {string} across The measure on the horizontal axis; empty for the study's own.
 * @returns {(Mark & {source: string, cells: Cell[][]})[]}
 */
function markOf(point, reading, across) {
  const { source } = reading;
  const other = readingsOf(point, across).find((each) => each.source === source);
  const x = across ? other?.value : placeOf(point);
  if (reading.value === null || x === null || x === undefined) {
    return [];
  }
  const shown = other ? [other, reading] : [reading];
  return [
    {
      x,
      y: reading.value,
      xError: other?.halfWidth,
      yError: reading.halfWidth,
      isHollow: isFlattering(point, reading),
      hover: [`${pointName(point)}: ${source}`, ...shown.map(describe)].join("\n"),
      source,
      cells: shown.map((each) => readingCells(point, each)),
    },
  ];
}

/**
 * Where a curve has no value because it is saturated.
 * @param {Point[]} curve
 * @param {{measure: string, across: string, colour: string, marks: Mark[]}} drawn
 * @returns {Wall[]}
 */
function wallsOf(curve, { measure, across, colour, marks }) {
  const key = seriesOf(curve[0]);
  const leading = (/** @type {Point} */ point, /** @type {string} */ name) =>
    shownReadings(point, name)[0];
  const saturated = curve.filter(
    (point) =>
      measureNamed(measure)?.preference !== 1 &&
      leading(point, "throughput")?.status === "saturated" &&
      leading(point, measure)?.value === null,
  );
  const loads = study.saturation.find(({ curve: name }) => name === key);
  if (saturated.length > 0 && loads) {
    const text = `${key} saturates`.trim();
    if (!across && loads.from < loads.to) {
      return [{ x: loads.to, earliest: loads.from, colour, key, text }];
    }
    const x = across ? leading(saturated[0], across)?.value : loads.to;
    const from = marks.filter((mark) => Number(mark.x) <= Number(x)).pop();
    return x && loads.from === loads.to ? [{ x, colour, key, from, text }] : [];
  }
  const places = across ? [] : saturated.map(placeOf);
  return places.map((x) => ({ x, colour, key, text: `${key} saturated`.trim() }));
}

/**
 * How one line of one curve looks. A model that makes no line is crosses.
 * @param {Mark[]} data
 * @param {number} curve
 * @param {number} model Its place among the models, or -1 for the simulation.
 * @param {boolean} hasBars
 */
function lineStyle(data, curve, model, hasBars) {
  const style = curveStyle(curve);
  if (model >= 0 && (!study.axis || data.length === 1)) {
    const borderColor = hasBars ? "#000" : style.borderColor;
    return { borderColor, pointStyle: crosses[model % crosses.length], pointRadius: 7 };
  }
  if (model >= 0) {
    const borderDash = dashes[model % dashes.length];
    return { ...style, borderDash, borderWidth: 1.5, pointRadius: 0 };
  }
  const fills = data.map(({ isHollow }) => (isHollow ? "#fff" : style.borderColor));
  const size = data.length < 60 ? 4 : 0;
  const pointRadius = data.map(({ isHollow }) => (isHollow ? 6 : size));
  return hasBars
    ? { ...style, type: "bar", order: 1, maxBarThickness: 60, backgroundColor: fills }
    : { ...style, pointBackgroundColor: fills, pointBorderWidth: 1.5, pointRadius };
}

/**
 * Hides the piece of a line that would bridge a point without a value.
 * @param {Mark[]} data
 */
function gapColour(data) {
  return (/** @type {{p1DataIndex: number}} */ { p1DataIndex: end }) =>
    data[end].rank === Number(data[end - 1].rank) + 1 ? undefined : "transparent";
}

/**
 * One entry for each curve and one for each model, and not one for each pair of them.
 * @param {string[]} curves
 * @param {Map<string, {source: string}[]>} models The marks of each line of a model.
 * @param {boolean} isSimulated
 * @returns {LegendEntry[]}
 */
function curveLegend(curves, models, isSimulated) {
  const own = curves.map((name, index) => {
    const entry = curveEntry(name || "simulation", index, study.axis !== "");
    return isSimulated ? entry : { ...entry, shape: undefined };
  });
  const predicted = [...models].map(([line, marks], index) => ({
    text: modelTitle(line, marks),
    colour: modelColour,
    ...(study.axis
      ? { dash: dashes[index % dashes.length] }
      : { shape: crosses[index % crosses.length] }),
  }));
  return [...(isSimulated || curves.length > 1 ? own : []), ...predicted];
}

/**
 * @param {string} line
 * @param {{source: string}[]} marks
 */
function modelTitle(line, marks) {
  const isOne = marks.every(({ source }) => source === marks[0].source);
  return isOne ? `model ${marks[0].source}` : line;
}

/**
 * @param {Point[]} points
 * @param {string} across
 * @param {Mark[]} marks
 */
function horizontalAxis(points, across, marks) {
  if (!study.axis) {
    const labels = [...new Set(points.map(placeOf))];
    return axis("", { type: "category", labels, offset: true });
  }
  const places = across ? marks.map(({ x }) => Number(x)) : points.map(({ x }) => x);
  const ends = { suggestedMin: Math.min(...places), suggestedMax: Math.max(...places) };
  const isRate = across || study.axis === "processors.load";
  const title = across ? withUnit(across) : axisTitle();
  const ticks = places.every(Number.isInteger) ? { precision: 0 } : { callback: numberText };
  return { ...ends, ...valueAxis(title, places, isRate ? {} : { min: undefined, ticks }) };
}

/**
 * @param {Point[]} points
 * @param {string} measure
 * @param {string} across
 * @returns {Drawing}
 */
function drawCurves(points, measure, across) {
  const groups = [...(study.axis ? curvesOf(points) : groupBy(points, seriesOf))];
  const curves = groups.map(([name, curve]) => ({
    name,
    curve,
    marks: curve.flatMap((point, rank) =>
      shownReadings(point, measure)
        .flatMap((each) => markOf(point, each, across))
        .map((mark) => ({ ...mark, rank })),
    ),
  }));
  const all = curves.flatMap(({ marks }) => marks);
  const models = groupBy(all, ({ source }) => lineOf(source));
  const simulated = models.get("simulation") ?? [];
  models.delete("simulation");
  const hasBars = !study.axis && groups.length === 1 && simulated.length > 0;
  const datasets = curves.flatMap(({ name, marks }, index) =>
    [...groupBy(marks, ({ source }) => lineOf(source))].map(([line, data]) => ({
      data,
      keys: [name, models.has(line) ? modelTitle(line, models.get(line) ?? []) : line],
      showLine: study.axis !== "",
      segment: { borderColor: gapColour(data) },
      borderWidth: 2,
      ...lineStyle(data, index, [...models.keys()].indexOf(line), hasBars),
    })),
  );
  const walls = curves.flatMap(({ curve, marks }, index) => {
    const own = marks.filter(({ source }) => lineOf(source) === lineOf(marks[0].source));
    return wallsOf(curve, { measure, across, colour: curveStyle(index).borderColor, marks: own });
  });
  const leading = (simulated.length > 0 ? simulated : all).map(({ y }) => y);
  // A model that shoots up near saturation must not flatten what was simulated.
  const ceiling = 2 * Math.max(...leading);
  const top = ceiling > 0 && all.some(({ y }) => y > ceiling) ? { max: ceiling } : {};
  const headroom = walls.length > 0 ? { suggestedMax: 1.15 * Math.max(...leading) } : {};
  const along = across ? inWords(across) : study.axisWords;
  return {
    title: inWords(measure) + (along && ` against ${along}`),
    note: curveNote(simulated, walls),
    datasets,
    walls,
    legend: curveLegend(
      curves.map(({ name }) => name),
      models,
      simulated.length > 0,
    ),
    x: horizontalAxis(points, across, all),
    y: valueAxis(withUnit(measure), leading, { ...headroom, ...top }),
    table: [readingColumns, ...all.flatMap(({ cells }) => cells)],
  };
}

/**
 * @param {Mark[]} simulated
 * @param {Wall[]} walls
 */
function curveNote(simulated, walls) {
  return [
    simulated.length > 0 && "Whiskers are confidence intervals.",
    walls.length > 0 && "An arrow marks saturation, where the queues grow without end.",
    walls.some(({ earliest }) => earliest !== undefined) &&
      "Where a pale band leads to the arrow, the curve saturates somewhere in that band.",
    simulated.some(({ isHollow }) => isHollow) &&
      "A hollow mark is imprecise, or leaves out over 1% of lost requests or starved processors.",
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * The measures that have a value at more than one of the points. One dot makes no chart.
 * @param {Point[]} points
 */
function chartedMeasures(points) {
  const names = points.flatMap(({ rows }) => {
    // A model's value counts only for a measure that is not simulated.
    const isSimulated = (/** @type {PackedRow} */ row) => study.words[row[1]] === "simulation";
    const simulated = new Set(rows.filter(isSimulated).map(([measure]) => measure));
    const valued = rows.filter(
      (row) => row[4] !== null && (isSimulated(row) || !simulated.has(row[0])),
    );
    return [...new Set(valued.map(([measure]) => measure))];
  });
  const counts = groupBy(names, (measure) => study.words[measure]);
  const all = study.measures.map(({ name }) => name);
  return all.filter((name) => Number(counts.get(name)?.length) > 1);
}

/**
 * @param {Point[]} points
 * @param {string[]} measures Those to choose from.
 * @param {string} first
 * @param {string} across
 */
function curveFigure(points, measures, first, across = "") {
  const chosen = Math.max(0, measures.indexOf(first));
  const choice = { name: "measure", options: measures.map(inWords), chosen };
  return new Figure([choice], (index) => drawCurves(points, measures[index], across));
}

/**
 * The figures of the main measures, with that of the delay first.
 * @param {Point[]} points
 */
function curveFigures(points) {
  const measures = chartedMeasures(points);
  const main = study.chosen.filter((measure) => measures.includes(measure));
  const firsts = main.length > 0 ? main : measures.slice(0, 1);
  const figures = firsts
    .sort((a, b) => Number(b === "delay") - Number(a === "delay"))
    .slice(0, 2)
    .map((measure) => curveFigure(points, measures, measure));
  const delays = measures.filter(isDelay);
  const hasTradeOff = study.axis && delays.length > 0 && measures.includes("throughput");
  return hasTradeOff ? [...figures, curveFigure(points, delays, "delay", "throughput")] : figures;
}
