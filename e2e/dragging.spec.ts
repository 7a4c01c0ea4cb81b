import type { Locator, Page } from '@playwright/test';
import type { PriceReport } from '../src-worker/index.ts';
import { withValueAt } from '../src-worker/workspace/parse.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';
import {
  button,
  cell,
  choose,
  commandLine,
  expect,
  openTab,
  panel,
  premiums,
  saved,
  settled,
  test,
} from './support.ts';

const RANGE = 'Range 1.15 to 1.40';

/** Presses on a control, and gives a function that moves the held pointer from there. */
async function hold(control: Locator): Promise<(right: number, down: number) => Promise<void>> {
  await control.hover();
  const { x = 0, y = 0, width = 0, height = 0 } = (await control.boundingBox()) ?? {};
  const { mouse } = control.page();
  await mouse.down();
  return async (right, down) => {
    await mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 6 });
    // The page takes a move at its next frame.
    await control.page().evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  };
}

async function holdQuote(page: Page, column: number): ReturnType<typeof hold> {
  await cell(page, 5, column).click();
  return hold(page.locator('.grip'));
}

/** The range's premium under each compared model, by the command line, where the one-year ATM vol is `atm`. */
function exactPremiums(atm: number): number[] {
  const trades = EURUSD_2012.trades?.filter(({ id }) => id === RANGE) ?? [];
  const workspace = withValueAt({ ...EURUSD_2012, trades }, ['market', 'quotes', 5, 'atm'], atm);
  const { results } = commandLine<PriceReport>(
    ['price', '-', '--model', 'bs,lv,heston,slv', '--json'],
    JSON.stringify(workspace),
  );
  return results.map(({ pv = NaN }) => (100 * pv) / (trades[0].notional ?? 1));
}

const largestGap = (prices: number[], others: number[]): number =>
  Math.max(...others.map((other, m) => Math.abs(prices[m] - other)));

const painted = (within: Locator): Promise<string> =>
  within.locator('canvas.overlay').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

const heightRange = (within: Locator): Promise<number[]> =>
  within
    .locator('.js-plotly-plot')
    .evaluate((plot) => (plot as unknown as { layout: { yaxis: { range: number[] } } }).layout.yaxis.range);

test.describe('without 3D', () => {
  test.use({ webGl: false, opening: { tab: 'lessons' } });

  test('a drag is a marked preview within 10 bp, and its release is one edit that equals a fresh load', async ({
    page,
  }) => {
    await openTab(page, 'Pricing');
    await settled(page);
    const before = await premiums(page, RANGE);
    const move = await holdQuote(page, 1);
    await move(0, -40);
    await expect(panel(page, 'Trades').getByText('preview')).toBeVisible();
    await expect(panel(page, 'SLV less local vol').getByText('on release')).toBeVisible();
    await expect(button(page, 'Undo')).toBeDisabled();
    const quote = await cell(page, 5, 1).innerText();
    expect(Number(quote)).toBeGreaterThan(11.3);
    // The hand rests here until the preview has caught up with it.
    const exact = exactPremiums(Number(quote) / 100);
    await expect.poll(async () => largestGap(await premiums(page, RANGE), exact)).toBeLessThan(0.09);
    const previewed = await premiums(page, RANGE);
    await page.mouse.up();
    await expect(page.getByText('preview', { exact: true })).toHaveCount(0);
    const released = await premiums(page, RANGE);
    expect(before[3] - released[3]).toBeGreaterThan(0.5);
    expect(largestGap(previewed, released)).toBeLessThan(0.1);
    await button(page, 'Undo').click();
    expect(await premiums(page, RANGE)).toEqual(before);
    await expect(button(page, 'Undo')).toBeDisabled();
    await button(page, 'Redo').click();
    await saved(page);
    await page.reload();
    await expect(cell(page, 5, 1)).toHaveText(quote);
    expect(await premiums(page, RANGE)).toEqual(released);
  });

  test('the mixing slider moves the lines and not the axes, and closes the gap at zero', async ({ page }) => {
    await openTab(page, 'Overview');
    await settled(page);
    const chart = panel(page, 'Local vol against SLV');
    const range = await heightRange(chart);
    const move = await hold(chart.getByRole('slider', { name: 'Mixing' }));
    await move(-20, 0);
    const first = await painted(chart);
    await move(-300, 0);
    await expect.poll(() => painted(chart)).not.toBe(first);
    await expect(chart).toContainText('up to 0.0% of the payout');
    expect(await heightRange(chart)).toEqual(range);
    await page.mouse.up();
    await settled(page);
    await expect(chart.getByRole('slider', { name: 'Mixing' })).toHaveValue('0');
  });

  test('where nothing has a preview, a drag commits as it goes', async ({ page }) => {
    await openTab(page, 'Calibration');
    await settled(page);
    const before = await panel(page, 'Heston error, bp').innerText();
    const move = await holdQuote(page, 2);
    await move(0, 60);
    await expect(panel(page, 'Heston error, bp')).not.toHaveText(before, { useInnerText: true });
    await page.mouse.up();
    await button(page, 'Undo').click();
    await expect(cell(page, 5, 2)).toHaveText('−2.250');
  });

  test('a drag to a vol that is refused keeps the last that was not', async ({ page }) => {
    await choose(page, 'Presets', /emerging/i);
    await openTab(page, 'Overview');
    await settled(page);
    await cell(page, 0, 1).click();
    const move = await hold(page.locator('.grip'));
    await move(0, 30);
    await move(0, 5000);
    await page.mouse.up();
    await expect(page.getByRole('alert').first()).toBeVisible();
    await button(page, 'Undo').click();
    await expect(page.getByRole('alert')).toHaveCount(0);
    await expect(button(page, 'Redo')).toBeEnabled();
  });
});

test('where 3D is slow, a heat map follows the drag and turns to 3D at rest', async ({ page }) => {
  const surface = panel(page, 'Implied vol');
  const solid = surface.locator('.gl-container canvas');
  await expect(solid).toBeVisible();
  const move = await holdQuote(page, 1);
  await move(0, -20);
  const first = await painted(surface);
  await expect(solid).toBeHidden();
  await move(0, -60);
  await expect.poll(() => painted(surface)).not.toBe(first);
  await page.mouse.up();
  await expect(solid).toBeVisible();
  await expect(surface.locator('canvas.overlay')).toHaveCount(0);
});
