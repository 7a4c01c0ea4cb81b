import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import type { Save } from '../src/state/keeping/saves.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';
import { useViewStore, type View } from '../src/state/view.ts';

export { expect };

function denyWebGl(): void {
  const { getContext } = HTMLCanvasElement.prototype;
  Object.assign(HTMLCanvasElement.prototype, {
    getContext(this: HTMLCanvasElement, kind: string, options: unknown) {
      return kind.includes('webgl') ? null : getContext.call(this, kind, options);
    },
  });
}

/** Switches off 3D, and its animation. */
export async function spareDrawing(page: Page): Promise<void> {
  await Promise.all([page.context().addInitScript(denyWebGl), page.emulateMedia({ reducedMotion: 'reduce' })]);
}

/** Runs in the page, ahead of its own scripts, and writes only where there is no store yet. */
function leaveSave(save: Save): void {
  if (location.protocol !== 'http:') return;
  const opening = indexedDB.open('smilebench');
  opening.onupgradeneeded = () => opening.result.createObjectStore('saves').put(save, '0');
  opening.onsuccess = () => opening.result.close();
}

/** A view, and perhaps fewer Monte Carlo paths than usual. */
type Opening = Partial<View> & { paths?: number };

/** What a visitor leaves behind who looks at the opening preset and edits nothing. The range is off, unless it is asked for. */
const saveAt = ({ paths, ...view }: Opening): Save => ({
  format: 1,
  revision: '0',
  savedAt: 1,
  untouched: true,
  workspace: paths ? { ...EURUSD_2012, settings: { mc: { paths } } } : EURUSD_2012,
  view: { ...useViewStore.getState(), showRange: false, ...view },
});

/** Every test starts on the opened page, and fails on any console error or uncaught exception. */
export const test = base.extend<{ webGl: boolean; opening: Opening | 'first visit' }>({
  /** 3D is drawn in software here, and slowly, so a test that does not look at it switches it off. */
  webGl: [true, { option: true }],
  /** A first visit computes and draws the Overview. A test that does not look at it opens elsewhere: `lessons` has no chart. */
  opening: ['first visit', { option: true }],
  page: async ({ page, context, webGl, opening }, use) => {
    if (opening !== 'first visit') await context.addInitScript(leaveSave, saveAt(opening));
    if (!webGl) await spareDrawing(page);
    const errors: string[] = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(String(error)));
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await page.goto('./');
    await expect(quoteGrid(page)).toBeVisible();
    await use(page);
    expect(errors).toEqual([]);
  },
});

export const quoteGrid = (page: Page): Locator => page.getByRole('grid', { name: 'Vol quotes' });

export const quoteRows = (page: Page): Locator => quoteGrid(page).locator('tbody tr');

/** Counted from zero; column zero holds the expiry. */
export const cell = (page: Page, row: number, column: number): Locator =>
  quoteRows(page).nth(row).locator('td').nth(column);

export const expectRow = (page: Page, row: number, texts: string[]): Promise<void> =>
  expect(quoteRows(page).nth(row).locator('td')).toHaveText(texts);

export const panel = (page: Page, title: string): Locator => page.locator(`section[aria-label="${title}"]`);

export const button = (within: Page | Locator, name: string | RegExp): Locator =>
  within.getByRole('button', { name, exact: true });

/** Opens a menu, and gives one of its entries. */
export async function menuItem(page: Page, menu: string, name: string | RegExp): Promise<Locator> {
  await button(page, menu).click();
  return page.getByRole('menuitem', { name });
}

export const choose = async (page: Page, menu: string, name: string | RegExp): Promise<void> =>
  (await menuItem(page, menu, name)).click();

/** Adds a model to those compared, or takes it away. */
export async function toggleModel(page: Page, name: string): Promise<void> {
  await button(page, 'Models').click();
  await page.getByRole('menuitem', { name: 'More' }).click();
  await page.getByRole('menuitemcheckbox', { name, exact: true }).click();
  await page.keyboard.press('Escape');
}

export const openFile = async (page: Page, name: string, text: string): Promise<void> =>
  chooseFile(await menuItem(page, 'File', /^Open/), name, text);

/** Opens a tab, and perhaps one of its views. */
export async function openTab(page: Page, name: string, view?: string): Promise<void> {
  await page.getByRole('tab', { name }).click();
  if (view) await button(page.getByRole('navigation', { name }), view).click();
}

export const pipeline = (page: Page): Locator => page.getByRole('list', { name: 'Calibration pipeline' });

/** Waits until every stage has finished and its fit has been checked. */
export async function calibrated(page: Page): Promise<void> {
  await expect(pipeline(page).locator('li:not([data-state="done"]), [data-checked="false"], .stale')).toHaveCount(0);
  await expect(pipeline(page).locator('li').last()).toContainText(/rms|median/);
}

/** Waits until the open view has loaded, and all that it shows is computed and drawn. */
export async function settled(page: Page): Promise<void> {
  // An assertion on a locator would look only twice a second.
  const isSettled = (): boolean =>
    !document.querySelector('[aria-busy="true"], [data-state="running"], .covered, [data-undrawn="true"]') &&
    ![...document.querySelectorAll('.placeholder')].some(({ textContent }) =>
      /Working|Loading/.test(textContent ?? ''),
    );
  await page.waitForFunction(isSettled, undefined, { polling: 40, timeout: 40_000 });
}

export const saved = (page: Page): Promise<void> =>
  expect(page.locator('[data-saving]')).toHaveAttribute('data-saving', 'saved');

/** The text of the file that pressing `trigger` saves. */
export async function downloaded(trigger: Locator): Promise<string> {
  const [file] = await Promise.all([trigger.page().waitForEvent('download'), trigger.click()]);
  return readFileSync(await file.path(), 'utf8');
}

export async function chooseFile(trigger: Locator, name: string, text: string): Promise<void> {
  const [chooser] = await Promise.all([trigger.page().waitForEvent('filechooser'), trigger.click()]);
  await chooser.setFiles({ name, mimeType: 'application/json', buffer: Buffer.from(text) });
}

export async function enter(target: Locator, text: string): Promise<void> {
  await target.click();
  await target.page().keyboard.type(text);
  await target.page().keyboard.press('Enter');
}

export const tabbed = (rows: (string | number)[][]): string => rows.map((row) => row.join('\t')).join('\r\n') + '\r\n';

/** Pastes through the browser's own clipboard, wherever the focus is. */
export async function paste(page: Page, text: string): Promise<void> {
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await page.keyboard.press('ControlOrMeta+v');
}

export async function copy(page: Page): Promise<string> {
  await page.keyboard.press('ControlOrMeta+c');
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function drop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
}

/** A trade's unrounded premiums under each compared model, once they are up to date. */
export async function premiums(page: Page, trade: string): Promise<number[]> {
  const trades = panel(page, 'Trades');
  await expect(trades).toHaveAttribute('aria-busy', 'false');
  return trades
    .getByRole('row')
    .filter({ has: button(page, trade) })
    .locator('td[data-pending][data-value]')
    .evaluateAll((cells) => cells.map((shown) => Number(shown.dataset.value)));
}

/** Runs the built command line with `input` on standard input, and reads the JSON that it prints. */
export const commandLine = <Result>(args: string[], input: string): Result =>
  JSON.parse(execFileSync(process.execPath, ['dist/cli.js', ...args], { input, encoding: 'utf8' })) as Result;

export const importDialog = (page: Page): Locator => page.getByRole('dialog', { name: 'Import preview' });

/** Answers the dialog that a table opens on a sample market: the sample's spot and curves are to be kept. */
export async function applyAsNewQuotes(page: Page): Promise<void> {
  await importDialog(page)
    .getByText(/^New quotes for/)
    .click();
  await button(importDialog(page), 'Apply').click();
  await expect(importDialog(page)).toHaveCount(0);
}
