import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { InputError } from '../../model/errors.js';

export interface PlaygroundFlags {
  port: string;
}

const HOST = '127.0.0.1';
const PAGE = '/dist/site/index.html';
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:";
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
};

/** All that is served, by address. A request is looked up here, and never becomes a path. */
function filesOf(root: URL): Map<string, URL> {
  const paths = ['dist/site/', 'examples/'].flatMap((folder) =>
    readdirSync(new URL(folder, root), { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => folder + encodeURIComponent(name)),
  );
  return new Map([...paths, 'binaries/latin.wasm'].map((path) => [`/${path}`, new URL(path, root)]));
}

async function answer(files: Map<string, URL>, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [address] = (request.url ?? '').split('?');
  const file = files.get(address);
  if (request.method !== 'GET' && request.method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
  else if (address === '/') response.writeHead(302, { location: PAGE }).end();
  else if (!file) response.writeHead(404).end();
  else {
    const bytes = await readFile(file);
    response.writeHead(200, {
      'content-type': TYPES[extname(address)] ?? 'application/octet-stream',
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
    });
    response.end(bytes);
  }
}

/** `latin playground`. It serves until the process is stopped. `root` is the package's folder. */
export async function playground(root: URL, { port }: PlaygroundFlags): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new InputError('--port', `expected a whole number from 0 to 65535, but got "${port}".`);
  }
  const files = filesOf(root);
  const server = createServer((request, response) => {
    answer(files, request, response).catch(() => response.writeHead(404).end());
  });
  try {
    await once(server.listen(Number(port), HOST), 'listening');
  } catch (cause) {
    const problem = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be opened';
    throw new InputError('--port', `port ${port} ${problem}. Choose another, or 0 for any free one.`, { cause });
  }
  console.log(`The playground is at http://${HOST}:${(server.address() as AddressInfo).port}/ until you press Ctrl-C.`);
}
