import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../src-worker/index.ts';

const HOST = '127.0.0.1';
const DEFAULT_PORT = 5183;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.md': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The page's files by URL path. A request is looked up here and never joined to a path, so it can reach nothing else. */
function listPage(folder: string): Map<string, string> {
  if (!existsSync(join(folder, 'index.html'))) throw new InputError('The page is not built: run npm run build.');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return new Map([
    ['/', join(folder, 'index.html')],
    ...names.map((name): [string, string] => [`/${name.split(sep).join('/')}`, join(folder, name)]),
  ]);
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

/** Serves the built page and gives its address. Without a port it takes the usual one, or the next that is free. */
export async function serve(folder: URL, port?: number): Promise<string> {
  const files = listPage(fileURLToPath(folder));
  const server = createServer((request, response) => {
    const file = files.get((request.url ?? '').split('?')[0]);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return refuse(response, 405, 'Only GET and HEAD are served.');
    if (!file || !existsSync(file)) return refuse(response, 404, 'Not found.');
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    response
      .writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' })
      .end(readFileSync(file));
  });
  for (let candidate = port ?? DEFAULT_PORT; ; candidate++) {
    const fault = await new Promise<NodeJS.ErrnoException | undefined>((resolve) =>
      server.once('error', resolve).listen(candidate, HOST, () => resolve(undefined)),
    );
    if (!fault) return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
    if (port !== undefined || fault.code !== 'EADDRINUSE' || candidate > DEFAULT_PORT + 8) {
      throw new InputError(
        `Cannot listen on port ${candidate}: ${fault.code === 'EADDRINUSE' ? 'it is in use' : fault.code}. Choose another with --port.`,
      );
    }
  }
}
