// The marks of a picture. Its ink is a middle grey, which reads on light and dark pages.

export const INK = '#7d8590';
export const BANDS = [
  '#3b4cc0',
  '#3f72d8',
  '#3a9ad9',
  '#2fb8bd',
  '#4cc88c',
  '#93d35a',
  '#dcd53c',
  '#f7ae33',
  '#f0782b',
  '#d9382c',
];

/** @param {number} value */
export const short = (value) => Number(value.toFixed(1));

/** @param {number[][]} points */
export const line = (points) => `M${points.map((point) => point.map(short).join(' ')).join(' ')}`;

/** @param {number} value */
const label = (value) => String(Number(value.toPrecision(3)));

/** @param {number} x @param {number} y @param {string} words */
const text = (x, y, words, anchor = 'middle') =>
  `<text x="${short(x)}" y="${short(y)}" text-anchor="${anchor}">${words}</text>`;

/** Round values from zero up to one that covers `most`. @param {number} most */
function ticks(most) {
  const power = 10 ** Math.floor(Math.log10(most / 5));
  const step = power * ([1, 2, 5].find((factor) => 5 * factor * power >= most) ?? 10);
  return Array.from({ length: Math.ceil(most / step - 1e-6) + 1 }, (_, index) => index * step);
}

/** @param {string} title @param {number} least @param {number} most */
export function legend(title, least, most) {
  return [
    ...BANDS.map((colour, band) => `<path d="M${130 + 20 * band} 292h20v9h-20z" fill="${colour}"/>`),
    text(124, 301, label(least), 'end'),
    text(336, 301, label(most), 'start'),
    text(230, 319, title),
  ].join('\n');
}

/** @param {number[][]} curve @param {string} across @param {string} up */
export function chart(curve, across, up) {
  const [columns, rows] = [0, 1].map((axis) => ticks(Math.max(...curve.map((point) => point[axis]))));
  const toX = (/** @type {number} */ value) => 510 + (230 * value) / Math.max(...columns);
  const toY = (/** @type {number} */ value) => 280 - (240 * value) / Math.max(...rows);
  const points = curve.map(([x, y]) => [toX(x), toY(y)]);
  return [
    `<path d="${rows.map((row) => `M510 ${short(toY(row))}h230`).join('')}" stroke="${INK}" opacity=".35"/>`,
    ...rows.map((row) => text(503, toY(row) + 4, label(row), 'end')),
    ...columns.map((column) => text(toX(column), 299, label(column))),
    text(625, 319, across),
    text(510, 24, up, 'start'),
    `<path d="${line(points)}" fill="none" stroke="#2f81f7" stroke-width="2.2"/>`,
  ].join('\n');
}

/** @param {string} title @param {string[]} parts */
export const picture = (title, parts) =>
  [
    `<svg xmlns="http://www.w3.org/2000/svg" width="760" height="330" viewBox="0 0 760 330" fill="${INK}" font-family="Helvetica, Arial, sans-serif" font-size="13" stroke-linejoin="round">`,
    `<title>${title}</title>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
