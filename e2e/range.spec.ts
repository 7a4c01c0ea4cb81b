import type { RangeReport } from '../src-worker/index.ts';
import { button, commandLine, downloaded, expect, openFile, panel, settled, test } from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons' } });

const TOUCH = { type: 'touch', kind: 'one-touch', expiry: '3M' };
const MINE = JSON.stringify({
  format: 1,
  market: {
    underlying: 'USDJPY',
    spot: 150,
    domestic: 0.005,
    foreign: 0.04,
    quotes: [{ expiry: '3M', atm: 0.1, rr25: -0.012, bf25: 0.003 }],
    exotics: [{ ...TOUCH, id: 'quoted', upper: 155, price: 0.385 }],
  },
  trades: [{ ...TOUCH, id: '<b>Mine</b>', upper: 154, notional: -1e6, outsidePrice: -9e5 }],
  view: { tab: 'pricing', pricing: 'compare', models: ['lv', 'slv'] },
});

test('a price leads to its range, which is the command line’s and is saved in the report', async ({ page }) => {
  await openFile(page, 'mine.json', MINE);
  await expect(panel(page, 'Price by barrier').getByText('Model range', { exact: true })).toBeVisible();
  await button(page, 'model range').click();
  const [{ low, high, reserve, members }] = commandLine<RangeReport>(['range', '-', '--json'], MINE).results;
  const kept = members.filter((member) => member.kept).length;
  await expect(page.locator('.answer')).toContainText(`across ${kept} models`);
  await expect(page.locator('.answer')).toContainText('The vanillas alone allow');
  await settled(page);
  await expect(panel(page, 'The price under each model').locator('.points path')).toHaveCount(members.length);
  const row = panel(page, 'Ranges and reserves').locator('tbody tr');
  await expect(row).toContainText(/<b>Mine<\/b>.*outside/);
  const shown = await row
    .locator('[data-value]')
    .evaluateAll((cells) => cells.map((cell) => Number(cell.dataset.value)));
  for (const [n, value = NaN] of [low, high, reserve].entries()) expect(shown[n + 1]).toBeCloseTo(value, 3);
  expect(await downloaded(button(page, 'Save the report'))).toContain('&#60;b&#62;Mine');
});
