import {
  button,
  cell,
  choose,
  commandLine,
  downloaded,
  enter,
  expect,
  menuItem,
  openTab,
  panel,
  paste,
  saved,
  settled,
  tabbed,
  test,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons', paths: 8192 } });

const smile = (name: string, atm: number, skew: number) =>
  tabbed([[name], ['Expiry', 'ATM', '25RR', '25BF'], ['3M', atm, skew, 0.25], ['1Y', atm + 0.2, skew, 0.3]]);

test('one pair grows to three, each takes its own quotes, and the page prices as the command line does', async ({
  page,
}) => {
  await expect(page.getByRole('tab', { name: 'Triangle' })).toHaveCount(0);
  await button(page, 'Add a cross').click();
  await page.getByLabel('Second pair').fill('GBPJPY');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Type a pair of EUR or USD and a third currency');
  const answers = {
    'Second pair': 'USDJPY',
    'Its spot': '1,350',
    'JPY rate': '0.1',
    'USDJPY ATM': '10',
    'EURJPY ATM': '13',
  };
  for (const [label, text] of Object.entries(answers)) await page.getByLabel(label).fill(text);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('1,350 could have a decimal comma or a thousands separator');
  await page.getByLabel('Its spot').fill('80');
  await page.keyboard.press('Enter');
  await expect(panel(page, 'Spots and forwards')).toContainText('100.560');

  await cell(page, 0, 0).click();
  await paste(page, smile('EURJPY', 13, -1.5));
  await expect(button(page, 'EURJPY')).toHaveAttribute('aria-pressed', 'true');
  await expect(cell(page, 1, 1)).toHaveText('13.200');
  await choose(page, 'Add a trade', 'Dual digital');
  await settled(page);
  const shown = panel(page, 'Trades on three pairs').locator('td[data-value]').last();
  const file = await downloaded(await menuItem(page, 'File', /^Save as/));
  const { results } = commandLine<{ results: { pv: number }[] }>(['price', '-', '--model', 'lc', '--json'], file);
  await expect.poll(async () => Number(await shown.getAttribute('data-value'))).toBeCloseTo(results[4].pv, 3);

  await openTab(page, 'Pricing');
  await expect(page.getByLabel('Pair', { exact: true })).toHaveValue('EURUSD');
  await expect(panel(page, 'Trades').locator('tbody tr')).toHaveCount(4);
  await saved(page);
  await page.reload();
  await button(page, 'USDJPY').click();
  await expect(page.getByRole('tab', { name: 'Surfaces' })).toHaveAttribute('aria-selected', 'true');
  await expect(cell(page, 0, 1)).toHaveText('10.000');
  await button(page, 'Remove two').click();
  await expect(page.getByText('Removed two pairs, and the 1 trade on them')).toBeVisible();
});

test('a gap, a cap and a pair that breaks the triangle are each named', async ({ page }) => {
  await choose(page, 'Presets', /EUR, USD and JPY/);
  await openTab(page, 'Triangle');
  await button(page, 'EURJPY').click();
  await page.getByLabel('Spot', { exact: true }).fill('166');
  await page.keyboard.press('Enter');
  await expect(page.getByText(/EURJPY's spot is 166, which is 60.6 bp above the 165/)).toBeVisible();
  await enter(cell(page, 3, 1), '16');
  await expect(panel(page, 'Local correlation')).toContainText('Red marks are capped');
  await page.getByLabel('Pair', { exact: true }).fill('GBPJPY');
  await page.keyboard.press('Enter');
  await expect(page.getByText(/EURUSD, USDJPY and GBPJPY are no triangle/)).toBeVisible();
});
