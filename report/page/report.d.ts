// What page.cpp writes, and the little of Chart.js that the scripts use.

/** Measure, source, status and verdict as places in `words`; then value, half-width and error. */
type PackedRow = [number, number, number, number, number | null, number | null, number | null];

interface Point {
  /** One for each of the study's coordinates. */
  labels: string[];
  curve: string;
  x: number;
  rows: PackedRow[];
  occupancy: number[][];
  /** A delay, and the share of the requests that take longer. */
  delays: [number, number][];
}

interface Study {
  coordinates: string[];
  axis: string;
  words: string[];
  measures: { name: string; unit: string; preference: number }[];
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
}

type Cell = string | number | null;

interface Drawing {
  title: string;
  note?: string;
  height?: number;
  wide?: boolean;
  datasets: { data: Mark[]; [option: string]: unknown }[];
  x: object;
  y: object;
  /** How many columns and rows of tiles fill the plot, if it is a map. */
  tiles?: [number, number];
  /** The data to download, with its header. */
  table: Cell[][];
}

interface Scale {
  getPixelForValue(value: number): number;
}

declare class Chart {
  static defaults: { font: { size: number }; color: string };
  constructor(canvas: HTMLCanvasElement, configuration: object);
  ctx: CanvasRenderingContext2D;
  width: number;
  height: number;
  chartArea: { left: number; top: number; width: number; height: number };
  scales: { x: Scale; y: Scale };
  data: { datasets: { data: Mark[]; borderColor: string }[] };
  getDatasetMeta(index: number): { data: { x: number; y: number }[] };
  isDatasetVisible(index: number): boolean;
  toBase64Image(): string;
  destroy(): void;
}
