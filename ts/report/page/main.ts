import type { Scene } from '../scene.js';
import { Viewer } from './viewer.js';

const textOf = (id: string): string => document.getElementById(id)?.textContent ?? '';

const viewer = new Viewer();
document.body.append(viewer.element);
viewer.show({
  ...(JSON.parse(textOf('scene')) as Omit<Scene, 'numbers'>),
  numbers: new TextEncoder().encode(textOf('numbers')),
});
