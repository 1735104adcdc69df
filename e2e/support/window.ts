import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { _electron, type ElectronApplication, expect, type Locator, type Page } from '@playwright/test';
import type * as Electron from 'electron';
import { isRoot } from '../hosts/account';
import { killTree } from '../hosts/processes';
import { ROOT, type User } from './user';

/** Yonder's window, as a person uses it. */
export class Window {
  readonly tree: Locator;
  readonly table: Locator;
  readonly properties: Locator;
  readonly messages: Locator;
  readonly hint: Locator;
  /** What the page threw or logged as an error. */
  readonly errors: string[] = [];
  private readonly process?: ChildProcess;

  constructor(
    readonly page: Page,
    readonly electron?: ElectronApplication,
  ) {
    this.process = electron?.process();
    this.tree = page.getByRole('tree');
    this.table = page.getByRole('grid').first();
    this.properties = page.getByRole('complementary', { name: 'Properties' });
    this.messages = page.getByRole('region', { name: 'Messages' });
    this.hint = page.getByRole('status', { name: 'Hint' });
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    page.setDefaultTimeout(15_000);
  }

  static async launch(user: User, args: string[] = []): Promise<Window> {
    const electron = await _electron.launch({
      executablePath: process.env.YONDER_TEST_ELECTRON,
      args: [ROOT, ...(isRoot ? ['--no-sandbox'] : []), ...args],
      env: user.env,
    });
    const window = new Window(await electron.firstWindow(), electron);
    await window.tree.waitFor().catch(async (cause: unknown) => {
      const sizes = await window.page
        .evaluate("[innerWidth, innerHeight, document.getElementById('systems-pane')?.style.cssText]")
        .catch(String);
      await window.quit();
      throw new Error(`The tree did not show. The page and its pane: ${sizes}`, { cause });
    });
    return window;
  }

  /** Playwright's own `close` hangs with the Electron that stands in for the official one. */
  async quit(): Promise<void> {
    const child = this.process;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    const overdue = setTimeout(() => killTree(child), 8000);
    child.kill('SIGTERM');
    await once(child, 'exit');
    clearTimeout(overdue);
  }

  /**
   * Runs `work` in Electron's main process, in a turn of its own. A plain `evaluate` can interrupt other code there,
   * and V8 may then collect its promise before the answer is sent.
   */
  inMain<Arg, Result>(work: (electron: typeof Electron, arg: Arg) => Result, arg?: Arg): Promise<Awaited<Result>> {
    if (!this.electron) throw new Error('This window is not in Electron.');
    const later = new Function(
      'electron',
      'arg',
      `return new Promise(setImmediate).then(() => (${work})(electron, arg))`,
    );
    return this.electron.evaluate(later as () => Promise<Awaited<Result>>, arg);
  }

  /** The tree's row at the end of these labels, each of which is the first such after the one before. */
  node(...labels: string[]): Locator {
    const literal = (label: string) => (label.includes('"') ? `'${label}'` : `"${label}"`);
    const steps = labels.map((label) => `*[@aria-label=${literal(label)}][1]`).join('/following-sibling::');
    return this.tree.locator(`xpath=./*/${steps}`);
  }

  row(label: string): Locator {
    return this.table.getByRole('row', { name: label, exact: true });
  }

  /** Opens each node on the way, and the last. */
  async expand(...labels: string[]): Promise<Locator> {
    for (let depth = 1; depth <= labels.length; depth++) {
      const node = this.node(...labels.slice(0, depth));
      if ((await node.getAttribute('aria-expanded')) === 'false') await node.locator('.twisty').click();
    }
    return this.node(...labels);
  }

  /** Waits until the rows right under a node are these. */
  async expectChildren(labels: string[], children: string[]): Promise<void> {
    const read = () =>
      this.node(...labels).evaluate((parent) => {
        const level = (row: Element) =>
          Number(row.getAttribute('aria-level')) - Number(parent.getAttribute('aria-level'));
        const found = [];
        for (let row = parent.nextElementSibling; row && level(row) > 0; row = row.nextElementSibling) {
          if (level(row) === 1) found.push(row.getAttribute('aria-label') ?? row.textContent?.trim());
        }
        return found;
      });
    await expect.poll(read).toEqual(children);
  }

  async expectRows(labels: string[]): Promise<void> {
    await expect(this.table.locator('.row .label')).toHaveText(labels);
  }

  item(label: string): Locator {
    return this.page.getByRole('menu').getByLabel(label, { exact: true });
  }

  /** Right-clicks, and follows the labels through the menu. */
  async choose(target: Locator, ...labels: string[]): Promise<void> {
    await target.click({ button: 'right' });
    for (const label of labels) await this.item(label).click();
  }

  async chooseForWindow(label: string): Promise<void> {
    await this.page.getByRole('button', { name: 'More Actions' }).click();
    await this.item(label).click();
  }

  dialog(name: string | RegExp): Locator {
    return this.page.getByRole('dialog', { name });
  }

  /** Fills in text fields and choices by their labels, and presses a button if one is named. */
  async fill(name: string | RegExp, values: Record<string, string>, button?: string): Promise<Locator> {
    const dialog = this.dialog(name);
    for (const [label, value] of Object.entries(values)) {
      const field = dialog.getByLabel(label, { exact: true }).last();
      if (await field.evaluate((element) => element.tagName === 'SELECT')) await field.selectOption({ label: value });
      else await field.fill(value);
    }
    if (button) await dialog.getByRole('button', { name: button, exact: true }).click();
    return dialog;
  }

  async submit(name: string | RegExp, values: Record<string, string>, button: string): Promise<void> {
    await expect(await this.fill(name, values, button)).toBeHidden();
  }

  /** What pasting into a text field gives. */
  async clipboard(): Promise<string> {
    await this.page.keyboard.press('Control+L');
    const path = this.page.getByLabel('Path', { exact: true });
    await path.fill('');
    await this.page.keyboard.press('Control+V');
    return path.inputValue();
  }

  async goTo(path: string): Promise<void> {
    await this.page.keyboard.press('Control+L');
    await this.page.getByLabel('Path', { exact: true }).fill(path);
    await this.page.keyboard.press('Enter');
  }
}
