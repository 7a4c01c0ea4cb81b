// The built page in Chromium.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, systemChromium } from '../scripts/common.js';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In the page: nudges the focused quote, and times until every trade is priced again, and until the ladder is. */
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
      const priced = panel('Trades').ariaBusy === 'false' && prices().every((price, k) => price !== before[k]);
      if (priced) times.prices ??= performance.now() - start;
      if (!times.prices || panel('The moustache').ariaBusy === 'true') return;
      observer.disconnect();
      resolve({ ...times, ladder: performance.now() - start });
    });
    observer.observe(document.body, { subtree: true, attributes: true });
    document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowUp', altKey: true, bubbles: true }));
  });
}

/** In the page: drags the focused quote steadily, and counts the new SLV prices a second. */
async function countWhileDragging(seconds) {
  const cell = document.querySelector('section[aria-label="Trades"] tbody td[data-value]:last-child');
  let count = 0;
  const observer = new MutationObserver(() => {
    count++;
  });
  observer.observe(cell, { attributeFilter: ['data-value'] });
  const send = (target, type, clientY) => target.dispatchEvent(new PointerEvent(type, { clientY, bubbles: true }));
  const start = performance.now();
  send(document.querySelector('.grip'), 'pointerdown', 0);
  while (performance.now() - start < 1000 * seconds) {
    await new Promise((resolve) => setTimeout(resolve, 16));
    send(window, 'pointermove', (performance.now() - start) / 30);
  }
  observer.disconnect();
  send(window, 'pointerup', 0);
  return count / seconds;
}

function kindOf(url, functionName, above) {
  if (above === 'plotly' || url.includes('/Plot-')) return 'plotly';
  if (url) return 'ours';
  return functionName === '(garbage collector)' ? 'same' : above;
}

/** From a CPU profile: the longest unbroken run of script that is ours, and of script with plotly on its stack. */
function longestRuns({ nodes, samples, timeDeltas }) {
  const kinds = new Map();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const visit = ({ id, callFrame: { url, functionName }, children = [] }, above) => {
    const kind = kindOf(url, functionName, above);
    kinds.set(id, kind);
    for (const child of children) visit(byId.get(child), kind);
  };
  visit(nodes[0], 'idle');
  const longest = { ours: 0, plotly: 0 };
  const run = { ours: 0, plotly: 0 };
  samples.forEach((id, n) => {
    const kind = kinds.get(id);
    if (kind === 'idle') Object.assign(run, { ours: 0, plotly: 0 });
    else if (kind !== 'same') {
      run[kind] += timeDeltas[n] / 1000;
      longest[kind] = Math.max(longest[kind], run[kind]);
    }
  });
  return longest;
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
        !document.querySelector('[aria-busy="true"], [data-checked="false"]'),
    );
  await page.goto(url);
  await page.getByRole('tab', { name: 'Pricing' }).click();
  await page.getByRole('button', { name: 'Remove Heston' }).click();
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
  row('From an edit to the whole barrier ladder, median', `${median(times.map(({ ladder }) => ladder)).toFixed(0)} ms`);

  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.start');
  await edits(5);
  const { ours, plotly } = longestRuns((await session.send('Profiler.stop')).profile);
  row('Longest main-thread task, ours', `${ours.toFixed(0)} ms`);
  row('Longest main-thread task, plotly’s', `${plotly.toFixed(0)} ms`);
  await settle();
  row('New SLV prices a second, while dragging', (await page.evaluate(countWhileDragging, 4)).toFixed(1));
  if (!withHeap) return;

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

/** With no graphics card, the first has the CPU stand in for one; the second is what Chromium does by itself. */
const DRAWING = { 'on an emulated GPU': [], 'without a GPU': ['--disable-gpu-compositing'] };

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
        await measureEdits(browser, url, row, n === 0);
      } finally {
        await browser.close();
      }
    }
  } finally {
    server.kill();
  }
}
