// The built page in Chromium.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, systemChromium } from '../scripts/common.js';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In the page: nudges the focused quote, and times until every new price is shown, until all are final, and until the ladder is. */
function timeEdit() {
  const panel = (name) => document.querySelector(`section[aria-label="${name}"]`);
  const prices = () =>
    [...panel('Trades').querySelectorAll('tbody tr:first-child td[data-value]:nth-last-child(-n + 2)')].map(
      (cell) => cell.dataset.value,
    );
  const before = prices();
  const start = performance.now();
  const times = {};
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const isOld = (cell) => !cell.title.startsWith('Provisional');
      const isNew = prices().every((price, k) => price !== before[k]);
      const waiting = [...panel('Trades').querySelectorAll('tbody td[data-pending="true"]')];
      if (isNew && !waiting.some(isOld)) times.prices ??= performance.now() - start;
      if (isNew && panel('Trades').ariaBusy === 'false') times.final ??= performance.now() - start;
      if (!times.final || panel('Price by barrier').ariaBusy === 'true') return;
      observer.disconnect();
      resolve({ ...times, ladder: performance.now() - start });
    });
    observer.observe(document.body, { subtree: true, attributes: true });
    document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowUp', altKey: true, bubbles: true }));
  });
}

/**
 * In the page: drags the focused quote steadily. It counts the frames that show both a new SLV price and a chart painted
 * anew, and times the longest task.
 */
async function measureDrag({ seconds, chart }) {
  const cell = document.querySelector('section[aria-label="Trades"] tbody td[data-value]:last-child');
  const { reset } = CanvasRenderingContext2D.prototype;
  let isPainted = false;
  CanvasRenderingContext2D.prototype.reset = function countedReset() {
    isPainted ||= this.canvas.closest('section').ariaLabel === chart;
    reset.call(this);
  };
  const longTasks = [];
  const watcher = new PerformanceObserver((list) =>
    longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  );
  watcher.observe({ type: 'longtask' });
  const send = (target, type, clientY) => target.dispatchEvent(new PointerEvent(type, { clientY, bubbles: true }));
  const start = performance.now();
  let count = 0;
  let price = cell.dataset.value;
  send(document.querySelector('.grip'), 'pointerdown', 0);
  while (performance.now() - start < 1000 * seconds) {
    await new Promise(requestAnimationFrame);
    if (isPainted && cell.dataset.value !== price) {
      count++;
      price = cell.dataset.value;
      isPainted = false;
    }
    send(window, 'pointermove', 60 * Math.sin((2 * Math.PI * (performance.now() - start)) / 1900));
  }
  watcher.disconnect();
  send(window, 'pointerup', 0);
  CanvasRenderingContext2D.prototype.reset = reset;
  return { rate: count / seconds, longest: Math.max(0, ...longTasks) };
}

/** In the page: the times of the first frames after the Overview is whole, and after its surface is in 3D. */
async function timeFirstVisit() {
  const has = (part) => document.querySelector(part) !== null;
  const painted = async (isReady) => {
    while (!isReady()) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now();
  };
  const drawn = await painted(
    () => has('.scatterlayer .js-line') && has('.solid canvas') && !has('[aria-busy="true"]'),
  );
  return { drawn, solid: await painted(() => has('.gl-container canvas') && !has('.covered')) };
}

async function measureFirstVisit(browser, url, row) {
  const times = [];
  for (let visit = 0; visit < 5; visit++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
    await page.goto(url, { waitUntil: 'commit' });
    times.push(await page.evaluate(timeFirstVisit));
    await page.close();
    // Closing a page takes the cores for a moment too.
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  const seconds = (key) => `${(median(times.map((time) => time[key])) / 1000).toFixed(1)} s`;
  row('From a first visit to a drawn Overview, median', seconds('drawn'));
  row('The same until its surface, drawn flat at first, is in 3D', seconds('solid'));
}

async function measureFirstLoad(browser, url, row) {
  const bare = await browser.newPage({ serviceWorkers: 'block' });
  // Only the scripts that the page itself names are let through.
  const first = [...readFileSync('dist/page/index.html', 'utf8').matchAll(/assets\/[\w.-]+\.js/g)].map(
    ([name]) => name,
  );
  await bare.route('**/*.js', (route) =>
    first.some((name) => route.request().url().endsWith(name)) ? route.continue() : undefined,
  );
  await bare.goto(url, { waitUntil: 'commit' });
  await bare.getByRole('gridcell', { name: '9.150' }).click();
  await bare.keyboard.type('9.2\n');
  await bare.getByRole('gridcell', { name: '9.200' }).waitFor();
  row(
    'Script before the quote grid works, gzipped',
    `${Math.round(first.reduce((total, name) => total + gzipSync(readFileSync(`dist/page/${name}`)).length, 0) / 1000)} kB`,
  );
  await bare.close();
}

async function measureEdits(browser, url, row, withHeap) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const settle = () =>
    page.waitForFunction(
      () =>
        document.querySelector('.js-plotly-plot') &&
        !document.querySelector('[aria-busy="true"], [data-checked="false"], .covered'),
    );
  await page.goto(url);
  await page.getByRole('tab', { name: 'Pricing' }).click();
  await page.getByRole('button', { name: 'Models' }).click();
  await page.getByRole('menuitemcheckbox', { name: 'Heston' }).click();
  await page.keyboard.press('Escape');
  await page.getByRole('gridcell', { name: '−2.250' }).click();
  const edits = async (count) => {
    const times = [];
    for (let n = 0; n < count; n++) {
      await settle();
      // Each edit starts from rest: the last one's charts are still being painted when the page says it is done.
      await page.waitForTimeout(500);
      times.push(await page.evaluate(timeEdit));
    }
    return times;
  };
  await edits(6);
  const times = await edits(15);
  row('From an edit to new LV and SLV prices, median', `${median(times.map(({ prices }) => prices)).toFixed(0)} ms`);
  row('From an edit to their uncertainties, median', `${median(times.map(({ final }) => final)).toFixed(0)} ms`);
  row('From an edit to the whole barrier ladder, median', `${median(times.map(({ ladder }) => ladder)).toFixed(0)} ms`);

  const drag = async (suffix, chart) => {
    await settle();
    await page.getByRole('gridcell').and(page.locator('[tabindex="0"]')).first().focus();
    await page.waitForTimeout(1000);
    const { rate, longest } = await page.evaluate(measureDrag, { seconds: 5, chart });
    row(`New SLV prices a second, while dragging${suffix}`, rate.toFixed(1));
    row(`Longest main-thread task in that drag${suffix}`, longest ? `${longest.toFixed(0)} ms` : 'under 50 ms');
  };
  await drag('', 'Price by barrier');
  await page.getByRole('tab', { name: 'Overview' }).click();
  await page.locator('.gl-container canvas').waitFor();
  await drag(', on the Overview', 'Local vol against SLV');
  if (!withHeap) return;

  await page.getByRole('tab', { name: 'Pricing' }).click();
  await page.getByRole('gridcell').and(page.locator('[tabindex="0"]')).first().focus();
  const session = await page.context().newCDPSession(page);
  const heap = async () => {
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize = 0 } = await session.send('Runtime.getHeapUsage');
    return `${((usedSize + backingStorageSize) / 1e6).toFixed(0)} MB`;
  };
  const heaps = [];
  for (let n = 1; n <= 500; n++) {
    // Up and down by turns, on one quote and then another, so that the market stays sound.
    if (n === 251) await page.keyboard.press('ArrowDown');
    await page.evaluate(
      (key) => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key, altKey: true, bubbles: true })),
      n % 50 < 25 ? 'ArrowUp' : 'ArrowDown',
    );
    await page.waitForTimeout(60);
    if (n % 250 === 0) heaps.push(await settle().then(heap));
  }
  row('Page’s heap after 250 and 500 edits', heaps.join(', '));
}

/** With no graphics card, the first is what Chromium does by itself; the second has the CPU stand in for one. */
const DRAWING = { 'without a GPU': ['--disable-gpu-compositing'], 'on an emulated GPU': [] };

export async function benchPage(row) {
  const server = spawn(process.execPath, ['dist/cli.js', '--port', '0']);
  const url = await new Promise((resolve) => server.stdout.once('data', (text) => resolve(/http\S+/.exec(text)[0])));
  try {
    for (const [n, [name, flags]] of Object.entries(DRAWING).entries()) {
      const browser = await chromium.launch({ executablePath: systemChromium(), args: [...CHROMIUM_FLAGS, ...flags] });
      try {
        console.log();
        row(`In Chromium ${browser.version()}, drawn ${name}`, 'Result');
        row('---', '---');
        if (n === 0) await measureFirstLoad(browser, url, row);
        await measureFirstVisit(browser, url, row);
        await measureEdits(browser, url, row, n === 1);
      } finally {
        await browser.close();
      }
    }
  } finally {
    server.kill();
  }
}
