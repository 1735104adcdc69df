import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/fixtures';

for (const colorScheme of ['light', 'dark'] as const) {
  test(`the views meet WCAG 2 AA in ${colorScheme}`, async ({ launch, user, web1 }) => {
    web1.write({ 'site/index.html': '' });
    await user.json('pool', 'add', 'Ops', '--subsystem', 'Files');
    const window = await launch();
    const { page } = window;
    const check = async () => {
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().withTags(['wcag2a', 'wcag2aa']).analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    };
    await page.emulateMedia({ colorScheme });
    await window.expand('web1', 'Files', 'My Home', 'site');
    await window.node('web1', 'site').click();
    await window.row('index.html').click({ button: 'right' });
    await check();
    await page.keyboard.press('Escape');
    await window.choose(window.node('web1', 'Files'), 'New', 'Filter…');
    await expect(window.dialog('New Filter').getByRole('listitem')).toHaveCount(1);
    await check();
    await page.keyboard.press('Escape');
    for (const view of ['Filter Pools', 'Profiles', 'Plug-ins', 'Two Tables', 'Transfers', 'Command Palette…']) {
      await window.chooseForWindow(view);
      await check();
    }
  });
}
