// A chart with its caption, its choices and its downloads. Text from the results enters the page as
// text nodes only.
"use strict";

/** Okabe and Ito's palette for colour-blind readers. Shapes tell the curves apart as well. */
const palette = [
  "#0072B2",
  "#D55E00",
  "#009E73",
  "#CC79A7",
  "#E69F00",
  "#56B4E9",
  "#000000",
  "#8C8C8C",
];
const shapes = ["circle", "rect", "triangle", "rectRot", "rectRounded"];

/** @param {number} index */
function curveStyle(index) {
  const colour = palette[index % palette.length];
  return {
    borderColor: colour,
    backgroundColor: colour,
    pointStyle: shapes[index % shapes.length],
  };
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} name
 * @param {string[]} options
 * @param {number} chosen
 */
function menu(name, options, chosen) {
  const select = element("select", { name });
  options.forEach((option) => select.add(new Option(option)));
  select.selectedIndex = chosen;
  return { select, label: element("label", {}, name, select) };
}

/**
 * @param {string} text
 * @param {object} options
 */
function axis(text, options = {}) {
  return { type: "linear", title: { display: true, text }, ...options };
}

/**
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 * @param {Cell[][]} table
 */
function toCsv(table) {
  const spell = (/** @type {Cell} */ cell) => {
    const risky = typeof cell === "string" && /^[=+\-@\t\r]/.test(cell);
    const text = (risky ? "'" : "") + (cell ?? "");
    return /[",\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text;
  };
  return table.map((row) => `${row.map(spell).join(",")}\n`).join("");
}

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
 * @param {HTMLCanvasElement} canvas
 * @param {Drawing} drawing
 */
function chartOf(canvas, { datasets, x, y, tiles }) {
  const painter = {
    id: "painter",
    // A transparent image would be unreadable on a dark slide.
    beforeDraw: (/** @type {Chart} */ { ctx, width, height }) => {
      ctx.fillStyle = "#fff";
      ctx.fillRect(0, 0, width, height);
    },
    afterDatasetsDraw: (/** @type {Chart} */ chart) =>
      tiles ? paintTiles(chart, tiles) : paintIntervals(chart),
  };
  const hover = (/** @type {{raw: Mark}} */ item) => item.raw.hover.split("\n");
  return new Chart(canvas, {
    type: "scatter",
    data: { datasets },
    plugins: [painter],
    options: {
      animation: false,
      maintainAspectRatio: false,
      locale: "en-US",
      interaction: { mode: "nearest", intersect: false },
      scales: { x, y },
      plugins: {
        legend: {
          display: datasets.length <= 24 && datasets.some((each) => each.label),
          position: "bottom",
          labels: { boxWidth: 26, boxHeight: 6 },
        },
        tooltip: { callbacks: { title: () => "", label: hover } },
      },
    },
  });
}

class Figure {
  /**
   * @param {{name: string, options: string[], chosen?: number}[]} choices
   * @param {(...chosen: number[]) => Drawing} draw
   */
  constructor(choices, draw) {
    const menus = choices.map(({ name, options, chosen }) => menu(name, options, chosen ?? 0));
    this.draw = () => draw(...menus.map(({ select }) => select.selectedIndex));
    this.drawing = this.draw();
    /** @type {Chart | undefined} */
    this.chart = undefined;
    this.title = element("strong", {});
    this.note = element("p", { className: "note" });
    this.canvas = element("canvas", {});
    this.plot = element("div", { className: "plot" }, this.canvas);
    const csv = () =>
      URL.createObjectURL(new Blob([toCsv(this.drawing.table)], { type: "text/csv" }));
    const caption = element(
      "figcaption",
      {},
      this.title,
      this.download("png", () => this.chart?.toBase64Image() ?? ""),
      this.download("csv", csv),
    );
    const offered = menus.filter(({ select }) => select.length > 1).map(({ label }) => label);
    this.node = element("figure", {}, caption, ...offered, this.plot, this.note);
    this.node.onchange = () => {
      this.drawing = this.draw();
      this.show();
    };
  }

  /**
   * @param {string} kind
   * @param {() => string} address
   */
  download(kind, address) {
    const onclick = () => {
      const name = this.drawing.title.toLowerCase().replace(/\W+/g, "-");
      element("a", { href: address(), download: `${name}.${kind}` }).click();
    };
    return element(
      "button",
      { onclick, title: `Download as ${kind.toUpperCase()}` },
      kind.toUpperCase(),
    );
  }

  /** Call this once the figure's node is in the page, which gives it a width. */
  show() {
    const { title, note, height, wide } = this.drawing;
    this.node.style.gridColumn = wide ? "1 / -1" : "";
    this.title.textContent = title;
    this.note.textContent = note ?? "";
    this.plot.style.height = `${height ?? 460}px`;
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", title);
    this.chart?.destroy();
    this.chart = chartOf(this.canvas, this.drawing);
  }
}
