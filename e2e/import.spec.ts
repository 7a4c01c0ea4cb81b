import { button, calibrated, cell, drop, expect, expectRow, panel, paste, quoteRows, tabbed, test } from './support.ts';

test('a dropped file is read, and undone in one step', async ({ page }) => {
  await drop(
    page,
    'vols.csv',
    'Tenor;ATM;RR 25;BF 25;RR 10;BF 10\n3M;7,9%;-0,7%;0,25%;-1,3%;0,85%\n1 Year;8,6%;-1,1%;0,35%;-2,1%;1,25%\n',
  );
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
  await page.getByLabel('Presets').selectOption('arbitrage');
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
