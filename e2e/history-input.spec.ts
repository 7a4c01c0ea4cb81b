import { button, choose, downloaded, expect, importDialog, openTab, paste, quoteGrid, saved, test } from './support.ts';

const DAYS = [10, 11, 12, 13, 14].map((day) => `2025-03-${day},1.2${day},9.${day},-1.${day}`);
const TABLE = ['Date,EURUSD Curncy,EURUSDV3M Curncy,EURUSD25R3M Curncy', ...DAYS].join('\n');

test('a pasted history is kept through a reload, exported, and may be left out of a link', async ({ page }) => {
  await page.goto('/');
  await quoteGrid(page).waitFor();
  await paste(page, TABLE);
  await expect(importDialog(page)).toContainText('Kept a history of 5 days');
  await button(page, 'Only the history').click();
  await openTab(page, 'Hedging');
  await button(page, 'Back-test').click();
  await saved(page);
  await page.reload();
  await page.getByLabel('Spot follows').click();
  await page.getByText('A pasted history').click();
  const line = page.getByRole('group', { name: 'The workspace’s history' });
  await expect(line).toContainText('EURUSD: 5 days, 2025-03-10 to 2025-03-14');
  expect(await downloaded(button(line, 'Export'))).toContain(DAYS[4]);

  await choose(page, 'File', /^Share/);
  const link = page.getByRole('textbox', { name: 'Link' });
  const whole = await link.inputValue();
  await page.getByLabel('Include the history').uncheck();
  expect((await link.inputValue()).length).toBeLessThan(whole.length);
  await page.keyboard.press('Escape');

  await button(line, 'Remove').click();
  await expect(line).toContainText('No history yet');
  await button(page, 'Undo').click();
  await expect(line).toContainText('5 days');
});
