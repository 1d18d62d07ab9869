// What a single point has in place of charts.
"use strict";

/** @param {Reading} reading */
function cellText(reading) {
  const value = reading.value === null ? reading.status : valueText(reading);
  const remarks = [reading.error !== null && signedPercent(reading.error), reading.verdict];
  return [value, ...remarks].filter(Boolean).join(", ");
}

/** @param {Point} point */
function valuesTable(point) {
  const line = (/** @type {"td" | "th"} */ tag, /** @type {string[]} */ cells) =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const all = study.chosen.flatMap((measure) => shownReadings(point, measure));
  const sources = [...new Set(all.map(({ source }) => source))];
  const rows = [...groupBy(all, ({ measure }) => measure)].map(([measure, own]) => {
    const cells = sources.map((name) => own.filter(({ source }) => source === name).map(cellText));
    return line("td", [withUnit(measure), ...cells.map(String)]);
  });
  const table = element("table", {}, line("th", ["measure", ...sources]), ...rows);
  return element("div", { className: "scrolls" }, table);
}
