import type { PriceReport } from '../src-worker/index.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';
import {
  applyAsNewQuotes,
  button,
  calibrated,
  commandLine,
  enter,
  expect,
  expectRow,
  openTab,
  panel,
  paste,
  pipeline,
  premiums,
  quoteRows,
  tabbed,
  test,
} from './support.ts';

const MATRIX: [string, number, number, number, number, number][] = [
  ['1M', 7.6, -0.45, 0.2, -0.8, 0.6],
  ['3M', 7.9, -0.7, 0.25, -1.3, 0.85],
  ['6M', 8.2, -0.9, 0.3, -1.7, 1.05],
  ['1Y', 8.6, -1.1, 0.35, -2.1, 1.25],
];

test('a pasted matrix is calibrated, drawn, and priced as on the command line', async ({ page }) => {
  await expect(quoteRows(page)).toHaveCount(10);
  await paste(page, tabbed([['Tenor', 'ATM', '25D RR', '25D BF', '10D RR', '10D BF'], ...MATRIX]));
  await applyAsNewQuotes(page);
  await expect(quoteRows(page)).toHaveCount(4);
  await expectRow(page, 3, ['1Y', '8.600', '−1.100', '0.350', '−2.100', '1.250']);
  await calibrated(page);
  await expect(pipeline(page)).toContainText('20 quotes');

  await test.step('the surface is drawn, at the pasted vols', async () => {
    await openTab(page, 'Surfaces');
    const surface = panel(page, 'Implied vol');
    await expect(surface).toHaveAttribute('aria-busy', 'false');
    await expect(surface.locator('.gl-container canvas')).toBeVisible();
    await expect(panel(page, 'Implied vol, heat map').locator('.hm image')).toBeVisible();
    const vols = await surface
      .locator('.js-plotly-plot')
      .evaluate((plot) => (plot as unknown as { data: { z: number[][] }[] }).data[0].z);
    const middle = (row: number[]): number => row[row.length >> 1];
    expect(middle(vols[0])).toBeCloseTo(7.6, 1);
    expect(middle(vols[vols.length - 1])).toBeCloseTo(8.6, 1);
  });

  await test.step('LV and SLV differ, and match the command line', async () => {
    await openTab(page, 'Pricing');
    await expect(button(page, 'Range 1.15 to 1.40')).toHaveAttribute('aria-pressed', 'true');
    const quotes = MATRIX.map(([expiry, ...percents]) => {
      const [atm, rr25, bf25, rr10, bf10] = percents.map((percent) => percent / 100);
      return { expiry, atm, rr25, bf25, rr10, bf10 };
    });
    const trades = EURUSD_2012.trades?.filter(({ type }) => type === 'touch') ?? [];
    const { results } = commandLine<PriceReport>(
      ['price', '-', '--model', 'bs,lv,heston,slv', '--json'],
      JSON.stringify({ ...EURUSD_2012, market: { ...EURUSD_2012.market, quotes, exotics: undefined }, trades }),
    );
    expect(trades).toHaveLength(2);
    for (const { id, notional = 1 } of trades) {
      const shown = await premiums(page, id);
      const percents = results.filter(({ trade }) => trade === id).map(({ pv = NaN }) => (100 * pv) / notional);
      expect(shown).toEqual(percents.map((percent) => expect.closeTo(percent, 4)));
      const [, lv, , slv] = shown;
      expect(Math.abs(slv - lv)).toBeGreaterThan(0.1);
    }
  });

  await test.step('the quote starts from the listed price, and is copied as text', async () => {
    const [, , , slv] = await premiums(page, 'Range 1.15 to 1.40');
    const fold = page.getByText('A bid and an offer for this trade');
    const quote = panel(page, 'Two-way price');
    await fold.click();
    await expect(quote).toContainText('The market has no bid and ask');
    await enter(quote.getByLabel('Vanilla spread'), '0.25');
    await button(quote, 'Copy quote').click();
    const text = await page.evaluate(() => navigator.clipboard.readText());
    expect(Number(/^Mid +(\S+)$/m.exec(text)?.[1])).toBeCloseTo(slv, 2);
    expect(text).toContain('from a typed spread');
    await fold.click();
  });

  await test.step('a trade that is refused leaves the others current', async () => {
    await panel(page, 'Ticket').getByLabel('Watched to').fill('2Y');
    await page.keyboard.press('Enter');
    await expect(panel(page, 'Trades').getByRole('row', { name: /^Range/ })).toContainText('no price');
    await expect(panel(page, 'Trades')).not.toHaveAttribute('data-stale', 'outdated');
  });
});

test.describe('without 3D', () => {
  test.use({ webGl: false, opening: { tab: 'lessons' } });

  test('a worker that dies is reported and replaced', async ({ page }) => {
    await calibrated(page);
    const doomed = page.workers();
    for (const worker of doomed) {
      const closed = worker.waitForEvent('close');
      await worker.evaluate(() => {
        setTimeout(() => {
          throw new Error('out of memory');
        });
      });
      await closed;
    }
    await expect(page.getByRole('alert')).toContainText(/worker stopped.*out of memory.*replaced/);

    await paste(page, tabbed([['Tenor', 'ATM', '25RR', '25BF', '10RR', '10BF'], ...MATRIX]));
    await applyAsNewQuotes(page);
    await expect(pipeline(page)).toContainText('20 quotes');
    await calibrated(page);
    expect(page.workers().filter((worker) => doomed.includes(worker))).toEqual([]);
  });
});
