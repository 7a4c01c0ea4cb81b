import type { Page } from '@playwright/test';
import {
  applyAsNewQuotes,
  button,
  cell,
  choose,
  downloaded,
  enter,
  expect,
  importDialog,
  openFile,
  openTab,
  panel,
  paste,
  premiums,
  settled,
  spareDrawing,
  tabbed,
  test,
  toggleModel,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons' } });

const TRADE = 'Range 1.15 to 1.40';
const QUOTES = [
  ['Tenor', 'ATM', '25D RR', '25D BF', '10D RR', '10D BF'],
  ['3M', 7.9, -0.7, 0.25, -1.3, 0.85],
  ['6M', 8.2, -0.9, 0.3, -1.7, 1.05],
  ['1Y', 8.6, -1.1, 0.35, -2.1, 1.25],
];

async function prices(page: Page): Promise<string[]> {
  await expect(panel(page, 'Trades')).toHaveAttribute('aria-busy', 'false');
  return panel(page, 'Trades')
    .locator('tbody td[data-pending][data-value]')
    .evaluateAll((cells) => cells.map((shown) => shown.dataset.value ?? ''));
}

test('dragging a smile point moves the SLV price, and a pin shows by how much', async ({ page }) => {
  await openTab(page, 'Pricing');
  const before = (await premiums(page, TRADE))[3];
  await button(page, 'Pin').click();
  const point = page.getByRole('slider', { name: '1Y ATM vol' });
  await point.hover();
  const { x = 0, y = 0 } = (await point.boundingBox()) ?? {};
  await page.mouse.down();
  await page.mouse.move(x, y + 16, { steps: 3 });
  await page.mouse.up();
  await expect(cell(page, 5, 1)).not.toHaveText('11.175');
  const after = (await premiums(page, TRADE))[3];
  expect(Math.abs(after - before)).toBeGreaterThan(0.05);
  const shown = await panel(page, 'Trades').getByRole('row', { name: TRADE }).locator('.under').last().innerText();
  expect(parseFloat(shown.replace('−', '-'))).toBeCloseTo(after - before, 1);

  await button(page, 'Undo').click();
  await expect(cell(page, 5, 1)).toHaveText('11.175');
  expect((await premiums(page, TRADE))[3]).toBe(before);
  await button(page, 'Unpin').click();
  await expect(page.getByText('since pin')).toHaveCount(0);
});

test('the smile stays under the hand when a drag makes an arbitrage', async ({ page }) => {
  await openTab(page, 'Overview');
  const point = page.getByRole('slider', { name: '1Y 25C vol' });
  await point.hover();
  const smile = page.getByRole('group', { name: 'The 1Y smile' });
  const top = async (): Promise<number> => smile.evaluate((drawing) => drawing.getBoundingClientRect().top);
  const before = await top();
  const { x = 0, y = 0 } = (await point.boundingBox()) ?? {};
  await page.mouse.down();
  await page.mouse.move(x, y - 60, { steps: 3 });
  await expect(page.locator('td.marked').first()).toBeVisible();
  expect(await top()).toBe(before);
  await page.mouse.up();
  await expect(button(page, 'Repair…')).toBeVisible();
});

test('Grid LV’s surface stays drawn once the replay has passed on to later models', async ({ page }) => {
  await openTab(page, 'Calibration');
  await toggleModel(page, 'Grid LV');
  await expect(panel(page, 'Grid LV: error').locator('.js-plotly-plot')).toBeVisible();
  await settled(page);
  await expect(panel(page, 'Grid LV: surface').locator('.js-plotly-plot')).toBeVisible();
});

test('without WebGL each surface is one heat map', async ({ page }) => {
  await openTab(page, 'Surfaces');
  await settled(page);
  await expect(page.locator('.hm image')).toHaveCount(3);
  await expect(page.locator('.gl-container canvas')).toHaveCount(0);
});

test.describe('under Model risk', () => {
  test.use({ opening: { tab: 'validation', paths: 16_384 } });

  test('validation runs, and saves its report', async ({ page }) => {
    await paste(page, tabbed(QUOTES));
    await applyAsNewQuotes(page);
    await expect(cell(page, 0, 0)).toHaveText('3M');
    await toggleModel(page, 'SLV');
    await button(page, /^Validate/).click();
    const report = await downloaded(button(page, 'Save the report'));
    await expect(page.getByText('No check failed.')).toBeVisible();
    for (const check of await panel(page, 'Checks').getByRole('rowheader').allInnerTexts())
      expect(report).toContain(check);
    await enter(cell(page, 0, 1), '8');
    await expect(page.getByText('The workspace has changed since this run.')).toBeVisible();
  });
});

test('a random walk of edits, pastes, undos and models ends at the prices of a fresh load', async ({
  page,
  browser,
  baseURL,
}) => {
  let seed = 2012;
  const below = (limit: number): number => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const press = async (name: string): Promise<void> => {
    if (await button(page, name).isEnabled()) await button(page, name).click();
  };
  const moves = [
    async () => {
      const target = cell(page, below(3), 1 + below(5));
      await enter(target, (Number((await target.innerText()).replace('−', '-')) * (0.97 + below(7) / 100)).toFixed(3));
    },
    async () => {
      const level = (8.4 + below(600) / 1000).toFixed(3);
      await paste(page, tabbed([...QUOTES.slice(0, 3), ['1Y', level, ...QUOTES[3].slice(2)]]));
      const pasted = cell(page, 2, 1).filter({ hasText: level });
      await expect(pasted.or(importDialog(page))).toBeVisible();
      if (await importDialog(page).isVisible()) await applyAsNewQuotes(page);
      await expect(pasted).toBeVisible();
    },
    () => press('Undo'),
    () => press('Redo'),
    async () => {
      const name = ['Local vol', 'Heston', 'SLV'][below(3)];
      await toggleModel(page, name);
      await toggleModel(page, name);
    },
  ];
  await openTab(page, 'Pricing');
  // Every kind of move is made in each round, and none waits for the prices that it outdates.
  for (let round = 0; round < 3; round++)
    for (const left = [...moves]; left.length;) await left.splice(below(left.length), 1)[0]();
  const walked = await prices(page);
  expect(walked).toHaveLength(16);
  await choose(page, 'File', 'Share');
  const file = await downloaded(button(page, 'Save as a file'));

  const fresh = await browser.newPage({ baseURL });
  await spareDrawing(fresh);
  await fresh.goto('./');
  await openFile(fresh, 'walked.json', file);
  await expect(fresh.getByText(/^Opened/)).toBeVisible();
  await openTab(fresh, 'Pricing');
  expect(await prices(fresh)).toEqual(walked);
  await fresh.close();
});
