import type { Locator, Page } from '@playwright/test';
import {
  applyAsNewQuotes,
  button,
  calibrated,
  cell,
  choose,
  drop,
  enter,
  expect,
  expectRow,
  importDialog,
  openTab,
  panel,
  paste,
  premiums,
  quoteRows,
  tabbed,
  test,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons' } });

const field = (within: Page | Locator, label: string): Locator => within.getByLabel(label, { exact: true });
const curves = (page: Page): Locator => page.locator('summary', { hasText: 'Curves' });

const yenMatrix = (oneYear: number): string =>
  tabbed([
    ['Tenor', 'ATM', '25RR', '25BF'],
    ['1M', 10.4, -1.3, 0.3],
    ['6M', 10.1, -0.9, 0.32],
    ['1Y', oneYear, -0.6, 0.35],
  ]);

async function typeSpot(page: Page, spot: string): Promise<void> {
  await expect(field(importDialog(page), 'Spot')).toBeFocused();
  await page.keyboard.type(spot);
  await page.keyboard.press('Enter');
  await expect(importDialog(page)).toHaveCount(0);
}

async function expectLiveTrades(page: Page): Promise<void> {
  await openTab(page, 'Pricing');
  const names = panel(page, 'Trades').getByRole('rowheader').getByRole('button');
  await expect(names).toHaveCount(4);
  for (const name of await names.allInnerTexts())
    expect(Math.min(...(await premiums(page, name))), name).toBeGreaterThan(0.01);
}

test('an index grid pasted on the opening page needs only its spot', async ({ page }) => {
  await openTab(page, 'Overview');
  const strikes = [3400, 3800, 4200, 4500, 4800, 5200, 5600];
  const smile = (skew: number): string[] =>
    strikes.map((strike) => Math.log(strike / 4500)).map((x) => (18 - skew * x + skew * x * x).toFixed(2));
  await paste(
    page,
    tabbed([
      ['Tenor', ...strikes],
      ['3M', ...smile(30)],
      ['6M', ...smile(24)],
      ['1Y', ...smile(18)],
    ]),
  );
  await expect(panel(page, 'Smiles as read').locator('.js-plotly-plot')).toBeVisible();
  await typeSpot(page, '4480');
  await calibrated(page);
  await expect(field(page, 'Spot')).toHaveValue('4,480');
  await expect(page.getByText('EURUSD')).toHaveCount(0);
  await expectLiveTrades(page);
});

test('a matrix with no pair becomes USDJPY by its spot, and is then refreshed by a paste alone', async ({ page }) => {
  await paste(page, yenMatrix(9.9));
  await typeSpot(page, '151.2');
  await expect(field(page, 'Pair')).toHaveValue('USDJPY');
  await expect(curves(page)).toContainText('JPY curve: 0%. USD curve: 0%.');
  await expectLiveTrades(page);

  await paste(page, yenMatrix(10));
  await expect(cell(page, 2, 1)).toHaveText('10.000');
  await expect(field(page, 'Spot')).toHaveValue('151.2');

  await test.step('the note goes as soon as it is untrue', async () => {
    await expect(page.locator('.notice')).toContainText('Read 9 quotes');
    await enter(cell(page, 0, 1), '10.5');
    await expect(page.locator('.notice')).toHaveCount(0);
  });

  await test.step('curves, forward points and touch prices are pasted in the same way', async () => {
    await button(page, 'Undo').click();
    await paste(page, 'Tenor\tJPY\tUSD\n3M\t0.4%\t4.3%\n1Y\t0.6%\t4.1%');
    await expect(curves(page)).toContainText('JPY curve: 2 points. USD curve: 2 points.');
    await paste(page, 'Tenor\tPoints\n1M\t-49\n3M\t-147\n1Y\t-520');
    await expect(curves(page)).toContainText('3 forwards');
    await paste(page, 'Type\tExpiry\tBarrier\tPrice\nOne-touch\t1Y\t135\t31%');
    await expect(page.locator('.notice')).toContainText('1 touch price');
    await expect(cell(page, 2, 1)).toHaveText('10.000');
  });
});

test('a chain of prices asks how they are exercised, and a second expiry joins it', async ({ page }) => {
  const chain = (tenor: string, call: number, put: number): string =>
    tabbed([
      ['Symbol', 'Tenor', 'Spot', 'Rate', 'Type', 'Strike', 'Price'],
      ['ACME', tenor, 100, '4%', 'put', 95, put],
      ['ACME', tenor, 100, '4%', 'call', 105, call],
    ]);
  const preview = importDialog(page);
  await paste(page, chain('1Y', 11.5, 7.7));
  await expect(button(preview, 'Apply')).toBeDisabled();
  await button(preview, 'American').click();
  await expect(preview).toContainText('early-exercise premium is taken out');
  await button(preview, 'Apply').click();
  await expect(page.getByRole('status').filter({ hasText: '2 quotes at 1 expiry of ACME' })).toBeVisible();
  await paste(page, chain('6M', 7.2, 5.2));
  await button(preview, 'American').click();
  await field(preview, 'Other expiries').selectOption('Keep');
  await expect(preview).toContainText('4 quotes at 2 expiries');
});

test('a dropped file is read, and undone in one step', async ({ page }) => {
  await drop(
    page,
    'vols.csv',
    'Tenor;ATM;RR 25;BF 25;RR 10;BF 10\n3M;7,9%;-0,7%;0,25%;-1,3%;0,85%\n1 Year;8,6%;-1,1%;0,35%;-2,1%;1,25%\n',
  );
  await applyAsNewQuotes(page);
  await expect(page.getByRole('status').filter({ hasText: 'Read 10 quotes at 2 expiries' })).toBeVisible();
  await expectRow(page, 1, ['1Y', '8.600', '−1.100', '0.350', '−2.100', '1.250']);
  await button(page.getByRole('banner'), 'Undo').click();
  await expect(quoteRows(page)).toHaveCount(10);

  await test.step('a file with no quotes says so, and changes nothing', async () => {
    await drop(page, 'letter.txt', 'Dear desk,\nthe vols will follow.\n');
    const preview = page.getByRole('dialog', { name: 'Import preview' });
    await expect(preview.getByRole('alert')).toBeVisible();
    await expect(button(preview, 'Apply')).toBeDisabled();
    await button(preview, 'Cancel').click();
    await expect(quoteRows(page)).toHaveCount(10);
  });
});

test('a paste without headers opens the preview, where roles and the pair are chosen', async ({ page }) => {
  await paste(
    page,
    tabbed([
      ['3M', 7.9, -0.7, 0.25],
      ['1Y', 8.6, -1.1, 0.35],
    ]),
  );
  const preview = page.getByRole('dialog', { name: 'Import preview' });
  await expect(button(preview, 'Apply')).toBeDisabled();
  await expect(quoteRows(page)).toHaveCount(10);
  await button(preview, 'They are ATM, 25RR, 25BF').click();
  await preview.getByText('Columns and options').click();
  const read = preview.getByRole('table', { name: 'Quotes read' });
  await expect(read).toContainText('8.600%');

  const roles = preview.getByRole('table', { name: 'Columns' }).getByRole('combobox');
  await roles.nth(1).selectOption('10RR');
  await expect(roles.nth(1)).toHaveValue('10RR');
  await roles.nth(2).selectOption('10BF');
  await expect(read.getByRole('columnheader')).toHaveText(['Expiry', 'ATM', '10RR', '10BF']);
  await preview.getByLabel('Spot', { exact: true }).fill('1.27');
  await preview.getByLabel('Pair or name').fill('GBPUSD');
  // Neither field is confirmed: leaving it must be enough.
  await button(preview, 'Apply').click();
  await expect(page.getByRole('status').filter({ hasText: '6 quotes at 2 expiries of GBPUSD' })).toBeVisible();
  await expectRow(page, 1, ['1Y', '8.600', '', '', '−1.100', '0.350']);
  await expect(page.getByLabel('Spot', { exact: true })).toHaveValue('1.27');
});

test('Repair shows its changes first, and then removes the arbitrage', async ({ page }) => {
  await choose(page, 'Presets', /arbitrage/i);
  const quotes = panel(page, 'Quotes');
  await expect(cell(page, 1, 1)).toHaveClass(/marked/);
  await expect(cell(page, 4, 3)).toHaveClass(/marked/);
  await button(quotes, 'Repair…').click();
  const dialog = page.getByRole('dialog', { name: 'Repair the arbitrage' });
  await expect(dialog.getByRole('rowheader', { name: '2M' }).first()).toBeVisible();
  await expect(cell(page, 1, 1)).toHaveText('10.600');
  await button(dialog, /^Apply \d+ changes$/).click();
  await expect(cell(page, 1, 1)).not.toHaveText('10.600');
  await calibrated(page);
  await expect(quotes.locator('td.marked')).toHaveCount(0);
  await expect(button(quotes, 'Repair…')).toHaveCount(0);
});
