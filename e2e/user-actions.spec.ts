import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from '@playwright/test';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

const BROKEN = 'int main(void) {\n  int a = 1;\n\n  return missing;\n}\n';
const AWKWARD = `-it's "$(touch RAN)".c`;

test('a user action is written, run, managed, exported and shared', async ({ launch, user, startServer }) => {
  const server = await startServer();
  server.write({ 'broken.c': BROKEN, [AWKWARD]: 'int fine;\n', 'notes.txt': 'a\n' });
  user.sshConfig(server.hostBlock('web1'));
  const window = await launch({ args: ['--location=web1:'] });
  const { page } = window;
  const output = page.getByRole('log', { name: 'Output' });

  const { keyboard } = page;
  async function tabTo(target: Locator): Promise<void> {
    for (let count = 0; count < 40; count++) {
      await keyboard.press('Tab');
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab does not reach ${target}`);
  }

  await test.step('write it, by keyboard alone', async () => {
    await window.row('broken.c').click();
    await keyboard.press('Control+Shift+P');
    await keyboard.type('new user action');
    await keyboard.press('Enter');
    const dialog = window.dialog('New User Action');
    const field = (label: string) => dialog.getByLabel(label, { exact: true });
    await expect(field('Label')).toBeFocused();
    await keyboard.type('Check C');
    await keyboard.press('Tab');
    await keyboard.type('gcc -c  -o out.o');
    for (const _ of ' -o out.o') await keyboard.press('ArrowLeft');
    // Escape closes the list of variables, and not the dialog.
    for (const key of ['Tab', 'Enter', 'ArrowDown', 'Escape', 'Enter', 'ArrowDown', 'Enter']) await keyboard.press(key);
    await expect(field('Command')).toHaveValue('gcc -c ${resource_name} -o out.o');
    await expect(field('Command')).toBeFocused();
    await tabTo(field('Names'));
    await keyboard.type('*.h');
    const preview = dialog.getByRole('region', { name: 'Preview' });
    await expect(preview).toContainText('It does not show on "broken.c"');
    await keyboard.press('Backspace');
    await keyboard.type('c');
    await expect(preview).toContainText("gcc -c 'broken.c' -o out.o");
    await tabTo(field('Refresh after'));
    await keyboard.press('Space');
    await expectAccessible(page, { within: 'dialog', bothThemes: true });
    await tabTo(field('Command'));
    await keyboard.press('Control+Enter');
    await expect(dialog).toBeHidden();
  });

  await test.step('it shows only on its files, and its error leads to the line', async () => {
    await window.choose(window.row('notes.txt'), 'User Actions');
    await expect(window.item('Count Lines')).toBeVisible();
    await expect(window.item('Check C')).toHaveCount(0);
    await keyboard.press('Escape');
    await keyboard.press('Escape');
    await window.choose(window.row(AWKWARD), 'User Actions', 'Check C');
    await expect(window.row('out.o')).toBeVisible();
    expect(existsSync(join(server.home, 'RAN'))).toBe(false);
    await window.choose(window.row('broken.c'), 'User Actions', 'Check C');
    await output.getByText('broken.c:4:10').first().click();
    await expect(page.locator('.cm-activeLine')).toHaveText('  return missing;');
    await keyboard.press('Control+W');
  });

  const actions = page.getByRole('table', { name: 'User actions' });
  const button = (row: string, name: string) =>
    page.getByRole('row', { name: row, exact: true }).getByRole('button', { name });
  const press = (row: string, name: string) => button(row, name).click();
  const expectFirst = (...names: string[]) =>
    expect
      .poll(async () =>
        (await actions.getByRole('row').evaluateAll((rows) => rows.map((row) => row.ariaLabel))).slice(0, names.length),
      )
      .toEqual(names);

  await test.step('manage and export', async () => {
    await window.choose(window.row('broken.c'), 'User Actions', 'Manage User Actions');
    await press('Check C', 'Duplicate');
    await press('Check C (copy)', 'Edit');
    await window.submit('Edit User Action', { Label: 'Name It', Command: 'echo is ${resource_name}' }, 'Save');
    await expect(button('Name It', 'Edit')).toBeFocused();
    await button('Check C', 'Move Down').press('Enter');
    await expectFirst('Name It', 'Check C');
    await expect(button('Check C', 'Move Down')).toBeFocused();
    await tabTo(button('Check C', 'Delete'));
    await keyboard.press('Enter');
    await expectFirst('Name It', 'Disk Usage');
    await expect(page.locator('.page')).toBeFocused();
    await expect(window.messages).toContainText('Deleted "Check C"');
    await keyboard.press('Control+Z');
    await expectFirst('Name It', 'Check C');
    await page.getByLabel('Show Count Lines').click();
    await page.getByRole('button', { name: 'New Compile Command…' }).click();
    await window.submit(
      'New Compile Command',
      { Label: 'strict', Command: 'echo strictly ${resource_name}', Extensions: '.c' },
      'Save',
    );
    await expectAccessible(page, { within: '.page', bothThemes: true });
    await page.getByRole('button', { name: 'Export as Plug-in…' }).click();
    await window.submit('Export as Plug-in', {}, 'Export');
    expect(await user.json('plugin', 'check', 'my-actions')).toEqual({ contributions: 3, actions: 3, problems: [] });
    const menu = await user.json('menu', 'web1:broken.c');
    const labels = menu.find(({ id }) => id === 'menu.useractions').items.map(({ label }) => label);
    expect(labels.slice(0, 3)).toEqual(['Name It', 'Check C', 'SHA-256 Checksum']);
    expect((await user.run('run', 'user.name-it', `web1:${AWKWARD}`)).stdout).toBe(`is ./${AWKWARD}\n`);
  });

  await test.step('a named file type says where it shows', async () => {
    await page.getByRole('button', { name: 'New File Type…' }).click();
    await window.submit('New File Type', { Name: 'Notes', Names: '*.txt' }, 'Save');
    await press('Name It', 'Edit');
    await window.dialog('Edit User Action').getByLabel('Notes').check();
    await window.submit('Edit User Action', { Names: '' }, 'Save');
    expect((await user.run('run', 'user.name-it', 'web1:notes.txt')).stdout).toBe('is notes.txt\n');
    expect(JSON.stringify(await user.json('menu', 'web1:broken.c'))).not.toContain('Name It');
  });

  await test.step('a command from an import waits for approval', async () => {
    const objects = { theirs: { type: 'yonder.userAction', data: { name: 'Theirs', command: 'echo theirs' } } };
    user.write({ 'team.json': JSON.stringify({ version: 1, kind: 'profile', name: 'Team', objects }) });
    await user.json('import', 'team.json');
    expect((await user.run('run', 'user.theirs', 'web1:notes.txt')).stderr).toContain('There is no action');
    await page.getByRole('button', { name: 'Review All…' }).click();
    await expect(window.dialog(/Allow 1 command/)).toContainText('echo theirs');
    await window.submit(/Allow 1 command/, {}, 'Approve All');
    await expect(page.getByRole('button', { name: 'Review All…' })).toBeHidden();
    expect((await user.run('run', 'user.theirs', 'web1:notes.txt')).stdout).toBe('theirs\n');
    await page.getByRole('tab', { name: 'User Actions' }).click({ button: 'middle' });
  });

  await test.step('Compile repeats the last used, and can prompt', async () => {
    await window.choose(window.row('broken.c'), 'Compile (strict)');
    await expect(output).toContainText('strictly broken.c');
    await window.choose(window.row('broken.c'), 'Compile With', 'gcc');
    await expect(output).toContainText('unused variable');
    await expect(window.messages).toContainText('"gcc" ended with status 1');
    await window.choose(window.row('broken.c'), 'Compile With');
    await window.item('Edit gcc and Compile…').click();
    const line = window.dialog('gcc').getByLabel('Command');
    await expect(line).toHaveValue("gcc -Wall -c ./'broken.c' -o ./'broken'.o");
    await window.submit('gcc', { Command: 'echo changed > said' }, 'Run');
    await expect(window.row('said')).toBeVisible();
    expect(await window.messages.textContent()).not.toContain('ended with status');
    expect(readFileSync(join(server.home, 'said'), 'utf8')).toBe('changed\n');
    await window.row(AWKWARD).click();
    await keyboard.press('Control+F9');
    await expect(window.row(AWKWARD.replace(/c$/, 'o'))).toBeVisible();
  });

  await test.step('in the editor, the key saves and compiles', async () => {
    const edit = async (name: string) => {
      await window.row(name).dblclick();
      await expect(page.locator('.cm-content')).toBeFocused();
    };
    await edit('notes.txt');
    await keyboard.press('Control+F9');
    await expect(window.messages).toContainText('No compile command fits "notes.txt"');
    await keyboard.press('Control+W');
    await edit('broken.c');
    await keyboard.type('int missing; ');
    await keyboard.press('Control+F9');
    await expect.poll(() => existsSync(join(server.home, 'broken.o'))).toBe(true);
  });
});
