import { button, expect, openTab, panel, test } from './support.ts';

test.use({ webGl: false });

test('a mixing from history is put in force, and is typed once it is moved', async ({ page }) => {
  await openTab(page, 'Model risk', 'History');
  await button(page, 'Open a made-up example').click();
  const source = page.getByTitle('Where the mixing came from');
  await expect(source).toHaveText('the default');
  await button(page, 'Use this mixing').click();
  await expect(source).toHaveText('from history');
  const slider = page.getByRole('slider', { name: 'Mixing' });
  await expect(panel(page, 'Mixing from history')).toContainText(`a mixing of ${await slider.inputValue()}`);
  await slider.press('ArrowLeft');
  await expect(source).toHaveText('typed');
});
