import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { button, choose, expect, importDialog, paste, settled, test } from './support.ts';

test.use({ webGl: false });

/** The tabs are scanned one after another on one page, so axe's script is loaded into it only once. */
async function axeFor(page: Page, part: string): Promise<AxeBuilder> {
  const isLoaded = await page.evaluate(() => 'axe' in window);
  // Describing each node that passes takes longer than checking it.
  return new AxeBuilder({ page, axeSource: isLoaded ? ';' : undefined })
    .options({ resultTypes: ['violations'] })
    .include(part);
}

/** A chart is one labelled image, so its thousands of marks are left out. */
async function check(name: string, axe: AxeBuilder): Promise<void> {
  const { violations } = await axe.exclude('.js-plotly-plot').setLegacyMode().analyze();
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
  expect.soft(serious, name).toEqual([]);
}

test('axe finds no serious violation on any tab or dialog, light or dark', async ({ page }) => {
  const inBothThemes = async (name: string, part: string): Promise<void> => {
    await settled(page);
    await page.waitForFunction(() => !document.getAnimations().length);
    await check(name, await axeFor(page, part));
    // Only the colours differ, and the themes take turns to go first so that the charts are redrawn once a tab.
    const dark = await page.evaluate(() => document.documentElement.style.colorScheme === 'dark');
    await page.emulateMedia({ colorScheme: dark ? 'light' : 'dark' });
    await expect(page.locator('html')).toHaveCSS('color-scheme', dark ? 'light' : 'dark');
    await check(name, (await axeFor(page, part)).withRules('color-contrast'));
  };
  await inBothThemes('The first screen', 'html');
  await button(page, 'Models').click();
  await inBothThemes('A menu', '.menu');
  await page.keyboard.press('Escape');
  for (const tab of (await page.getByRole('tab').all()).slice(1)) {
    await tab.click();
    await inBothThemes(await tab.innerText(), '.view');
  }
  await button(page, /^Start From quotes/).click();
  await expect(page.locator('.live')).toBeVisible();
  await inBothThemes('A lesson', '.lesson');
  for (const name of ['Workspaces', 'Share']) {
    await choose(page, 'File', name);
    await expect(page.getByRole('dialog')).toBeVisible();
    await inBothThemes(name, 'dialog');
    await page.keyboard.press('Escape');
  }
  await paste(page, 'Tenor\tATM\n1M\t7.8\n1Y\t8.3');
  await importDialog(page).getByText('Columns and options').click();
  await inBothThemes('The import preview', 'dialog');
});
