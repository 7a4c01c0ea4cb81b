import Papa from 'papaparse';
import type { PriceReport } from '../src-worker/index.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';
import {
  button,
  cell,
  commandLine,
  downloaded,
  enter,
  expect,
  openFile,
  openTab,
  settled,
  test,
  toggleModel,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons', pricing: 'trade' } });

const rowsOf = (csv: string): Record<string, string>[] =>
  Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true }).data;

test('the trades’ CSV has every row, with its terms and errors', async ({ page }) => {
  const touches = Array.from({ length: 29 }, (_, n) => ({
    id: `Touch ${n}`,
    type: 'touch',
    kind: 'one-touch',
    expiry: '3M',
    upper: 1.27 + n / 200,
  }));
  const trades = [...touches, { ...touches[0], id: 'Upside down', lower: 1.5 }];
  await toggleModel(page, 'Heston');
  await openFile(page, 'book.json', JSON.stringify({ ...EURUSD_2012, trades }));
  await expect(page.getByText(/^Opened/)).toBeVisible();
  await openTab(page, 'Pricing');
  const rows = rowsOf(await downloaded(button(page, 'CSV of Trades')));
  const { results } = commandLine<PriceReport>(
    ['price', '-', '--model', 'slv', '--json'],
    JSON.stringify({ ...EURUSD_2012, trades: touches }),
  );
  expect(rows).toHaveLength(30);
  for (const [n, { pv = NaN, uncertainty = NaN }] of results.entries()) {
    expect(Number(rows[n].upper)).toBeCloseTo(touches[n].upper, 9);
    expect(Number(rows[n].SLV)).toBeCloseTo(100 * pv, 6);
    expect(Number(rows[n]['SLV ±'])).toBeCloseTo(100 * uncertainty, 6);
  }
  expect(rows[29]).toMatchObject({ SLV: '', Error: expect.stringContaining('must be below the upper') });
});

test('a Greeks CSV asked for during an edit waits for the new figures', async ({ page }) => {
  await openTab(page, 'Hedging');
  const csv = (): Promise<string> => downloaded(button(page, 'CSV of Greeks'));
  const before = await csv();
  await enter(cell(page, 0, 1), '9.6');
  const atOnce = await csv();
  await settled(page);
  expect(atOnce).not.toBe(before);
  expect(atOnce).toBe(await csv());

  await enter(cell(page, 0, 1), 'nine');
  await expect(page.getByRole('alert')).toBeVisible();
  await button(page, 'CSV of Greeks').click();
  await expect(page.getByText(/^Nothing was exported/)).toBeVisible();
});

test('a picture carries its title, its market and its key, and a chart’s CSV its units', async ({ page }) => {
  await openTab(page, 'Overview');
  await settled(page);
  // The picture is drawn as SVG on its way to a PNG, and that can be read.
  const drawing = page.evaluate(
    () =>
      new Promise<string>((resolve) => {
        const { serializeToString } = XMLSerializer.prototype;
        XMLSerializer.prototype.serializeToString = function spy(node) {
          resolve(node.textContent ?? '');
          return serializeToString.call(this, node);
        };
      }),
  );
  await downloaded(button(page, 'PNG of Local vol against SLV'));
  for (const words of ['Local vol against SLV', 'EURUSD at 1.257', 'Quoted']) expect(await drawing).toContain(words);

  const [first] = rowsOf(await downloaded(button(page, 'CSV of Implied vol')));
  expect(Number(first['Expiry (years)'])).toBeCloseTo(1 / 12, 9);
  expect(first.Model).toBe('Market');
});
