import {
  button,
  cell,
  choose,
  downloaded,
  enter,
  expect,
  openTab,
  panel,
  paste,
  premiums,
  settled,
  tabbed,
  test,
  toggleModel,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons', pricing: 'trade' } });

test('a structure has one ticket, is made free in one click, and is booked at its price', async ({ page }) => {
  await choose(page, 'Presets', /GBPUSD with/);
  await openTab(page, 'Pricing');
  await choose(page, 'Add a trade', 'Risk reversal');
  const row = panel(page, 'Trades').getByRole('row', { name: /^Risk reversal/ });
  await expect(row).toContainText('+25C call, −25P put floats');
  await button(page, 'Zero cost').click();
  await expect(page.getByText(/^Strike of leg 2 is now/)).toBeVisible();
  const free = await premiums(page, 'Risk reversal');
  expect(free.at(-1)).toBeCloseTo(0, 4);
  await button(page, 'Book').click();
  await expect(row).not.toContainText('floats');
  await expect(panel(page, 'Ticket').getByLabel('Expiry', { exact: true })).toHaveValue(/^\d{4}-\d\d-\d\d$/);
  expect(await premiums(page, 'Risk reversal')).toEqual(free.map((price) => expect.closeTo(price, 6)));

  await panel(page, 'Ticket').getByLabel(/^for/).fill('80');
  await button(page, 'Solve').click();
  await expect(page.getByRole('alert')).toContainText(/No value of the strike of leg 2 .* 80% of GBP under SLV/);

  await test.step('a swap is annualised by its frequency, and sized by its vega', async () => {
    await choose(page, 'Add a trade', 'Variance swap');
    const field = (label: RegExp) => panel(page, 'Ticket').getByLabel(label);
    await field(/^Fixings$/).selectOption('month');
    await expect(field(/^Fixings a year/)).toHaveValue('12');
    await field(/^Strike, as a vol/).fill('8');
    await field(/^Vega notional/).fill('USD 100k');
    await page.keyboard.press('Enter');
    await expect(field(/^Notional/)).toHaveValue('62,500,000');
  });
});

test('a thousand pasted trades load but for the bad one, and sort, filter and add up', async ({ page }) => {
  for (const model of ['Local vol', 'Heston', 'SLV']) await toggleModel(page, model);
  const lines = Array.from({ length: 1000 }, (_, n) => [
    `F${n}`,
    n % 2 ? 'Sell' : 'Buy',
    'Forward',
    '1Y',
    1 + (n >> 1) / 1000,
    '1m',
  ]);
  await paste(
    page,
    tabbed([
      ['Name', 'Side', 'Product', 'Expiry', 'Strike', 'Notional'],
      ...lines,
      ['Odd', 'Buy', 'Swaption', '1Y', 1, 1],
    ]),
  );
  await expect(page.getByRole('alert')).toContainText(/Added 1,000 trades, and left out 1 line.*Line 1002.*swaption/);
  const trades = panel(page, 'Trades');
  const filter = page.getByLabel('Filter the trades');
  await filter.fill('swaption');
  await expect(trades).toContainText('No trade matches “swaption”');
  await filter.fill('touch');
  const exported = await downloaded(button(trades, 'CSV of these 2 Trades'));
  expect(exported.match(/^(?:Touch|Range|Reverse|F)/gm)).toEqual(['Touch', 'Range']);
  await filter.fill('put');
  await expect(button(trades, 'Book this one')).toBeVisible();
  await filter.fill('forward');
  await expect(trades.locator('tfoot')).toHaveText(/^These 1,000USD0$/);
  for (let click = 0; click < 2; click++) await button(page, 'Sort by Black-Scholes').click();
  await expect(trades.locator('tbody th').first()).toHaveText('F0');
});

test('the vega map has its hedges, and a change since the pin is explained', async ({ page }) => {
  await openTab(page, 'Hedging');
  await button(page, 'Vega map').click();
  await settled(page);
  await expect(page.locator('.hm image')).toHaveCount(2);
  await expect(panel(page, 'Vanillas that hedge it').getByRole('rowheader')).toHaveText([
    '1M',
    '2M',
    '3M',
    '6M',
    '9M',
    '1Y',
    '2Y',
    '3Y',
    '4Y',
    '5Y',
  ]);
  await button(page, 'By quote').click();
  const fiveYears = panel(page, 'By quote').getByRole('row', { name: /^5Y/ }).getByRole('cell').first();
  await expect(fiveYears).toHaveText(/[1-9]/);
  await panel(page, 'By quote').getByLabel('Show').selectOption({ label: 'Factor held' });
  await expect(fiveYears).toHaveText('0');
  await button(page, 'Explain').click();
  await button(page, 'Pin this market').click();
  await enter(cell(page, 5, 1), '11.5');
  await settled(page);
  await expect(panel(page, 'By trade').locator('tfoot td')).toHaveText([
    /\d/,
    '0',
    '0',
    '0',
    /[1-9]/,
    '0',
    '0',
    /[1-9]/,
    '0',
    '0',
    /\d/,
  ]);
});

test('a fitted mixing is held through an edit, and a refit is offered', async ({ page }) => {
  await openTab(page, 'Calibration');
  await button(page, 'Exotics and mixing').click();
  await button(page, 'Fit one mixing').click();
  await expect(panel(page, 'Fitted mixing')).toBeVisible();
  await settled(page);
  await expect(panel(page, 'The models against these quotes').getByRole('rowheader').first()).toHaveText('SLV');
  const mixing = page.getByRole('slider', { name: 'Mixing' });
  const fitted = await mixing.inputValue();
  await enter(cell(page, 3, 1), '10.5');
  await settled(page);
  await expect(mixing).toHaveValue(fitted);
  await button(page, 'Refit the mixing').click();
  await expect(panel(page, 'Fitted mixing')).toBeVisible();
  await expect(button(page, 'Refit the mixing')).toHaveCount(0);
});

test('Now keeps the time value of a trade that expires today, until its cut', async ({ page }) => {
  await page.clock.setFixedTime(new Date('2025-01-15T08:00:00Z'));
  await button(page, 'Now').click();
  await expect(page.getByLabel('Valuation date')).toHaveValue('2025-01-15');
  await openTab(page, 'Pricing');
  await choose(page, 'Add a trade', 'Vanilla');
  const ticket = panel(page, 'Ticket');
  await ticket.getByLabel('Expiry', { exact: true }).fill('2025-01-15');
  await page.keyboard.press('Enter');
  await expect(panel(page, 'Trades').getByRole('row', { name: /^Vanilla/ })).toContainText('2025-01-15');
  expect((await premiums(page, 'Vanilla'))[0]).toBeGreaterThan(0.05);
  await ticket.getByLabel(/^Cut/).fill('tokyo');
  await page.keyboard.press('Enter');
  await expect(panel(page, 'Trades')).toContainText('2025-01-15 TOK');
  expect((await premiums(page, 'Vanilla'))[0]).toBe(0);
});
