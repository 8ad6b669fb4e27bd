import type { ResultData } from '../mesh/result.js';
import { sceneOf, type ReportOptions } from './scene.js';
import { LOADER, STYLE, VIEWER } from './viewer.generated.js';

export type { ReportChart, ReportCurve, ReportPanel } from './panels.js';
export type { ReportOptions } from './scene.js';

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const asHtml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const asJson = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');

function join(parts: (string | Uint8Array)[]): Uint8Array<ArrayBuffer> {
  const pieces = parts.map((part) => (typeof part === 'string' ? new TextEncoder().encode(part) : part));
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** The report of a result: one HTML page, in UTF-8, that needs no other file and no network. */
export function renderReport(result: ResultData, options: ReportOptions = {}): Uint8Array<ArrayBuffer> {
  const { numbers, ...scene } = sceneOf(result, options);
  const head = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${asHtml(scene.title)}</title>
<style>${STYLE}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script id="scene" type="application/json">${asJson(scene)}</script>
<script id="numbers" type="text/plain">`;
  const tail = `</script>
<script>${LOADER}</script>
</body>
</html>
`;
  return join([head, numbers, '</script>\n<script id="viewer" type="text/plain">', VIEWER, tail]);
}
