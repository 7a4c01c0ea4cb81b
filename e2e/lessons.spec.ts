import { readdirSync, readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import type { Lesson } from '../src/views/lessons/format.ts';
import { button, cell, chooseFile, enter, expect, openTab, panel, saved, settled, test } from './support.ts';

test.use({ webGl: false });

const LESSONS = readdirSync('src/views/lessons/data').map(
  (name) => JSON.parse(readFileSync(`src/views/lessons/data/${name}`, 'utf8')) as Lesson,
);

const bar = (page: Page): Locator => page.getByRole('region', { name: 'Lesson', exact: true });

async function start(page: Page, { title }: Lesson): Promise<void> {
  await openTab(page, 'Lessons');
  await button(page, `Start ${title}`).click();
}

for (const lesson of LESSONS)
  test(`"${lesson.title}" plays to its end with every number computed`, async ({ page }) => {
    await start(page, lesson);
    for (const [n, { title, text, show }] of lesson.steps.entries()) {
      await expect(bar(page).getByRole('heading')).toHaveText(title);
      await settled(page);
      await expect(bar(page).locator('.live')).toHaveText((text.match(/\{\{/g) ?? []).map(() => /^−?[\d,.]+$/));
      await expect(page.locator('.katex-error, [role="alert"]')).toHaveCount(0);
      if (show) await expect(panel(page, show)).toBeInViewport({ ratio: 0.9 });
      await button(bar(page), n + 1 < lesson.steps.length ? 'Next' : 'Finish').click();
    }
    await expect(bar(page)).toBeHidden();
  });

test('leaving a lesson gives back the workspace, its history and its pin', async ({ page }) => {
  const original = await cell(page, 5, 1).innerText();
  await button(page, 'Pin').click();
  await enter(cell(page, 5, 1), '12.3');
  await start(page, LESSONS[0]);
  await expect(cell(page, 5, 1)).toHaveText(original);
  await expect(button(page, 'Pin')).toBeVisible();
  await bar(page).getByRole('slider').fill('0.13');
  await expect(bar(page).locator('.live')).toHaveText('13.000');
  await button(bar(page), 'Leave').click();
  await expect(cell(page, 5, 1)).toHaveText('12.300');
  await expect(button(page, 'Unpin')).toBeVisible();
  await button(page, 'Undo').click();
  await expect(cell(page, 5, 1)).toHaveText(original);

  await test.step('and so does a reload in the middle of one', async () => {
    await button(page, 'Redo').click();
    await saved(page);
    await start(page, LESSONS[0]);
    await enter(cell(page, 5, 1), '11');
    await page.reload();
    await expect(cell(page, 5, 1)).toHaveText('12.300');
  });
});

test('a presenter turns the steps with the arrow keys', async ({ page }) => {
  const { steps } = LESSONS[0];
  await start(page, LESSONS[0]);
  await button(page, 'Present').click();
  for (const [key, step] of [
    ['ArrowLeft', 0],
    ['ArrowRight', 1],
    ['PageDown', 2],
    ['ArrowLeft', 1],
  ] as const) {
    await page.keyboard.press(key);
    await expect(bar(page).getByRole('heading')).toHaveText(steps[step].title);
  }
  await page.keyboard.press('Escape');
  await expect(button(page, 'Present')).toBeVisible();
});

test('a lesson file loads, and the fault in a bad one is named', async ({ page }) => {
  const load = (text: string): Promise<void> => {
    const control = { label: 'Spot', path: 'market.spot', min: 1, max: 2, step: 0.01 };
    const figures = { spot: { of: 'value', path: 'market.spot' } };
    const steps = [{ title: 'Mine', text, control, figures, set: { 'market.spot': 1.3 } }];
    const lesson = { format: 1, title: 'My lesson', summary: 'One step.', steps };
    return chooseFile(button(page, 'Load a lesson file'), 'mine.json', JSON.stringify(lesson));
  };
  await openTab(page, 'Lessons');
  await load('Spot is {{spit}}.');
  await expect(page.getByRole('alert')).toContainText('Step 1: The text uses {{spit}}');
  await load('<b>Spot</b> is {{spot}}.');
  await expect(bar(page).locator('p')).toHaveText('<b>Spot</b> is 1.30.');
});
