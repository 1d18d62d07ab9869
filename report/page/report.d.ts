// What page.cpp writes, and the little of Chart.js that the scripts use.

/** Measure, source, status and verdict as places in `words`; then value, half-width and error. */
type PackedRow = [number, number, number, number, number | null, number | null, number | null];

interface Point {
  /** One for each of the study's coordinates. */
  labels: string[];
  curve: string;
  name: string;
  /** The first part of the curve's name, and the rest. Without an axis they place the point. */
  category: string;
  series: string;
  /** The recommended model; empty if there is none, or if the file is too old to say. */
  recommended: string;
  x: number;
  rows: PackedRow[];
  occupancy: number[][];
  /** A delay, and the share of the requests that take longer. */
  delays: [number, number][];
}

interface Study {
  coordinates: string[];
  coordinateWords: string[];
  axis: string;
  axisWords: string;
  /** The loads between which a curve saturates. They are the same where there is an estimate. */
  saturation: { curve: string; from: number; to: number }[];
  ownModels: string[];
  words: string[];
  measures: { name: string; words: string; unit: string; preference: number }[];
  /** The measures that the study asks for, or else the usual two. */
  chosen: string[];
}

interface Reading {
  measure: string;
  source: string;
  status: string;
  verdict: string;
  value: number | null;
  halfWidth: number | null;
  error: number | null;
}

/** Something drawn at one place. */
interface Mark {
  x: number | string;
  y: number;
  hover: string;
  xError?: number | null;
  yError?: number | null;
  fill?: string;
  text?: string;
  /** Whether its source leaves some requests unserved, or is not sure of the value. */
  isHollow?: boolean;
  /** Its point's place along the curve. Only neighbours are joined. */
  rank?: number;
}

/** Where a curve saturates, which no dot can show. */
interface Wall {
  x: number | string;
  colour: string;
  text: string;
  /** The entry of the legend that hides it. */
  key: string;
  /** The last dot before it, if the place is known well enough to lead the curve there. */
  from?: Mark;
  /** Where the stretch begins in which it saturates, if only that is known. */
  earliest?: number;
}

/** An entry of a legend. It shows and hides the datasets that list its text in their `keys`. */
interface LegendEntry {
  text: string;
  colour: string;
  /** The pattern of its line. Without one it shows only its shape. */
  dash?: number[];
  shape?: string;
}

type Cell = string | number | null;

interface Drawing {
  title: string;
  note?: string;
  height?: number;
  wide?: boolean;
  datasets: { data: Mark[]; keys?: string[]; [option: string]: unknown }[];
  legend?: LegendEntry[];
  walls?: Wall[];
  colourBar?: { highest: number; unit: string; shade: (share: number) => string };
  x: object;
  y: object;
  /** How many columns and rows of tiles fill the plot, if it is a map. */
  tiles?: [number, number];
  /** The data to download, with its header. */
  table: Cell[][];
}

interface Scale {
  getPixelForValue(value: number | string): number;
}

declare class Chart {
  static defaults: { font: { size: number }; color: string };
  static helpers: {
    drawPoint(ctx: CanvasRenderingContext2D, style: object, x: number, y: number): void;
  };
  constructor(canvas: HTMLCanvasElement, configuration: object);
  ctx: CanvasRenderingContext2D;
  width: number;
  height: number;
  chartArea: { left: number; top: number; width: number; height: number };
  scales: { x: Scale; y: Scale };
  data: { datasets: { data: Mark[]; borderColor: string }[] };
  legend: { legendHitBoxes?: { left: number; top: number; height: number }[] };
  setDatasetVisibility(index: number, visible: boolean): void;
  update(): void;
  getDatasetMeta(index: number): { data: { x: number; y: number }[] };
  isDatasetVisible(index: number): boolean;
  toBase64Image(): string;
  destroy(): void;
}
