import AxeBuilder from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

interface Options {
  /** A selector. The default is the whole page. */
  within?: string;
  except?: string;
  /** Also checks the contrast in dark, and ends in light. */
  bothThemes?: boolean;
}

/** Axe finds nothing against WCAG 2 AA. */
export async function expectAccessible(
  page: Page,
  { within = 'html', except, bothThemes }: Options = {},
): Promise<void> {
  const axe = () => {
    const builder = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
    return (except ? builder.exclude(except) : builder).include(within);
  };
  const expectNothing = async (builder: AxeBuilder) => {
    const { violations } = await builder.analyze();
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  };
  if (bothThemes) {
    await page.emulateMedia({ colorScheme: 'dark' });
    await expectNothing(axe().withRules('color-contrast'));
    await page.emulateMedia({ colorScheme: 'light' });
  }
  await expectNothing(axe().withTags(['wcag2a', 'wcag2aa']));
}
