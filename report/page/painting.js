// What Chart.js does not draw by itself: intervals, tiles, saturation and colour bars.
"use strict";

/**
 * @param {Chart} chart
 * @param {(mark: Mark, x: number, y: number, colour: string) => void} paint
 */
function paintMarks(chart, paint) {
  chart.ctx.save();
  chart.data.datasets.forEach((dataset, index) => {
    const places = chart.isDatasetVisible(index) ? chart.getDatasetMeta(index).data : [];
    places.forEach(({ x, y }, at) => paint(dataset.data[at], x, y, dataset.borderColor));
  });
  chart.ctx.restore();
}

/** @param {Chart} chart */
function paintIntervals(chart) {
  const { ctx, scales } = chart;
  paintMarks(chart, (mark, x, y, colour) => {
    const high = mark.yError ? y - scales.y.getPixelForValue(mark.y + mark.yError) : 0;
    const wide = mark.xError ? scales.x.getPixelForValue(Number(mark.x) + mark.xError) - x : 0;
    ctx.fillStyle = colour;
    if (high > 0) {
      ctx.fillRect(x - 0.5, y - high, 1, 2 * high);
      [y - high, y + high].forEach((end) => ctx.fillRect(x - 5, end - 0.5, 10, 1));
    }
    ctx.fillRect(x - wide, y - 0.5, 2 * wide, 1);
  });
}

/**
 * @param {Chart} chart
 * @param {[number, number]} grid
 */
function paintTiles(chart, [columns, rows]) {
  const { ctx, chartArea } = chart;
  const width = chartArea.width / columns;
  const height = chartArea.height / rows;
  const gap = Math.min(width, height) > 8 ? 1 : -0.5;
  paintMarks(chart, (mark, x, y, colour) => {
    ctx.fillStyle = mark.fill ?? colour;
    ctx.fillRect(x - width / 2, y - height / 2, width - gap, height - gap);
    Object.assign(ctx, {
      fillStyle: "#000",
      font: "12px sans-serif",
      textAlign: "center",
      textBaseline: "middle",
    });
    if (mark.text && ctx.measureText(mark.text).width < width && height > 12) {
      ctx.fillText(mark.text, x, y);
    }
  });
}

/**
 * An upright line with an arrow, which the curve joins from its last dot.
 * @param {Chart} chart
 * @param {Wall[]} walls
 */
function paintWalls({ ctx, chartArea, scales }, walls) {
  const { top, height } = chartArea;
  let stretches = 0;
  for (const { x, colour, text, from, earliest } of walls) {
    const place = scales.x.getPixelForValue(x);
    ctx.save();
    Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, font: "12px sans-serif" });
    // Each stretch has a height of its own, so that none hides another.
    const tip = top + (earliest === undefined ? 0 : Math.min(12 * stretches++, height / 2));
    ctx.fill(new Path2D(`M${place},${tip} l5,10 h-10 z`));
    if (earliest !== undefined) {
      const start = Math.max(chartArea.left, scales.x.getPixelForValue(earliest) || 0);
      ctx.globalAlpha = 0.25;
      ctx.fillRect(start, tip, place - start, 10);
      ctx.globalAlpha = 1;
    }
    ctx.setLineDash([2, 3]);
    ctx.stroke(new Path2D(`M${place},${top} v${height}`));
    if (from) {
      const y = scales.y.getPixelForValue(from.y);
      Object.assign(ctx, { lineWidth: 2, globalAlpha: 0.45 });
      const start = `M${scales.x.getPixelForValue(from.x)},${y}`;
      ctx.stroke(new Path2D(`${start} Q${place},${y} ${place},${top}`));
    }
    // A label is left out where it does not fit, or would be taken for another curve's.
    const distances = walls.map((other) => Math.abs(scales.x.getPixelForValue(other.x) - place));
    const isAlone = distances.filter((distance) => distance < 17).length === 1;
    if (isAlone && ctx.measureText(text).width < 0.6 * height) {
      ctx.globalAlpha = 1;
      ctx.translate(place - 5, top + height - 6);
      ctx.rotate(-Math.PI / 2);
      ctx.fillText(text, 0, 0);
    }
    ctx.restore();
  }
}

/**
 * @param {Chart} chart
 * @param {NonNullable<Drawing["colourBar"]>} bar
 */
function paintColourBar({ ctx, chartArea, height }, { highest, unit, shade }) {
  const width = Math.min(200, chartArea.width - 110);
  const left = chartArea.left + 14;
  ctx.save();
  for (let x = 0; x < width; x += 1) {
    ctx.fillStyle = shade(x / width);
    ctx.fillRect(left + x, height - 20, 1.5, 12);
  }
  Object.assign(ctx, { fillStyle: Chart.defaults.color, font: "13px sans-serif" });
  ctx.fillText("0", left - 12, height - 9);
  ctx.fillText(`${numberText(highest)} ${unit}`, left + width + 6, height - 9);
  ctx.restore();
}

const sampleWidth = 26;

/**
 * The legend of Chart.js shows a line or a shape, and this adds the shape to the line.
 * @param {Chart} chart
 * @param {LegendEntry[]} entries
 */
function paintLegendShapes({ ctx, legend }, entries) {
  legend.legendHitBoxes?.forEach(({ left, top, height }, index) => {
    const { colour, shape } = entries[index] ?? {};
    if (shape) {
      ctx.save();
      Object.assign(ctx, { fillStyle: colour, strokeStyle: colour, lineWidth: 2 });
      const style = { pointStyle: shape, radius: 4.5, borderWidth: 1 };
      Chart.helpers.drawPoint(ctx, style, left + sampleWidth / 2, top + height / 2);
      ctx.restore();
    }
  });
}
