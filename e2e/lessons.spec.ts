import { readdirSync, readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import type { Lesson, Step } from '../src/views/lessons/format.ts';
import {
  button,
  cell,
  choose,
  chooseFile,
  downloaded,
  enter,
  expect,
  openTab,
  panel,
  saved,
  settled,
  test,
} from './support.ts';

test.use({ webGl: false, opening: { tab: 'lessons' } });

const FILES = readdirSync('src/views/lessons/data', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.json'))
  .sort();
const LESSONS = FILES.map((name) => JSON.parse(readFileSync(`src/views/lessons/data/${name}`, 'utf8')) as Lesson);

/** A place of the control at which each goal is met, by the step's title. */
const GOALS: Record<string, string> = {
  'Make it sound': '0.01',
  'How many nodes?': '40',
  Correlation: '-0.4',
  'Find the mixing': '0.6',
  'Mixing, or the factor?': '0.7',
  'A vega of zero': '1.58',
  'Each mixing predicts a slope': '0.76',
  'Here the models disagree': '0.7',
};

const bar = (page: Page): Locator => page.getByRole('region', { name: 'Lesson', exact: true });

async function start(page: Page, { title }: Lesson): Promise<void> {
  await openTab(page, 'Learn', 'Lessons');
  await button(page, `Start ${title}`).click();
}

async function expectFigures(page: Page): Promise<void> {
  await settled(page);
  for (const text of await bar(page).locator('.live').allInnerTexts()) expect(text).toMatch(/^−?[\d,.]+$/);
  await expect(page.locator('.katex-error, [role="alert"]')).toHaveCount(0);
  // The words fit their column at full size.
  await expect(page.locator('.words')).toHaveCSS('--fit', '1');
  expect(await page.locator('.words').evaluate((words) => words.scrollHeight - words.clientHeight)).toBeLessThan(2);
}

async function answer(page: Page, { title, question }: Step): Promise<void> {
  if (!question) return;
  const verdict = bar(page).getByRole('status');
  if ('goal' in question) {
    await expect(verdict).toHaveText('Not there yet.');
    await bar(page).getByRole('slider').fill(GOALS[title]);
  } else await button(bar(page), question.choices[0].text).click();
  await expect(verdict).toHaveText(/^(That is it|Right|The answer is)/);
  await expectFigures(page);
}

async function present(page: Page, lesson: Lesson): Promise<void> {
  await start(page, lesson);
  await button(page, 'Present').click();
  for (const [n, step] of lesson.steps.entries()) {
    await expect(bar(page).getByRole('heading')).toHaveText(step.title);
    const shown = page.locator('section.panel:visible');
    await expect(shown).toHaveAttribute('aria-label', new RegExp(`^${step.show}(, heat map)?$`));
    await expectFigures(page);
    await expect(shown.locator('.js-plotly-plot, tbody').first()).toBeInViewport({ ratio: 0.995 });
    expect((await shown.boundingBox())?.width).toBeGreaterThan(750);
    await answer(page, step);
    await button(bar(page), n + 1 < lesson.steps.length ? 'Next' : 'Finish').click();
  }
  await expect(bar(page)).toBeHidden();
}

/** Lessons follow each other on one page, as in a class. That also spares opening it for each. */
const LESSONS_A_CLASS = 5;

test.describe('presented at 1280 by 720', () => {
  test.use({ viewport: { width: 1280, height: 720 } });

  for (let first = 0; first < LESSONS.length; first += LESSONS_A_CLASS)
    test(`the lessons from number ${first + 1} show one large picture a step, with numbers and a verdict`, async ({
      page,
    }) => {
      for (const lesson of LESSONS.slice(first, first + LESSONS_A_CLASS))
        await test.step(lesson.title, () => present(page, lesson));
    });

  test('a link opens a lesson at its step, with its panel scrolled into sight', async ({ page }) => {
    await page.goto('#lesson=dupire&step=3');
    await expect(bar(page).getByRole('heading')).toHaveText('The denominator');
    await settled(page);
    await expect(panel(page, 'The denominator')).toBeInViewport({ ratio: 0.9 });
    await button(page, 'Next').click();
    await button(page, 'Copy link').click();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/#lesson=dupire&step=4$/);
    await page.reload();
    await expect(bar(page).getByRole('heading')).toHaveText('Their ratio');
    await page.goto('#lesson=dupire&step=99');
    await expect(page.getByRole('alert')).toContainText('The lesson has steps 1 to 7');
  });
});

test('a prediction is judged by the numbers that follow it', async ({ page }) => {
  await page.goto('#lesson=quotes&step=4');
  await button(page, 'It falls 0.3').click();
  // 11.175 + 0.4675 − 2.85/2.
  await expect(bar(page).getByRole('status')).toContainText(/^Right\. It went from 10\.52% to 10\.22%/);
  await expect(bar(page)).toContainText('The risk reversal is −2.25%');
});

test('a lesson is recorded, outlasts a reload, and plays from its file and its link', async ({ page }) => {
  await openTab(page, 'Learn', 'Lessons');
  await button(page, 'Record a lesson').click();
  await enter(cell(page, 5, 1), '11.5');
  await openTab(page, 'Learn', 'Methods');
  await button(page, 'Lattice').click();
  await button(page, 'Add this view').click();
  await page.getByLabel('Heading').fill('Weights');
  await page.getByLabel(/^Text/).fill('Each is $w_i$, and {{nothing}}.');
  await page.keyboard.press('Escape');
  await button(page, 'Add this view').click();
  await expect(page.getByLabel('Heading')).toHaveValue('Weights');
  await page.getByLabel('Picture').selectOption('One node’s weights');
  await page.getByLabel('The learner moves').selectOption('Nodes each side');
  await button(page, 'Add').click();
  await expect(page.getByRole('alert')).toContainText('{{nothing}}');
  await page.getByLabel(/^Text/).fill('Each is $w_i$, from $5 to $10.');
  await button(page, 'Add').click();
  await button(page, 'Add this view').click();
  await page.getByLabel('Heading').fill('Mixed');
  await page.getByLabel(/^Text/).fill('Move it.');
  await page.getByLabel('The learner moves').selectOption('Mixing');
  await button(page, 'Add').click();
  await page.reload();
  await choose(page, 'Presets', /USDCNY/);
  await button(page, '2 steps').click();
  await button(page, 'Remove').first().click();
  await button(page, 'Put it back').click();
  await page.keyboard.press('Escape');
  const file = await downloaded(button(page, 'Save the file'));
  await openTab(page, 'Learn', 'Lessons');
  await chooseFile(button(page, 'Load a lesson file'), 'mine.json', file);
  await expect(bar(page).getByRole('slider')).toHaveValue('8');
  await expect(bar(page)).toContainText('from $5 to $10.');
  await expect(cell(page, 5, 1)).toHaveText('11.500');
  await button(page, 'Copy link').click();
  await button(bar(page), 'Next').click();
  await expect(bar(page).getByRole('slider')).toHaveValue('0.6');
  await button(page, 'Leave').click();
  await page.goto(`${await page.evaluate(() => navigator.clipboard.readText())}&present`);
  await expect(page.locator('.panel.lit')).toHaveAttribute('aria-label', 'One node’s weights');
  await expect(page.locator('.panel:visible')).toHaveCount(1);
});

test('leaving a lesson gives back the workspace, its history and its pin', async ({ page }) => {
  const original = await cell(page, 5, 1).innerText();
  await button(page, 'Pin').click();
  await enter(cell(page, 5, 1), '12.3');
  await start(page, LESSONS[0]);
  await expect(cell(page, 5, 1)).toHaveText(original);
  await expect(button(page, 'Pin')).toBeVisible();
  await bar(page).getByRole('slider').fill('0.13');
  await expect(bar(page).locator('.live')).toHaveText('13.00');
  await button(bar(page), 'Leave').click();
  await expect(cell(page, 5, 1)).toHaveText('12.300');
  await expect(button(page, 'Unpin')).toBeVisible();
  await button(page, 'Undo').click();
  await expect(cell(page, 5, 1)).toHaveText(original);

  await test.step('even after a reload in the middle of one', async () => {
    await button(page, 'Redo').click();
    await saved(page);
    await start(page, LESSONS[0]);
    await enter(cell(page, 5, 1), '11');
    await page.reload();
    await button(bar(page), 'Leave').click();
    await expect(cell(page, 5, 1)).toHaveText('12.300');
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
  await bar(page).getByRole('slider').click();
  await page.keyboard.press('ArrowRight');
  await expect(bar(page).getByRole('heading')).toHaveText(steps[2].title);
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
  await openTab(page, 'Learn', 'Lessons');
  await load('Spot is {{spit}}.');
  await expect(page.getByRole('alert')).toContainText('Step 1: The text uses {{spit}}');
  await load('<b>Spot</b> is {{spot}}.');
  await expect(bar(page).locator('p')).toHaveText('<b>Spot</b> is 1.30.');
});
