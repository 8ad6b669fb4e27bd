import { showNumber } from '../wording.js';
import { box } from './dom.js';

/** Even bands of colour between two values. */
export interface ColourScale {
  least: number;
  most: number;
  /** Red, green and blue from 0 to 1, for each band. */
  colours: number[][];
  /** The names of the bands, if they stand for states. */
  states?: string[];
}

export const MOST_BANDS = 16;

/** From cool to hot, and lightest in the middle, so that both ends stand out on light and on dark. */
const RAMP = [0x3b5bb5, 0x3f8fd0, 0x55bfcf, 0x9adbb0, 0xeef0a0, 0xfdc767, 0xf58544, 0xcf3440];

function colourAt(share: number): number[] {
  const place = share * (RAMP.length - 1);
  const lower = Math.min(Math.floor(place), RAMP.length - 2);
  return [16, 8, 0].map((shift) => {
    const [from, to] = [RAMP[lower], RAMP[lower + 1]].map((colour) => ((colour >> shift) & 255) / 255);
    return from + (place - lower) * (to - from);
  });
}

const spread = (count: number): number[][] =>
  Array.from({ length: count }, (_, band) => colourAt(band / Math.max(1, count - 1)));

/** Bands with round bounds that cover a range. */
export function scaleFor([least, most]: [number, number], states?: string[]): ColourScale {
  if (states) return { least: -0.5, most: states.length - 0.5, colours: spread(states.length), states };
  if (!(least <= most)) return { least: 0, most: 0, colours: spread(1) };
  if (most - least <= 1e-6 * Math.abs(most)) return { least, most: least, colours: spread(1) };
  const rough = (most - least) / (MOST_BANDS - 3);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 2.5, 5].find((factor) => factor * decade >= rough) ?? 10);
  // A value that only just passes a bound earns no band of its own.
  const [first, last] = [Math.floor(least / step + 0.02), Math.ceil(most / step - 0.02)];
  return { least: first * step, most: last * step, colours: spread(last - first) };
}

export function legendOf(title: string, { least, most, colours, states }: ColourScale, now: number[]): HTMLElement[] {
  const bands = colours.map((colour) => {
    const band = box('band');
    band.style.background = `rgb(${colour.map((part) => Math.round(255 * part)).join()})`;
    return band;
  });
  const step = (most - least) / colours.length;
  const digits = step > 0 ? Math.min(8, 3 + Math.ceil(Math.log10(Math.max(most, -least) / step))) : 4;
  const bounds = Array.from({ length: step > 0 ? colours.length + 1 : 1 }, (_, index) => least + index * step);
  const marks = states ?? bounds.map((bound) => showNumber(Math.abs(bound) < 1e-9 * step ? 0 : bound, digits));
  const ticks = box(marks.length > colours.length ? 'ticks' : 'ticks named', ...marks.map((mark) => box('', mark)));
  const extremes = states ? [] : [`max ${showNumber(now[1], 3)}`, `min ${showNumber(now[0], 3)}`];
  return [
    box('legend-title', title),
    box('scale', box('bands', ...bands), ticks),
    ...extremes.map((text) => box('extreme', text)),
  ];
}
