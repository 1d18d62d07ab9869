// Where the packets wait, and how their delays are distributed.
"use strict";

/**
 * @param {number} share
 * @param {number} digits
 */
function percent(share, digits) {
  return `${Number((100 * share).toPrecision(digits))}%`;
}

/** @param {number} share */
function shade(share) {
  return `hsl(204, 80%, ${97 - 72 * share}%)`;
}

/**
 * @param {Point} point
 * @returns {Drawing}
 */
function drawOccupancy(point) {
  const stages = point.occupancy;
  const ports = Math.max(...stages.map(({ length }) => length));
  const longest = Math.max(...stages.flat());
  const exact = readings(point, (name) => name.startsWith("occupancy_stage_"));
  const data = stages.flatMap((lengths, stage) =>
    lengths.map((length, port) => ({
      x: stage,
      y: port,
      fill: shade(longest > 0 ? length / longest : 0),
      hover: `stage ${stage + 1}, port ${port}: ${length} packets`,
    })),
  );
  const stageName = (/** @type {number[]} */ _, /** @type {number} */ stage) => {
    const mean = exact.find(({ measure }) => measure === `occupancy_stage_${stage + 1}`)?.value;
    return `${stage + 1}${mean ? ` (${mean.toPrecision(2)})` : ""}`;
  };
  return {
    title: "Mean queue length by stage and port",
    note: "The lengths come from occasional samples. More than 64 ports are shown in 64 groups.",
    colourBar: { highest: longest, unit: "packets", shade },
    datasets: [{ data, pointRadius: 0 }],
    x: tileAxis("stage, from the processors on (mean packets per queue)", stages.map(stageName)),
    y: { ...tileAxis("port", [...Array(ports).keys()].map(String)), reverse: true },
    tiles: [stages.length, ports],
    table: [
      ["stage", "port", "length"],
      ...stages.flatMap((lengths, stage) =>
        lengths.map((length, port) => [stage + 1, port, length]),
      ),
    ],
  };
}

/** @param {Point} point */
function queuesOf(point) {
  const isQueue = (/** @type {string} */ name) =>
    /^(processor_queue|memory_queue|occupancy_stage_\d+|queue_module_\d+|population\[.*)$/.test(
      name,
    );
  return [...new Set(readings(point, isQueue).map(({ measure }) => measure))]
    .flatMap((measure) => shownReadings(point, measure))
    .filter(({ value }) => value !== null);
}

/**
 * Draws the queues at processors, modules and banks, which are outside any clocked switch.
 * @param {Point} point
 * @returns {Drawing}
 */
function drawQueues(point) {
  const queues = queuesOf(point);
  const sources = [...groupBy(queues, ({ source }) => source)];
  const datasets = sources.map(([label, own], index) => ({
    keys: [label],
    type: "bar",
    maxBarThickness: 60,
    ...curveStyle(index),
    borderColor: "#000",
    data: own.map((each) => ({
      x: inWords(each.measure),
      y: each.value ?? 0,
      yError: each.halfWidth,
      hover: `${label}\n${describe(each)}`,
    })),
  }));
  return {
    title: "Mean number waiting or in service",
    legend: sources.map(([text], index) => ({ ...curveEntry(text, index, false), shape: "rect" })),
    datasets,
    x: axis("", {
      type: "category",
      labels: [...new Set(queues.map(({ measure }) => inWords(measure)))],
      offset: true,
    }),
    y: axis(measureNamed(queues[0].measure)?.unit ?? "", { beginAtZero: true }),
    table: [readingColumns, ...queues.map((each) => readingCells(point, each))],
  };
}

/**
 * @param {Point[]} points
 * @returns {Drawing}
 */
function drawDelays(points) {
  const datasets = points.map((point, index) => ({
    keys: [pointName(point)],
    showLine: true,
    borderWidth: 2,
    pointRadius: 2,
    ...curveStyle(index),
    data: point.delays.map(([delay, share]) => ({
      x: delay,
      y: share,
      hover: `${pointName(point)}\n${percent(share, 3)} take longer than ${delay}`,
    })),
  }));
  const decades = (/** @type {number} */ share) =>
    Math.abs(Math.log10(share) % 1) < 1e-9 ? percent(share, 1) : null;
  return {
    title: "Share of the requests that take longer",
    legend: points.map((point, index) => curveEntry(pointName(point), index, true)),
    datasets,
    x: axis(withUnit("delay")),
    y: axis("share of the requests", { type: "logarithmic", max: 1, ticks: { callback: decades } }),
    table: [
      [...study.coordinates, "delay", "share_above"],
      ...points.flatMap(({ labels, delays }) => delays.map((pair) => [...labels, ...pair])),
    ],
  };
}

/**
 * A figure of one of `points`: at first the last that is not saturated on the first curve.
 * @param {Point[]} points
 * @param {(point: Point) => Drawing} draw
 */
function figureOfOne(points, draw) {
  const steady = points.map((point) => point.curve === points[0].curve && point.delays.length > 0);
  const choice = {
    name: "point",
    options: points.map(pointName),
    chosen: Math.max(0, steady.lastIndexOf(true)),
  };
  return points.length > 0 ? [new Figure([choice], (chosen) => draw(points[chosen]))] : [];
}

/** @param {Point[]} points */
function occupancyFigures(points) {
  return [
    ...figureOfOne(
      points.filter(({ occupancy }) => occupancy.length > 1 && occupancy.flat().some(Boolean)),
      drawOccupancy,
    ),
    ...figureOfOne(
      points.filter((point) => groupBy(queuesOf(point), ({ measure }) => measure).size > 1),
      drawQueues,
    ),
  ];
}

/**
 * A figure shows all curves at one place on the axis, or all places of a single short curve.
 * @param {Point[]} points
 */
function delayFigures(points) {
  const known = points.filter(({ delays }) => delays.length > 1).sort((a, b) => a.x - b.x);
  const together = known.length <= palette.length && curvesOf(known).size === 1;
  const places = [...groupBy(known, ({ x }) => (together ? "" : String(x)))];
  const sizes = places.map(([, group]) => group.length);
  const choice = {
    name: study.axisWords,
    options: places.map(([x]) => x),
    chosen: sizes.lastIndexOf(Math.max(...sizes)),
  };
  return places.length > 0 ? [new Figure([choice], (chosen) => drawDelays(places[chosen][1]))] : [];
}
