import {
  button,
  calibrated,
  cell,
  copy,
  enter,
  expect,
  expectRow,
  openTab,
  panel,
  paste,
  premiums,
  quoteGrid,
  quoteRows,
  tabbed,
  test,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons', pricing: 'trade' } });

test('the grid moves, copies, pastes, adds up and undoes like a spreadsheet', async ({ page }) => {
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await test.step('arrow keys move, and stop at the edge', async () => {
    await cell(page, 0, 0).click();
    await press('ArrowUp', 'ArrowLeft', 'ArrowDown', 'ArrowRight', 'ArrowRight');
    await expect(cell(page, 1, 2)).toBeFocused();
    await press('ControlOrMeta+End');
    await expect(cell(page, 9, 5)).toBeFocused();
  });

  await test.step('a range is copied and pasted, as one step of the history', async () => {
    await cell(page, 0, 1).click();
    await press('Shift+ArrowDown', 'Shift+ArrowRight');
    await expect(quoteGrid(page).locator('[aria-selected="true"]')).toHaveCount(4);
    expect((await copy(page)).trim().split(/\r?\n/)).toEqual(['9.15\t-0.6825', '9.325\t-1.1825']);
    await cell(page, 1, 1).click();
    await press('ControlOrMeta+v');
    await expect(cell(page, 1, 1)).toHaveText('9.150');
    await expect(cell(page, 2, 1)).toHaveText('9.325');
    await press('ControlOrMeta+z');
    await expect(cell(page, 1, 1)).toHaveText('9.325');
    await expect(cell(page, 2, 1)).toHaveText('9.550');
    await expect(button(page, 'Undo')).toBeDisabled();
    await press('ControlOrMeta+Shift+z');
    await expect(cell(page, 2, 1)).toHaveText('9.325');
  });

  await test.step('a cell takes arithmetic, and Escape abandons an edit', async () => {
    await enter(cell(page, 0, 1), '(8+1)*1.02');
    await expect(cell(page, 0, 1)).toHaveText('9.180');
    await expect(cell(page, 1, 1)).toBeFocused();
    await press('7', 'Escape');
    await expect(cell(page, 1, 1)).toHaveText('9.150');
  });

  await test.step('rows are added and removed', async () => {
    const quotes = panel(page, 'Quotes');
    await button(quotes, 'Add row').click();
    await expect(cell(page, 10, 0)).toHaveText('7Y');
    await cell(page, 1, 0).click();
    await press('Shift+ArrowDown');
    await button(quotes, 'Remove rows').click();
    await expect(quoteRows(page)).toHaveCount(9);
    await expect(cell(page, 1, 0)).toHaveText('6M');
    await button(page, 'Undo').click();
    await expect(quoteRows(page)).toHaveCount(11);
    await button(page, 'Redo').click();
    await expect(quoteRows(page)).toHaveCount(9);
  });

  await test.step('a table pasted at the corner replaces every row, and its blank lines are skipped', async () => {
    await cell(page, 0, 0).click();
    await paste(
      page,
      tabbed([
        ['3M', '7,9', '−0,7', '0,25', '−1,3', '0,85'],
        ['', '', '', '', '', ''],
        ['1Y', '8,6', '−1,1', '0,35', '−2,1', '1,25'],
      ]),
    );
    await expect(quoteRows(page)).toHaveCount(2);
    await expectRow(page, 1, ['1Y', '8.600', '−1.100', '0.350', '−2.100', '1.250']);
  });

  const decimals = tabbed([
    ['1M', 0.076, -0.0045, 0.002],
    ['6M', 0.082, -0.009, 0.003],
  ]);

  await test.step('a table that may be in decimals goes to the preview', async () => {
    await paste(page, decimals);
    await button(page.getByRole('dialog', { name: 'Import preview' }), 'Cancel').click();
    await expect(cell(page, 1, 1)).toHaveText('8.600');
  });

  await test.step('refused text goes with its column, and worked-out cells take no paste', async () => {
    await enter(cell(page, 0, 2), 'abc');
    await expect(page.getByRole('alert')).toContainText('25 RR');
    await panel(page, 'Quotes').getByText('Strikes', { exact: true }).click();
    await expect(page.getByRole('alert')).toHaveCount(0);
    await cell(page, 0, 0).click();
    await paste(page, '1M\t7.6\n6M\t8.2');
    await expect(page.getByRole('alert')).toContainText('Nothing was changed');
    await expect(cell(page, 0, 0)).toHaveText('3M');
  });
});

test('a bad cell is marked with its reason, and the last prices stay, marked out of date', async ({ page }) => {
  await openTab(page, 'Pricing');
  await calibrated(page);
  const trades = panel(page, 'Trades');
  const before = await premiums(page, 'Touch 1.10');
  expect(before).toHaveLength(4);

  for (const [text, reason] of [
    ['abc', /not a number/],
    ['900', /500/],
  ] as const) {
    const target = cell(page, 5, 1);
    await enter(target, text);
    await expect(target).toHaveAttribute('title', reason);
    await expect(target).toHaveAttribute('aria-invalid', 'true');
    await expect(target).toHaveText(text);
    await expect(panel(page, 'Quotes').getByRole('alert')).toContainText(reason);
    await expect(trades).toContainText('out of date');
    expect(await premiums(page, 'Touch 1.10')).toEqual(before);
    await button(page, 'Undo').click();
    await expect(trades).not.toContainText('out of date');
    await expect(quoteGrid(page).locator('[aria-invalid="true"]')).toHaveCount(0);
  }
});

test('a quote that leaves the smile a negative vol is marked, and the last prices stay', async ({ page }) => {
  await openTab(page, 'Pricing');
  const before = await premiums(page, 'Touch 1.10');
  expect(before).toHaveLength(4);
  await enter(cell(page, 5, 2), '-40');
  await expect(quoteRows(page).nth(5).locator('[aria-invalid="true"]').first()).toHaveAttribute('title', /1Y/);
  await expect(panel(page, 'Trades')).toContainText('out of date');
  expect(await premiums(page, 'Touch 1.10')).toEqual(before);
});

test('one undo takes back a drag that ran into a negative vol', async ({ page }) => {
  await openTab(page, 'Overview');
  await cell(page, 0, 1).click();
  const grip = page.locator('.grip').first();
  await grip.hover();
  const { x = 0, y = 0 } = (await grip.boundingBox()) ?? {};
  await page.mouse.down();
  await page.mouse.move(x, y + 50);
  await expect(cell(page, 0, 1)).not.toContainText('9.150');
  await page.mouse.move(x, y + 1100);
  await page.mouse.up();
  await expect(cell(page, 0, 1)).toHaveAttribute('aria-invalid', 'true');
  await button(page, 'Undo').click();
  await expect(cell(page, 0, 1)).toHaveText('9.150');
});
