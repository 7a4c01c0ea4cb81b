// What the user has set going, or set up, is still there after they look away.
import { button, choose, expect, openFile, openTab, panel, saved, test } from './support.ts';

test.use({ webGl: false, opening: { tab: 'validation', models: ['bs'] } });

const MINE = {
  format: 1,
  market: {
    underlying: 'EURUSD',
    valuationDate: '2025-03-18',
    spot: 1.25,
    domestic: 0.03,
    foreign: 0.01,
    quotes: [{ expiry: '6M', rr25: -0.01, bf25: 0.003, atm: 0.1 }],
    exotics: [{ price: 0.3, id: 'quote', type: 'touch', kind: 'one-touch', upper: 1.35, expiry: '6M' }],
  },
  settings: { pde: { preset: 'fast' }, mc: { paths: 256 } },
  trades: [
    { id: 'Window', type: 'touch', kind: 'no-touch', upper: 1.3, expiry: '2025-06-17', window: { from: '2025-04-15' } },
    {
      id: 'TARF',
      type: 'tarf',
      option: 'call',
      strike: 1.24,
      target: 0.1,
      expiry: '2025-05-15',
      fixings: ['2025-04-15', '2025-05-15'],
    },
  ],
};

test('a fit runs on behind another tab, and is in force until the model changes', async ({ page }) => {
  await openFile(
    page,
    'mine.json',
    JSON.stringify({ ...MINE, view: { tab: 'calibration', calibration: 'mixing', models: ['slv'] } }),
  );
  await expect(page.getByText(/^Opened/)).toBeVisible();
  await page.getByLabel(/^Spot/).fill('1.251');
  await button(page, 'Fit one mixing').click();
  await openTab(page, 'Learn', 'Lessons');
  await expect(button(page.getByRole('banner'), 'Undo')).toBeEnabled();
  await openTab(page, 'Calibration');
  await expect(panel(page, 'Fitted mixing')).toBeVisible();
  await saved(page);
  await page.reload();
  await expect(panel(page, 'Fitted mixing')).toBeVisible();
  await page.getByLabel('Correlation shift').fill('0.33');
  await page.keyboard.press('Enter');
  await expect(page.getByText('parameters or grid have changed')).toBeVisible();
  await expect(panel(page, 'Fitted mixing')).toHaveCount(0);
});

test('the ticket keeps a window and a booking, and a validation outlasts its tab', async ({ page }) => {
  await openFile(
    page,
    'mine.json',
    JSON.stringify({ ...MINE, view: { tab: 'pricing', pricing: 'trade', models: ['bs'] } }),
  );
  const ticket = panel(page, 'Ticket');
  await button(ticket, 'Step the barrier').click();
  await button(ticket, 'Back to one barrier').click();
  await expect(ticket.getByLabel('Watched from')).toHaveValue('2025-04-15');

  await button(page, 'TARF').click();
  await ticket.getByLabel('Expiry', { exact: true }).fill('2025-07-15');
  await page.keyboard.press('Enter');
  await button(ticket, 'Continue them to the expiry').click();
  await expect(ticket.getByLabel('Fixing dates')).toHaveValue('2025-04-15 2025-05-15 2025-06-13 2025-07-15');
  await expect(panel(page, 'Trades')).not.toContainText('floats');

  await openTab(page, 'Model risk', 'Validation');
  await button(page, /^Validate/).click();
  await expect(button(page, 'Save the report')).toBeVisible();
  await openTab(page, 'Learn', 'Lessons');
  await openTab(page, 'Model risk', 'Validation');
  await expect(button(page, 'Save the report')).toBeVisible();
});

test('Try again fetches a part of the page that failed to load', async ({ page }) => {
  // The failure is logged, as it should be.
  page.removeAllListeners('console');
  await page.route(/WorkspacesDialog/, (route) => route.abort(), { times: 1 });
  await choose(page, 'File', 'Workspaces');
  await Promise.all([page.waitForEvent('load'), button(page, 'Try again').click()]);
  await choose(page, 'File', 'Workspaces');
  await expect(page.getByRole('dialog', { name: 'Workspaces' })).toBeVisible();
});
