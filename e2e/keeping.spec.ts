import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import type { Workspace } from '../src-worker/index.ts';
import { button, cell, choose, downloaded, enter, expect, openFile, openTab, saved, test } from './support.ts';

test.use({ webGl: false, opening: { tab: 'validation', models: ['bs'] } });

const SAVE = JSON.parse(readFileSync('test/fixtures/autosave-1.json', 'utf8')) as { workspace: Workspace };

const atm = (page: Page): Locator => cell(page, 5, 1);
const savedRows = (page: Page): Locator => page.getByRole('table', { name: 'Saved workspaces' }).locator('tbody tr');

async function edit(page: Page, vol: string): Promise<void> {
  await enter(atm(page), vol);
  await expect(atm(page)).toHaveText(vol);
  await saved(page);
}

/** Reads the record under `key`, having first written `record` there if one is given. */
const stored = (page: Page, key: string, record?: unknown): Promise<unknown> =>
  page.evaluate(
    ([id, value]) =>
      new Promise((resolve) => {
        const opening = indexedDB.open('smilebench');
        opening.onsuccess = () => {
          const transaction = opening.result.transaction('saves', 'readwrite');
          if (value) transaction.objectStore('saves').put(value, id);
          const reading = transaction.objectStore('saves').get(id);
          transaction.oncomplete = () => resolve(reading.result);
        };
      }),
    [key, record] as const,
  );

test.describe('after a first visit', () => {
  test.use({ opening: 'first visit' });

  test('an edit and the view survive a reload, and a preset opens beside them', async ({ page }) => {
    await edit(page, '11.500');
    await openTab(page, 'Learn', 'Lessons');
    await page.reload();
    await expect(atm(page)).toHaveText('11.500');
    await expect(page.getByRole('tab', { selected: true })).toHaveText('Learn');
    await choose(page, 'Presets', /emerging/i);
    await choose(page, 'File', 'Workspaces');
    await expect(savedRows(page)).toHaveCount(2);
    await test.step('a double click on Delete takes one save, and it can be brought back', async () => {
      await button(savedRows(page).last(), 'Delete').dblclick();
      await expect(savedRows(page).last()).toContainText('deleted');
      await button(savedRows(page), 'Undo').click();
    });
    await button(savedRows(page), 'Open').click();
    await expect(atm(page)).toHaveText('11.500');
  });

  for (const [kind, record, reason] of [
    ['damaged', { ...SAVE, workspace: { format: 1, market: { spot: 'one' } } }, 'cannot be opened'],
    ['newer', { ...SAVE, format: 2 }, 'saved by a newer smilebench'],
  ] as const)
    test(`a ${kind} save is named, and never written over`, async ({ page }) => {
      await stored(page, 'old', record);
      await page.reload();
      await expect(page.getByRole('alert')).toContainText(reason);
      expect(JSON.parse(await downloaded(button(page, 'Download it')))).toEqual(record);
      await edit(page, '11.500');
      expect(await stored(page, 'old')).toEqual(record);
    });
});

test('two tabs that edit one workspace each keep their own', async ({ page, context }) => {
  await edit(page, '11.500');
  await openTab(page, 'Learn', 'Lessons');
  await saved(page);
  const other = await context.newPage();
  await other.goto('./');
  await expect(atm(other)).toHaveText('11.500');
  await expect(other.getByRole('tab', { selected: true })).toHaveText('Learn');
  await openTab(page, 'Model risk', 'Validation');
  await edit(other, '11.600');
  await expect(other.getByRole('alert')).toHaveCount(0);
  await edit(page, '11.400');
  await expect(page.getByRole('alert')).toContainText('saved as a copy');
  await Promise.all([page.reload(), other.reload()]);
  await expect(atm(page)).toHaveText('11.400');
  await expect(atm(other)).toHaveText('11.600');
});

test('a denied store is reported, and the work can be saved as a file and opened again', async ({ page }) => {
  await page.addInitScript(() => {
    indexedDB.open = () => {
      throw new DOMException('Denied', 'SecurityError');
    };
  });
  await page.reload();
  await enter(atm(page), '11.5');
  await expect(page.locator('[data-saving]')).toHaveText('Not saved');
  const file = await downloaded(button(page.getByRole('alert'), 'Save file'));
  await enter(atm(page), '11.6');
  await openFile(page, 'mine.json', file);
  await expect(atm(page)).toHaveText('11.500');

  await test.step('what that file replaced is not lost', async () => {
    await choose(page, 'File', 'Workspaces');
    await expect(savedRows(page)).toContainText(['in this tab only', 'in this tab only']);
    await button(savedRows(page), 'Open').click();
    await expect(atm(page)).toHaveText('11.600');
  });
});

test('a full store is reported, and saving resumes once there is room', async ({ page }) => {
  await edit(page, '11.500');
  const put = await page.evaluateHandle(() => IDBObjectStore.prototype.put);
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await enter(atm(page), '11.6');
  await expect(page.getByRole('alert')).toContainText('full or denied');
  await put.evaluate((original) => {
    IDBObjectStore.prototype.put = original;
  });
  await edit(page, '11.700');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await page.reload();
  await expect(atm(page)).toHaveText('11.700');
});

test('a link opens beside the user’s own work, and a cut-off one says so', async ({ page }) => {
  await edit(page, '11.500');
  await openTab(page, 'Model risk', 'Validation');
  await choose(page, 'File', 'Share');
  const link = await page.getByLabel('Link').inputValue();
  await button(page, 'Close').click();
  await edit(page, '11.600');
  await openTab(page, 'Learn', 'Lessons');

  await page.goto(link.slice(0, -40));
  await expect(page.getByRole('alert')).toContainText('cut off');
  await expect(atm(page)).toHaveText('11.600');

  await page.goto('about:blank');
  await page.goto(link);
  await expect(atm(page)).toHaveText('11.500');
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Model risk');
  await edit(page, '11.400');
  await page.reload();
  await expect(atm(page)).toHaveText('11.400');
  await choose(page, 'File', 'Workspaces');
  await button(savedRows(page), 'Open').click();
  await expect(atm(page)).toHaveText('11.600');
});
