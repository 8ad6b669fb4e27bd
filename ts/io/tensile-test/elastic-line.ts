/** One row of a tensile test, in engineering measures. */
export interface Reading {
  strain: number;
  stress: number;
  line: number;
}

/** The straight start of a record: strain = offset + stress / slope. */
export interface ElasticLine {
  slope: number;
  /** The strain at no stress, which slack in the grips leaves. */
  offset: number;
  /** How far noise takes the strain from the line: three standard deviations. */
  scatter: number;
}

/** The plastic strain of the usual proof stress. */
export const PROOF_STRAIN = 0.002;
/** A chord must rise by this share of the highest stress, so that noise cannot make it steep. */
const LEAST_RISE = 0.15;
/** The shares of the yield stress between which a record is past its slack and still straight. */
const STRAIGHT = [0.2, 0.7];
const FEWEST_TO_FIT = 5;

export function beyond({ slope, offset }: ElasticLine, { strain, stress }: Reading): number {
  return strain - offset - stress / slope;
}

/** Only readings that set a new highest stress count, which leaves out unloading and reloading. */
function steepestChord(readings: Reading[]): { line: ElasticLine; end: Reading } | undefined {
  let highest = -Infinity;
  const rising: Reading[] = [];
  for (const reading of readings) {
    if (reading.stress > highest) rising.push(reading);
    highest = Math.max(highest, reading.stress);
  }
  let steepest: { line: ElasticLine; end: Reading } | undefined;
  let next = 0;
  for (const start of rising) {
    while (next < rising.length && rising[next].stress < start.stress + LEAST_RISE * highest) next++;
    const end = rising.at(next);
    if (!end || end.strain <= start.strain) continue;
    const slope = (end.stress - start.stress) / (end.strain - start.strain);
    if (slope <= (steepest?.line.slope ?? 0)) continue;
    steepest = { line: { slope, offset: start.strain - start.stress / slope, scatter: 0 }, end };
  }
  return steepest;
}

/** Least squares in the strain, which is the noisier measure. */
function fit(readings: Reading[]): ElasticLine {
  const mean = (of: (reading: Reading) => number): number =>
    readings.reduce((sum, reading) => sum + of(reading), 0) / readings.length;
  const [meanStrain, meanStress] = [mean(({ strain }) => strain), mean(({ stress }) => stress)];
  const slope =
    mean(({ stress }) => (stress - meanStress) ** 2) /
    mean(({ strain, stress }) => (stress - meanStress) * (strain - meanStrain));
  const line = { slope, offset: meanStrain - meanStress / slope, scatter: 0 };
  return { ...line, scatter: 3 * Math.sqrt(mean((reading) => beyond(line, reading) ** 2)) };
}

/** The steepest chord, improved by a fit if the record is dense enough; undefined if the stress never rises. */
export function findElasticLine(readings: Reading[]): ElasticLine | undefined {
  const chord = steepestChord(readings);
  if (!chord) return undefined;
  const yielded = readings.findIndex(
    (reading) => reading.line > chord.end.line && beyond(chord.line, reading) > PROOF_STRAIN,
  );
  const elastic = yielded < 0 ? readings : readings.slice(0, yielded);
  const highest = elastic.reduce((most, { stress }) => Math.max(most, stress), 0);
  const straight = elastic.filter(({ stress }) => stress >= STRAIGHT[0] * highest && stress <= STRAIGHT[1] * highest);
  const fitted = straight.length >= FEWEST_TO_FIT ? fit(straight) : undefined;
  return fitted && fitted.slope > 0 && Number.isFinite(fitted.slope) ? fitted : chord.line;
}
