import { readFileSync } from 'node:fs';
import type { Locator } from '@playwright/test';
import { button, cell, choose, enter, expect, openTab, panel, premiums, saved, settled, test } from './support.ts';

interface Drawn {
  data: { type: string; x: number[]; y: number[]; z: number[][]; text: string[][] }[];
  layout: { scene: { camera: Record<'eye' | 'center', Record<'x' | 'y' | 'z', number>> } };
}

const drawn = (within: Locator): Promise<Drawn> =>
  within
    .locator('.js-plotly-plot')
    .evaluate(
      (plot) =>
        JSON.parse(
          JSON.stringify({ data: (plot as unknown as Drawn).data, layout: (plot as unknown as Drawn).layout }),
        ) as Drawn,
    );

const overflow = (element: Locator): Promise<number[]> =>
  element.evaluate((box) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight]);

test('the Overview fits the window, with a large surface, its quotes and the gap', async ({ page }) => {
  const surface = panel(page, 'Implied vol');
  await expect(surface.locator('.gl-container canvas')).toBeVisible();
  await settled(page);
  expect(await overflow(page.getByRole('tabpanel'))).toEqual([0, 0]);
  const { width = 0, height = 0 } = (await surface.locator('.chart').boundingBox()) ?? {};
  expect(width).toBeGreaterThanOrEqual(550);
  expect(height).toBeGreaterThanOrEqual(400);
  expect((await surface.boundingBox())?.y).toBeLessThan(100);
  expect((await drawn(surface)).data[1].x).toHaveLength(50);
  await expect(page.locator('.finding')).toHaveText(/differ by up to \d\.\d% of the payout: a 1Y one-touch at/);
});

test.describe('in 3D', () => {
  test.use({ opening: { tab: 'surfaces' } });

  test('three surfaces turn together, and turn back', async ({ page }) => {
    await expect(page.locator('.gl-container canvas')).toHaveCount(3);
    await settled(page);
    // Each camera is moved to centre its own box, so it is their directions that agree.
    const eyes = (): Promise<string[][]> =>
      Promise.all(
        ['Implied vol', 'Local vol', 'SLV leverage'].map(async (title) => {
          const { eye, center } = (await drawn(panel(page, title))).layout.scene.camera;
          return (['x', 'y', 'z'] as const).map((axis) => (eye[axis] - center[axis]).toFixed(4));
        }),
      );
    const [before] = await eyes();
    const { x = 0, y = 0 } = (await panel(page, 'Local vol').locator('.chart').boundingBox()) ?? {};
    await page.mouse.move(x + 150, y + 30);
    await page.mouse.down();
    await page.mouse.move(x + 220, y + 40, { steps: 3 });
    await page.mouse.up();
    await expect.poll(async () => (await eyes())[0]).not.toEqual(before);
    const [first, ...others] = await eyes();
    expect(others).toEqual([first, first]);
    await panel(page, 'Local vol').locator('.plot').dispatchEvent('wheel', { ctrlKey: true, deltaY: -100 });
    const distance = (eye: string[]): number => Math.hypot(...eye.map(Number));
    await expect.poll(async () => distance((await eyes())[2])).toBeLessThan(0.95 * distance(first));
    await button(page, 'Reset view of Local vol').click();
    await expect.poll(eyes).toEqual([before, before, before]);
  });
});

test.describe('without 3D', () => {
  test.use({ webGl: false });

  test('a link of the first release opens on its own view', async ({ page }) => {
    await page.goto('about:blank');
    await page.goto(`./#${readFileSync('test/fixtures/link-1.txt', 'utf8').trim().replace(/^.*#/, '')}`);
    await expect(page.getByText(/^Opened a shared/)).toBeVisible();
    await expect(page.getByRole('tab', { selected: true })).not.toHaveText('Overview');
  });

  test('a panel fills the window, and the market folds away', async ({ page }) => {
    const gap = panel(page, 'Local vol against SLV');
    await button(page, 'Fill the window with Local vol against SLV').click();
    expect(await gap.boundingBox()).toEqual({ x: 0, y: 0, width: 1440, height: 900 });
    await expect.poll(async () => (await gap.locator('.main-svg').first().boundingBox())?.width).toBeGreaterThan(1300);
    await page.keyboard.press('Escape');
    await button(page, 'Fold the market away').click();
    await expect(cell(page, 0, 0)).toBeHidden();
    expect((await page.getByRole('main').boundingBox())?.width).toBeGreaterThan(1400);
    await button(page, 'Show the market').click();
    await expect(cell(page, 0, 0)).toBeVisible();
  });

  test('the tabs come first, and arrow keys on a closed menu do nothing but open it', async ({ page }) => {
    await page.keyboard.press('Tab');
    await expect(page.getByRole('tab', { name: 'Overview' })).toBeFocused();
    await openTab(page, 'Pricing');
    for (const name of ['Presets', 'Add a trade']) {
      await button(page, name).focus();
      for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight', 'Escape']) await page.keyboard.press(key);
    }
    await expect(button(page, 'Undo')).toBeDisabled();
    await choose(page, 'Add a trade', 'One-touch');
    await expect(panel(page, 'Trades').locator('tbody th')).toHaveCount(5);
    await expect(page.getByLabel(/^Payout/)).toHaveValue('1,000,000');
  });

  test.describe('on a phone', () => {
    test.use({ hasTouch: true });

    test('the picture leads, and a finger drags the smile', async ({ page }) => {
      await page.setViewportSize({ width: 390, height: 844 });
      await expect(cell(page, 0, 0)).toBeHidden();
      await expect(page.locator('.chart').first()).toBeInViewport({ ratio: 1 });
      await expect(page.getByRole('tab', { name: 'Learn' })).toBeInViewport({ ratio: 1 });
      await button(page, 'Show the market').tap();
      const box = await page.getByRole('slider', { name: '1Y ATM vol' }).boundingBox();
      const x = (box?.x ?? 0) + 25;
      const y = (box?.y ?? 0) + 10;
      const touch = await page.context().newCDPSession(page);
      await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
      for (const rise of [20, 40])
        await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x, y: y - rise }] });
      await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      // From 11.175, on a scale of about 20 pixels a vol point.
      await expect.poll(async () => Number(await cell(page, 5, 1).textContent())).toBeGreaterThan(12.5);
    });
  });
});

test.describe('away from the Overview', () => {
  test.use({ webGl: false, opening: { tab: 'lessons' } });

  test('Pricing leads with the chosen trade, whose survivors give its price', async ({ page }) => {
    await openTab(page, 'Pricing');
    await button(page, 'Reverse knock-out').click();
    await settled(page);
    const ladder = panel(page, 'Price by barrier');
    await expect(ladder).toBeInViewport({ ratio: 1 });
    await expect(panel(page, 'SLV less local vol').locator('.hm image')).toBeVisible();
    const [, lv, , slv] = await premiums(page, 'Reverse knock-out');
    const { data } = await drawn(panel(page, 'Why: the survivors'));
    // The call's payoff over the survivors, in % of spot. Six months of dollar rates discount it by 0.3%.
    const values = data
      .slice(0, 2)
      .map(
        ({ x, y }) =>
          (99.7 / 1.257) * x.reduce((total, spot, i) => total + Math.max(0, spot - 1.25) * y[i] * (x[1] - x[0]), 0),
      );
    expect(values[0]).toBeCloseTo(lv, 1.7);
    expect(values[1]).toBeCloseTo(slv, 1.7);
  });

  test('nothing is clipped or dangles at 1024 pixels, and no picker shows an id', async ({ page }) => {
    await page.setViewportSize({ width: 1024, height: 768 });
    await openTab(page, 'Hedging');
    await settled(page);
    expect((await overflow(panel(page, 'Greeks').locator('.scroll')))[0]).toBe(0);
    expect((await page.locator('.masthead').boundingBox())?.height).toBeLessThan(45);
    const arrows = page
      .locator('.pipeline li')
      .evaluateAll((steps) => steps.map((step) => getComputedStyle(step, '::before').content));
    expect(new Set(await arrows)).toEqual(new Set(['none']));
    await expect(page.getByLabel('Model', { exact: true })).not.toContainText(/slv|lv-/);
  });

  test('scenario cells show their numbers', async ({ page }) => {
    await openTab(page, 'Hedging');
    await button(page, 'Scenarios').click();
    await settled(page);
    await expect(panel(page, 'Profit and loss').locator('.heatmap-label text')).toHaveCount(45);
  });

  test('forward points are still points after a reload', async ({ page }) => {
    const form = page.getByLabel('EUR curve', { exact: true }).and(page.locator('select'));
    await page.getByText('Curves', { exact: true }).click();
    await settled(page);
    await form.selectOption('points');
    await saved(page);
    await page.reload();
    await page.getByText('Curves', { exact: true }).click();
    await expect(form).toHaveValue('points');
  });

  test('two saves never share a name', async ({ page }) => {
    for (const vol of ['11.3', '11.4']) {
      await choose(page, 'Presets', /2012/);
      await enter(cell(page, 5, 1), vol);
      await saved(page);
    }
    await choose(page, 'File', 'Workspaces');
    await expect(page.getByRole('dialog').getByRole('rowheader')).toHaveText([
      'EURUSD, 23 August 2012 (2)',
      'EURUSD, 23 August 2012',
    ]);
  });

  test('Repair mends the two slips of the preset, and no sound quote', async ({ page }) => {
    await choose(page, 'Presets', /arbitrage/i);
    await button(page, 'Repair…').click();
    await button(page, 'Apply 2 changes').click();
    await expect(cell(page, 1, 1)).toHaveText(/^8\.3/);
    await expect(cell(page, 2, 1)).toHaveText('8.400');
    await expect(button(page, 'Repair…')).toHaveCount(0);
  });
});
