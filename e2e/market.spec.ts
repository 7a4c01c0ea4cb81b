import type { Locator, Page } from '@playwright/test';
import type { Workspace } from '../src-worker/workspace/schema.ts';
import {
  button,
  cell,
  choose,
  drop,
  enter,
  expect,
  expectRow,
  openTab,
  panel,
  paste,
  premiums,
  quoteGrid,
  quoteRows,
  saved,
  tabbed,
  test,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons', pricing: 'trade', models: ['bs'] } });

const field = (page: Page, label: string): Locator => page.getByLabel(label, { exact: true });
const notice = (page: Page): Locator => page.locator('.notice');
const curves = (page: Page): Locator => page.locator('summary', { hasText: 'Curves' });

async function retype(page: Page, label: string, text: string): Promise<void> {
  await field(page, label).fill(text);
  await page.keyboard.press('Enter');
}

async function openWorkspace(page: Page, workspace: Workspace): Promise<void> {
  await drop(page, 'market.json', JSON.stringify(workspace));
  await expect(notice(page)).toContainText('Opened');
}

test.describe('another market', () => {
  test('takes each curve with its currency, and one Undo brings everything back', async ({ page }) => {
    await openTab(page, 'Pricing');
    await retype(page, 'Pair', 'USDJPY');
    await expect(notice(page)).toContainText('The USD curve is kept.');
    await expect(notice(page)).toContainText('The JPY curve is now zero');
    await expect(curves(page)).toContainText('JPY curve: 0%. USD curve: 10 points.');
    await expect(page.getByText('A real market')).toHaveCount(0);
    await expect(button(page, 'Touch 1.10')).toHaveCount(0);
    await button(page, 'Undo').click();
    await expect(curves(page)).toContainText('USD curve: 10 points. EUR curve: 10 points.');
    await expect(page.getByText('EURUSD, 23 August 2012').first()).toBeVisible();
    await expect(button(page, 'Touch 1.10')).toBeVisible();
    await expect(notice(page)).toHaveCount(0);
    await expect(button(page, 'Undo')).toBeDisabled();
  });

  test('is not made by a respelling, nor by a name that is no pair', async ({ page }) => {
    await retype(page, 'Pair', 'eur/usd');
    await expect(button(page, 'Undo')).toBeEnabled();
    await retype(page, 'Pair', 'EURUS');
    await expect(page.getByRole('alert')).toContainText('Type two currencies');
    await expect(page.getByText('A real market')).toBeVisible();
    await expect(notice(page)).toHaveCount(0);
  });

  test('makes no dividend yield of a foreign curve', async ({ page }) => {
    await page.locator('summary', { hasText: 'Conventions' }).click();
    await field(page, 'Asset class').selectOption('equity');
    await expect(curves(page)).toContainText('Interest rate: 10 points. Dividend yield: 0%.');
    await expect(notice(page)).toContainText('Removed: the EUR curve.');
  });

  test('is followed by the samples, at the same prices if only spot is scaled, even after a reload', async ({
    page,
  }) => {
    await openTab(page, 'Pricing');
    await expect(button(page, 'Touch 1.10')).toBeVisible();
    const [before] = await premiums(page, 'Touch 1.10');
    await retype(page, 'Spot', '125.7');
    await expect(button(page, 'Touch 110, 1Y')).toBeVisible();
    await expect.poll(async () => (await premiums(page, 'Touch 110, 1Y'))[0]).toBeCloseTo(before, 6);
    await saved(page);
    await page.reload();
    await retype(page, 'Spot', '1257');
    await expect(button(page, 'Touch 1100, 1Y')).toBeVisible();
  });

  test('leaves the user’s trades until asked, and then names those that it cannot move', async ({ page }) => {
    await openWorkspace(page, {
      format: 1,
      market: { underlying: 'EURUSD', spot: 1.25, domestic: 0, foreign: 0, quotes: [{ expiry: '1Y', atm: 0.1 }] },
      trades: [
        { id: 'Mine', type: 'touch', kind: 'one-touch', expiry: '1Y', lower: 1.1 },
        { id: 'Formula', type: 'custom', expiry: '1Y', payoff: 'max(S - 1.2, 0)' },
      ],
    });
    await openTab(page, 'Pricing');
    await retype(page, 'Spot', '150');
    await expect(notice(page)).toContainText('Your own trades stay as they were.');
    await expect(field(page, 'Lower barrier')).toHaveValue('1.1');
    await button(page, 'Move my trades').click();
    await expect(field(page, 'Lower barrier')).toHaveValue(String((110 * 150) / 125));
    await expect(notice(page)).toContainText('“Formula” was not moved');
    await button(page, 'Undo').click();
    await expect(field(page, 'Lower barrier')).toHaveValue('1.1');
    await expect(field(page, 'Spot')).toHaveValue('150');
  });
});

test.describe('quotes by strike', () => {
  const INDEX: Workspace = {
    format: 1,
    market: {
      underlying: 'Shares',
      assetClass: 'equity',
      spot: 100,
      domestic: 0,
      quotes: [
        { expiry: '3M', strikes: [100, 90, 110], vols: [0.2, 0.22, 0.19] },
        { expiry: '6M', strikes: [80, 90, 100, 110], vols: [0.24, 0.225, 0.21, 0.2], spreads: [0.02, 0.01, 0, 0] },
      ],
    },
  };

  test('are one grid, with gaps and spreads, where the strikes are shared', async ({ page }) => {
    await openWorkspace(page, INDEX);
    await expect(panel(page, 'Quotes').getByRole('grid')).toHaveCount(1);
    await expect(quoteGrid(page).locator('th')).toHaveText(['Strike', '3M', '6M']);
    await expectRow(page, 0, ['80', '', '24.00']);
    await expectRow(page, 1, ['90', '22.00', '22.50']);
    await expect(page.getByRole('slider', { name: '6M 80 vol' })).toBeVisible();
    await enter(cell(page, 0, 1), '24.5');
    await expect(field(page, 'Smile at').locator('option:checked')).toHaveText('3M');
    await expect(page.getByRole('slider', { name: '3M 80 vol' })).toHaveAttribute('aria-valuenow', '24.5');
    await cell(page, 0, 2).click();
    await page.keyboard.press('Delete');
    await expectRow(page, 0, ['80', '24.50', '']);
    await panel(page, 'Quotes').getByText('Spreads', { exact: true }).click();
    const spreads = page.getByRole('grid', { name: 'Spreads' }).locator('tbody td:nth-child(3)');
    await expect(spreads).toHaveText(['', '1.00', '', '']);
    await enter(spreads.nth(0), '3');
    await expect(page.getByRole('alert')).toContainText('Enter this strike’s vol before its spread.');
    await enter(spreads.nth(2), '0.5');
    await expect(spreads.nth(2)).toHaveText('0.50');
  });

  test('take a pasted block, and never read a heading of 1M as a million', async ({ page }) => {
    await openWorkspace(page, INDEX);
    await cell(page, 0, 0).click();
    const block = [
      [95, 21, 22],
      [100, 20, 21],
      [105, 19.5, 20.5],
    ];
    await paste(page, tabbed(block));
    await expect(quoteRows(page)).toHaveCount(3);
    await expectRow(page, 2, ['105', '19.50', '20.50']);
    await paste(page, tabbed([['', '1M', '2M'], ...block]));
    const imported = page.getByRole('dialog').or(quoteGrid(page).locator('th', { hasText: '2M' }));
    await expect(imported).toBeVisible();
  });

  test('keep a grid for each expiry where the strikes differ', async ({ page }) => {
    await choose(page, 'Presets', /Equity index/);
    await expect(page.getByRole('grid', { name: 'Quotes by strike at 1Y' })).toBeVisible();
  });

  test('of a listed chain open at the money, and repeat no date among the expiries', async ({ page }) => {
    await choose(page, 'Presets', /chain/i);
    await expect(quoteGrid(page).getByText('6,400', { exact: true })).toBeInViewport();
    await expect(quoteGrid(page).locator('td.marked')).toHaveCount(2);
    await panel(page, 'Quotes').getByText('Expiries', { exact: true }).click();
    await expect(quoteGrid(page).locator('th')).toHaveText(['Expiry', 'ATM', 'Years', 'Forward']);
  });
});
