// Reads one mesh, and prints what that cost beyond starting Node.
import { readFileSync } from 'node:fs';
import { readMeshFile } from '../../dist/io/mesh-formats.js';
import { buildMesh } from '../../dist/mesh/build.js';

const path = process.argv[2];
const [started, resident] = [process.cpuUsage(), process.memoryUsage.rss()];
const seconds = () => Object.values(process.cpuUsage(started)).reduce((sum, part) => sum + part) / 1e6;

const source = await readMeshFile({ path, bytes: readFileSync(path), warn: console.error });
const parse = seconds();
const { nodeCount, elementCount } = buildMesh(source, '3d');
const megabytes = process.resourceUsage().maxRSS / 1024 - resident / 2 ** 20;
console.log(JSON.stringify({ nodes: nodeCount, elements: elementCount, parse, whole: seconds(), megabytes }));
