import type { ResultData } from '../mesh/result.js';
import { sceneOf, type ReportOptions } from './scene.js';
import { SCRIPT, STYLE } from './viewer.generated.js';

export type { ReportChart, ReportCurve, ReportPanel } from './panels.js';
export type { ReportOptions } from './scene.js';

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

// Both also escape all that is not ASCII, which halves the memory of the page's string.
const asHtml = (text: string): string => text.replace(/[^ -~]|[&<>]/gu, (letter) => `&#${letter.codePointAt(0)};`);
const asJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[^ -~]|</g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The report of a result: one HTML page that needs no other file and no network. */
export function renderReport(result: ResultData, options: ReportOptions = {}): string {
  const { numbers, ...scene } = sceneOf(result, options);
  return `<!doctype html>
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
<script id="numbers" type="text/plain">${numbers}</script>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
