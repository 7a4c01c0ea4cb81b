import { button, expect, openFile, panel, pipeline, test } from './support.ts';

test.use({ webGl: false });

test('a slip in a smoothed grid is marked, named in the header and repaired', async ({ page }) => {
  const strikes = [80, 87, 94, 100, 106, 113, 120];
  const sound = [0.2, 0.185, 0.171, 0.16, 0.151, 0.144, 0.1391];
  const quotes = [
    { expiry: '6M', strikes, vols: sound },
    { expiry: '1Y', strikes, vols: sound.with(6, 0.3191) },
    { expiry: '2Y', strikes, vols: sound },
  ];
  const market = { underlying: 'Index', assetClass: 'equity', spot: 100, domestic: 0, smoothing: 0.5, quotes };
  await openFile(page, 'slip.json', JSON.stringify({ format: 1, market }));
  const pane = panel(page, 'Quotes');
  await expect(pane.locator('td.marked')).toHaveText([/31\.91/]);
  await expect(pipeline(page)).toContainText('rms at 1Y');
  await button(pane, 'Repair…').click();
  await button(page.getByRole('dialog'), 'Apply 1 change').click();
  await expect(pane.locator('td.marked')).toHaveCount(0);
  await expect(button(pane, 'Repair…')).toHaveCount(0);
});
