import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { button, calibrated, cell, enter, expect, openTab, settled, test } from './support.ts';

test.use({ webGl: false, serviceWorkers: 'allow', opening: { tab: 'lessons' } });

const FOLDER = '/desk/tools/';
const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

test('after one visit to a sub-path the latest release works without its host, and asks nobody else', async ({
  page,
  context,
}) => {
  let release = 'first';
  let isDown = false;
  const asReleased = (name: string, body: Buffer): string | Buffer => {
    if (name === 'index.html') return String(body).replace('<html', `<html data-release="${release}"`);
    return name === 'service-worker.js' ? String(body).replace("VERSION = '", `VERSION = '${release}`) : body;
  };
  const host = createServer(({ url = '' }, response) => {
    if (isDown) return void response.writeHead(503).end();
    const name = url.startsWith(FOLDER) ? url.slice(FOLDER.length) || 'index.html' : 'missing';
    const headers = { 'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream', 'Cache-Control': 'no-store' };
    readFile(`dist/page/${name}`).then(
      (body) => response.writeHead(200, headers).end(asReleased(name, body)),
      () => response.writeHead(404).end(),
    );
  }).listen(0, '127.0.0.1');
  await once(host, 'listening');
  const home = `http://127.0.0.1:${(host.address() as AddressInfo).port}${FOLDER}`;
  const requests: string[] = [];
  try {
    await page.goto('about:blank');
    context.on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
    await page.goto(home);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    release = 'second';
    await page.evaluate(async () => {
      const takenOver = new Promise((resolve) => navigator.serviceWorker.addEventListener('controllerchange', resolve));
      await (await navigator.serviceWorker.ready).update();
      await takenOver;
    });
    isDown = true;
    await page.reload();
    await expect(page.locator('html')).toHaveAttribute('data-release', 'second');
  } finally {
    host.close().closeAllConnections();
  }

  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-release', 'second');
  await enter(cell(page, 5, 1), '11.3');
  await calibrated(page);
  await openTab(page, 'Learn', 'Lessons');
  await button(page, 'Start Dupire’s local vol').click();
  await expect(page.locator('.katex').first()).toBeVisible();
  await settled(page);
  await expect(page.locator('.scatterlayer .js-line').first()).toBeVisible();

  // The first page's own service worker may still be filling its cache from the suite's server.
  const allowed = [home, test.info().project.use.baseURL, 'blob:', 'data:'].map((start) => `GET ${start}`);
  expect(requests.length).toBeGreaterThan(10);
  expect(requests.filter((request) => !allowed.some((start) => request.startsWith(start)))).toEqual([]);
});
