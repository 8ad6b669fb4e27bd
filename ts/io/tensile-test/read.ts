import { InputError } from '../../model/errors.js';
import { readTable } from '../csv-reader.js';
import type { InputFile } from '../files.js';
import { beyond, findElasticLine, PROOF_STRAIN, type ElasticLine, type Reading } from './elastic-line.js';
import { levelled, thin, type FlowPoint } from './smoothing.js';

/** A record's slope over `young`: within the first range they agree, and beyond the second it is no record of this material. */
const AGREEING = [0.9, 1.1];
const CREDIBLE = [0.2, 2];
/** A plastic strain below this share of the elastic one is the rounding of a record. */
const ROUNDING = 0.01;
/** Changing a stress by more than this share deserves a warning. */
const NOTABLE = 0.02;
const LEAST_WIDTH = 2e-5;

const figure = (value: number): number => Number(value.toPrecision(3));

function readingsOf(file: InputFile): Reading[] {
  const { rows, lines, headings, hadPerCent } = readTable(file, /^(eng\S* )?(strain|dehnung|déformation)\s*($|[([])/i);
  if (headings.some((heading) => /\b(true|plastic)\b/i.test(heading))) {
    file.warn('its headings speak of true or plastic values, but it is read as engineering strain and stress.');
  }
  const unit = /%|per ?cent/i.test(headings[0]) && !hadPerCent[0] ? 0.01 : 1;
  const readings = rows.map(([strain, stress], row) => ({ strain: strain * unit, stress, line: lines[row] }));
  const [{ strain, stress }] = readings;
  // A record that starts well under load has left out its origin; a dense one has only been given a preload.
  const lacksOrigin = strain > 0 && stress > 0 && stress > (readings.at(1)?.stress ?? 0) / 2;
  return lacksOrigin ? [{ strain: 0, stress: 0, line: 0 }, ...readings] : readings;
}

function checkedLine(readings: Reading[], young: number, { path, warn }: InputFile): ElasticLine {
  const line = findElasticLine(readings);
  const highest = readings.reduce((most, { stress }) => Math.max(most, stress), 0);
  if (!line || readings[0].stress > highest / 3) {
    throw new InputError(
      path,
      'the record has no elastic rise. Give engineering strain, then stress, both positive and from the start of the ' +
        'test; for true stress against plastic strain, use "table".',
    );
  }
  const ratio = line.slope / young;
  const comparison = `its elastic slope is ${figure(line.slope)}, but young is ${young}`;
  if (!(ratio >= CREDIBLE[0] && ratio <= CREDIBLE[1])) {
    const remedy =
      ratio > 0.004 && ratio < 0.02
        ? 'If the strain is in per cent, divide it by 100, or put % in its heading'
        : 'Give strain as a fraction, then stress in the unit of young, with the elastic rows. Strain from the travel ' +
          'of the crosshead must first be freed of the give of the machine';
    throw new InputError(path, `${comparison}. ${remedy}.`);
  }
  if (ratio < AGREEING[0] || ratio > AGREEING[1]) {
    warn(`${comparison}. Plastic strain is measured from the record's slope, and young is kept. Check both.`);
  }
  if (Math.abs(line.offset) > PROOF_STRAIN / 4) {
    warn(`its elastic line starts at a strain of ${figure(line.offset)}, which is taken for slack and subtracted.`);
  }
  return line;
}

/** The readings up to the highest force, after which the bar necks. An upper yield point does not count as that. */
function untilNecking(readings: Reading[], line: ElasticLine): Reading[] {
  let peak = -1;
  for (const [index, reading] of readings.entries()) {
    if (beyond(line, reading) > PROOF_STRAIN && (peak < 0 || reading.stress >= readings[peak].stress)) peak = index;
  }
  return readings.slice(0, peak + 1);
}

/** Drops the loops in which the bar was unloaded and loaded again. */
function advancing(readings: Reading[], { scatter }: ElasticLine): Reading[] {
  let reached = -Infinity;
  return readings.filter(({ strain }) => {
    reached = Math.max(reached, strain);
    return strain >= reached - 2 * scatter;
  });
}

/** The solver's flow stress is Kirchhoff's, which in a bar is exactly the engineering stress times the stretch. */
function flowPointOf(reading: Reading, line: ElasticLine, young: number): FlowPoint {
  const strain = beyond(line, reading) + reading.stress / young;
  const stress = reading.stress * (1 + strain);
  return { plasticStrain: Math.log1p(strain) - stress / young, stress, line: reading.line };
}

/** Turns a CSV record of engineering strain and stress into rows of plastic strain and flow stress, up to necking. */
export function readTensileTest(file: InputFile, young: number): [number, number][] {
  const readings = readingsOf(file);
  const line = checkedLine(readings, young, file);
  const points = advancing(untilNecking(readings, line), line).map((reading) => flowPointOf(reading, line, young));
  const lastElastic = points.findLastIndex(
    ({ plasticStrain, stress }) => plasticStrain <= line.scatter + (ROUNDING * stress) / young,
  );
  const flowing = thin(points.slice(lastElastic + 1), Math.max(LEAST_WIDTH, line.scatter));
  if (lastElastic < 0 || flowing.length === 0) {
    throw new InputError(file.path, 'the record never reaches a plastic strain of 0.2 %. Give the whole test.');
  }
  const curve = [{ ...points[lastElastic], plasticStrain: 0 }, ...flowing];
  const [last, necking] = [curve[curve.length - 1], points[points.length - 1]];
  // Averaging ends the curve early. Near necking the force is level, so the stress grows as the stretch does.
  const shortfall = necking.plasticStrain - last.plasticStrain;
  if (shortfall > 0) curve.push({ ...necking, stress: last.stress * Math.exp(shortfall) });

  const faulty = curve.find(({ stress }) => !(stress > 0 && Number.isFinite(stress)));
  if (faulty) {
    throw new InputError(`${file.path}:${faulty.line || 1}`, 'the bar flows here under no stress. Correct the rows.');
  }
  const stresses = levelled(curve);
  const changes = curve.map(({ stress }, row) => Math.abs(stresses[row] / stress - 1));
  const greatest = changes.reduce((most, change) => Math.max(most, change));
  if (greatest > NOTABLE) {
    file.warn(
      'the stress falls before necking, as after an upper yield point. The curve is levelled there, which changes it ' +
        `by ${figure(100 * greatest)} % at line ${curve[changes.indexOf(greatest)].line}.`,
    );
  }
  return curve.map(({ plasticStrain }, row) => [plasticStrain, stresses[row]]);
}
