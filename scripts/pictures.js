// Takes the pictures in the docs from the built page: `npm run pictures`.
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import gifenc from 'gifenc';
import { PNG } from 'pngjs';
import { CHROMIUM_FLAGS, systemChromium } from './common.js';

const FRAMES = 24;
const FRAME_MILLISECONDS = 90;
/** How far the quote is dragged either way, in pixels. */
const SWING = 110;
const UNCHANGED = 255;

async function settle(page) {
  await page.waitForTimeout(500);
  await page.waitForFunction(
    () => !document.querySelector('[aria-busy="true"], .covered, [data-undrawn="true"], .chart .placeholder'),
  );
  await page.waitForTimeout(1000);
}

/** Each frame holds only the pixels that differ from the last, which keeps the file small. */
function animation(frames) {
  const gif = gifenc.GIFEncoder();
  const { width, height, data } = frames[0];
  const palette = gifenc.quantize(data, UNCHANGED);
  let before;
  for (const frame of frames) {
    const colours = gifenc.applyPalette(frame.data, palette);
    const changes = colours.map((colour, at) => (colour === before?.[at] ? UNCHANGED : colour));
    gif.writeFrame(changes, width, height, {
      palette: before ? undefined : Array.from({ length: 256 }, (_, k) => palette[k] ?? [0, 0, 0]),
      delay: FRAME_MILLISECONDS,
      transparent: true,
      transparentIndex: UNCHANGED,
      dispose: 1,
    });
    before = colours;
  }
  gif.finish();
  return gif.bytes();
}

async function filmDrag(page) {
  await page.getByRole('gridcell', { name: '−2.250' }).click();
  const { x, y } = await page.locator('.grip').boundingBox();
  await page.mouse.move(x + 4, y + 8);
  await page.mouse.down();
  const frames = [];
  // The first swing lets the axes find their range.
  for (let frame = 1; frame <= 2 * FRAMES; frame++) {
    await page.mouse.move(x + 4, y + 8 + SWING * Math.sin((2 * Math.PI * frame) / FRAMES));
    await page.waitForTimeout(120);
    if (frame > FRAMES) frames.push(PNG.sync.read(await page.screenshot()));
  }
  await page.mouse.up();
  return animation(frames.map((frame) => ({ ...frame, data: new Uint8Array(frame.data) })));
}

async function bandDrawn(page) {
  await page.getByText(/model range is \d/).waitFor();
  await page.getByText('Model range', { exact: true }).first().waitFor();
  await settle(page);
}

/** The table in the guide. */
async function showPaste(page) {
  const [, table] = /```text\n(Expiry[^`]*)```/.exec(readFileSync('docs/guide.md', 'utf8'));
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, table);
  await page.getByRole('dialog').getByLabel('Spot').fill('151.2');
  await settle(page);
  await page.getByRole('dialog').screenshot({ path: 'docs/pictures/paste.png' });
  await page.keyboard.press('Escape');
}

const server = spawn(process.execPath, ['dist/cli.js', '--port', '0']);
const url = await new Promise((resolve) => server.stdout.once('data', (text) => resolve(/http\S+/.exec(text)[0])));
const browser = await chromium.launch({ executablePath: systemChromium(), args: CHROMIUM_FLAGS });
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(url);
  await page.locator('.gl-container canvas').waitFor();
  await bandDrawn(page);
  await page.screenshot({ path: 'docs/pictures/overview.png' });
  await page.getByRole('tab', { name: 'Pricing' }).click();
  await page.getByRole('button', { name: 'Range 1.15 to 1.40' }).click();
  await bandDrawn(page);
  await page.screenshot({ path: 'docs/pictures/pricing.png' });
  await page.getByRole('tab', { name: 'Model risk' }).click();
  await page.getByText(/^Of \d+ models|are kept/).waitFor();
  await settle(page);
  await page.screenshot({ path: 'docs/pictures/range.png' });
  await page.getByRole('tab', { name: 'Overview' }).click();
  await settle(page);
  writeFileSync('docs/pictures/drag.gif', await filmDrag(page));
  await showPaste(page);
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto(`${url}#lesson=least-squares&step=3&present`);
  await settle(page);
  await page.screenshot({ path: 'docs/pictures/present.png' });
} finally {
  await browser.close();
  server.kill();
}
