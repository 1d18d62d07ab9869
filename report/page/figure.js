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
  // A long unit gets a line of its own, since a title is cut off at the ends of its axis.
  const lines = text.length > 36 ? text.split(/ (?=\()/) : text;
  return { type: "linear", title: { display: text !== "", text: lines }, ...options };
}

/** @param {number[]} values */
function spansOrders(values) {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  return (
    sorted[0] > 0 && sorted[sorted.length - 1] > 7.9 * sorted[Math.floor((sorted.length - 1) / 2)]
  );
}

/**
 * An axis for values that cannot be negative. It starts at 0, unless it must be logarithmic.
 * @param {string} text
 * @param {number[]} values
 * @param {object} options For a linear axis.
 */
function valueAxis(text, values, options = {}) {
  if (!spansOrders(values)) {
    return axis(text, { min: 0, ticks: { callback: numberText }, ...options });
  }
  const decades = Math.log10(Math.max(...values) / Math.min(...values));
  const leading = decades > 3 ? ["1"] : ["1", "2", "5"];
  const callback = (/** @type {number} */ value) =>
    leading.includes(value.toExponential(0)[0]) ? numberText(value) : null;
  return axis(text, { type: "logarithmic", ticks: { callback } });
}

/**
 * @param {string} text
 * @param {number} index
 * @param {boolean} hasLine
 * @returns {LegendEntry}
 */
function curveEntry(text, index, hasLine) {
  const { borderColor, pointStyle } = curveStyle(index);
  return { text, colour: borderColor, shape: pointStyle, dash: hasLine ? [] : undefined };
}

/**
 * @param {() => string} name The file's, without its ending.
 * @param {string} kind
 * @param {() => string} address
 */
function downloadButton(name, kind, address) {
  const onclick = () => {
    const stem = name().toLowerCase().replace(/\W+/g, "-");
    element("a", { href: address(), download: `${stem}.${kind}` }).click();
  };
  const label = kind.toUpperCase();
  return element("button", { onclick, title: `Download as ${label}` }, label);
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

function longestEntry() {
  return innerWidth < 640 ? 36 : 60;
}

/**
 * The plot keeps its height however many lines the legend takes.
 * @param {LegendEntry[]} legend
 * @param {number} width
 */
function heightWith(legend, width) {
  const widths = legend.map(({ text }) => 50 + 8 * Math.min(text.length, longestEntry()));
  const lines = Math.ceil(widths.reduce((sum, each) => sum + each, 0) / (0.8 * width));
  return (width < 600 ? 340 : 410) + 24 * Math.min(lines, legend.length);
}

/**
 * A click on an entry hides or shows its datasets.
 * @param {Drawing} drawing
 * @param {Set<string>} hidden
 */
function legendOf({ datasets, legend = [] }, hidden) {
  const sample = (/** @type {LegendEntry} */ { text, colour, dash }) => ({
    key: text,
    text: shortened(text, longestEntry()),
    pointStyle: "line",
    strokeStyle: dash ? colour : "transparent",
    lineWidth: 2,
    lineDash: dash,
    hidden: hidden.has(text),
  });
  /** @type {(event: Event, entry: {key: string}, legend: {chart: Chart}) => void} */
  const onClick = (_event, entry, { chart }) => {
    if (!hidden.delete(entry.key)) {
      hidden.add(entry.key);
    }
    datasets.forEach(({ keys }, at) =>
      chart.setDatasetVisibility(at, !keys?.some((key) => hidden.has(key))),
    );
    chart.update();
  };
  const generateLabels = () => legend.map(sample);
  return {
    display: legend.length > 0,
    position: "bottom",
    onClick,
    labels: { usePointStyle: true, pointStyleWidth: sampleWidth, generateLabels },
  };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Drawing} drawing
 */
function chartOf(canvas, drawing) {
  const { datasets, x, y, tiles, colourBar, walls = [], legend = [] } = drawing;
  /** @type {Set<string>} */
  const hidden = new Set();
  const painter = {
    id: "painter",
    // A transparent image would be unreadable on a dark slide.
    beforeDraw: (/** @type {Chart} */ { ctx, width, height }) => {
      ctx.fillStyle = "#fff";
      ctx.fillRect(0, 0, width, height);
    },
    afterDatasetsDraw: (/** @type {Chart} */ chart) => {
      tiles ? paintTiles(chart, tiles) : paintIntervals(chart);
      paintWalls(
        chart,
        walls.filter(({ key }) => !hidden.has(key)),
      );
      paintLegendShapes(chart, legend);
      if (colourBar) {
        paintColourBar(chart, colourBar);
      }
    },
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
      layout: { padding: { bottom: colourBar ? 26 : 0 } },
      scales: { x, y },
      plugins: {
        legend: legendOf(drawing, hidden),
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
    const name = () => this.drawing.title;
    const caption = element(
      "figcaption",
      {},
      this.title,
      downloadButton(name, "png", () => this.chart?.toBase64Image() ?? ""),
      downloadButton(name, "csv", csv),
    );
    const offered = menus.filter(({ select }) => select.length > 1).map(({ label }) => label);
    this.node = element("figure", {}, caption, ...offered, this.plot, this.note);
    this.node.onchange = () => {
      this.drawing = this.draw();
      this.show();
    };
  }

  /** Call this once the figure's node is in the page, which gives it a width. */
  show() {
    const { title, note, height, wide, legend = [] } = this.drawing;
    this.node.style.gridColumn = wide ? "1 / -1" : "";
    this.title.textContent = capitalised(title);
    this.note.textContent = note ?? "";
    this.plot.style.height = `${height ?? heightWith(legend, this.node.clientWidth)}px`;
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", title);
    this.chart?.destroy();
    this.chart = chartOf(this.canvas, this.drawing);
  }
}
