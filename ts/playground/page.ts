import { Viewer } from '../report/page/viewer.js';
import { showNumber } from '../report/wording.js';
import { Iterates } from './iterates.js';
import type { Reply, Request } from './messages.js';

function part<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${id}.`);
}

const editor = part('editor', HTMLFormElement);
const example = part('example', HTMLSelectElement);
const model = part('model', HTMLTextAreaElement);
const fault = part('fault', HTMLParagraphElement);
const stopButton = part('stop', HTMLButtonElement);
const whole = part('whole', HTMLInputElement);
const slider = part('iterate', HTMLInputElement);
const view = part('view', HTMLDivElement);
const viewer = new Viewer();

let worker: Worker | undefined;
let iterates = new Iterates();
/** The run that the viewer shows. */
let shown: Iterates | undefined;
let requested = 0;

function draw(): void {
  if (iterates.length === 0) return;
  const { scene, iteration } = iterates.at(slider.valueAsNumber);
  const unfinished = iteration && `Iteration ${iteration.number} · indicator ${showNumber(iteration.indicator, 2)}`;
  if (!shown) view.append(viewer.element);
  view.hidden = false;
  viewer.show(scene, { sameModel: shown === iterates, unfinished });
  shown = iterates;
}

/** Iterates may come faster than the screen shows them. */
function requestDrawing(): void {
  cancelAnimationFrame(requested);
  requested = requestAnimationFrame(draw);
}

/** Ending the worker stops the solver at once and frees its memory. */
function stop(message = ''): void {
  worker?.terminate();
  worker = undefined;
  stopButton.disabled = true;
  fault.textContent = message;
  fault.hidden = message === '';
  // What is shown would seem to be the result of the faulty model.
  if (message) view.hidden = true;
}

function receive(reply: Reply): void {
  if ('fault' in reply) return stop(reply.fault);
  const following = slider.valueAsNumber >= iterates.length - 1;
  iterates.add(reply);
  slider.max = `${iterates.length - 1}`;
  slider.disabled = false;
  if (following) {
    slider.value = slider.max;
    requestDrawing();
  }
  if (!reply.iteration) stop();
}

function start(): void {
  stop();
  iterates = new Iterates();
  slider.disabled = true;
  stopButton.disabled = false;
  worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
  worker.onerror = () => stop('The solver could not be started. Is the playground still being served?');
  worker.postMessage({ text: model.value, whole: whole.checked } satisfies Request);
}

async function openExample(): Promise<void> {
  const name = example.value;
  const response = await fetch(example.selectedIndex === 0 ? name : `../../examples/${name}`).catch(() => undefined);
  if (!response?.ok) return stop(`${name} could not be fetched. Is the playground still being served?`);
  model.value = await response.text();
  start();
}

editor.onsubmit = (event) => {
  event.preventDefault();
  start();
};
model.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) start();
};
stopButton.onclick = () => stop();
slider.oninput = requestDrawing;
example.onchange = openExample;
await openExample();
