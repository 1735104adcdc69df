import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { installPlugin } from './support/plugins';

const withActions = (id: string, ...labels: string[]) => ({
  id,
  name: id,
  popupMenus: [
    { id, typefilter: 'file', actions: labels.map((label) => ({ id: `${id}.${label}`, label, class: label })) },
  ],
});

test('plug-ins are added, reloaded and disabled without a restart, and a bad manifest is placed', async ({
  launch,
  user,
}) => {
  user.write({
    'a.txt': '',
    'greeter/plugin.json': JSON.stringify(withActions('greeter', 'Greet')),
    'greeter/index.js': "exports.Greet = ({ ui }) => ui.message('one');",
  });
  writeFileSync(join(installPlugin(user, { id: 'broken' }), 'plugin.json'), '{\n  "id": "broken"\n  "name": 1\n}');
  const window = await launch();
  const { page } = window;
  const card = (name: string) => page.getByRole('region', { name, exact: true });
  await window.expand('Local', 'My Home');
  await page.getByRole('button', { name: '1 failing plug-in' }).click();
  await expect(card('broken')).toContainText(/plugin\.json:3: .*expected a comma/);

  await page.getByRole('button', { name: 'Add Folder…' }).click();
  await window.dialog('Add Plug-in Folder').getByRole('button', { name: 'Browse…' }).click();
  await page.getByRole('option', { name: 'greeter' }).click();
  await window.submit('Choose a Folder on Local', {}, 'Choose');
  await window.submit('Add Plug-in Folder', {}, 'Add');
  await window.choose(window.node('a.txt'), 'Greet');
  await expect(window.messages).toContainText('one');
  await expect(card('greeter')).toContainText('Running');

  user.write({ 'greeter/index.js': "exports.Greet = ({ ui }) => ui.message('two');" });
  await card('greeter').getByRole('button', { name: 'Reload' }).click();
  await expect(card('greeter')).toContainText('Ready');
  await window.choose(window.node('a.txt'), 'Greet');
  await expect(window.messages).toContainText('two');

  await card('greeter').getByRole('button', { name: 'Disable' }).click();
  await card('Teams').getByRole('button', { name: 'Disable' }).click();
  await window.expectChildren(['Local'], ['Files', 'Commands', 'Processes']);
  await window.node('a.txt').click({ button: 'right' });
  await expect(window.item('Greet')).toBeHidden();
  await page.keyboard.press('Escape');
  await card('Teams').getByRole('button', { name: 'Enable' }).click();
  await window.expectChildren(['Local'], ['Files', 'Commands', 'Processes', 'Teams']);
});

test('a plug-in that throws, exits or spins is reported, and the rest keeps working', async ({ launch, user }) => {
  installPlugin(user.write({ 'a.txt': '' }), withActions('wild', 'Throw', 'Exit', 'Spin', 'Garble'), {
    'index.js': `exports.Throw = () => { throw new Error('boom'); };
      exports.Exit = () => process.exit(4);
      exports.Spin = () => { for (;;); };
      exports.Garble = ({ ui }) => ui.form({ title: 'x', fields: [{ id: 'a', type: 'slider' }] });`,
  });
  installPlugin(user, withActions('tame', 'Purr'), { 'index.js': "exports.Purr = ({ ui }) => ui.message('purring');" });
  const window = await launch();
  const lastError = window.messages.getByRole('alert').last();
  await window.choose(window.row('a.txt'), 'Throw');
  await expect(lastError).toContainText('"Throw" of the plug-in "wild" failed: boom');
  await window.choose(window.row('a.txt'), 'Garble');
  await expect(lastError).toContainText('The form is not valid at fields.0.type');
  await window.choose(window.row('a.txt'), 'Exit');
  await expect(lastError).toContainText(/wild.*(exit|ended)/);
  await window.choose(window.row('a.txt'), 'Spin');
  await window.choose(window.row('a.txt'), 'Purr');
  await expect(window.messages).toContainText('purring');
  await expect(lastError).toContainText(/wild.*(answer|busy|blocked)/, { timeout: 40_000 });
});

test("a plug-in's wizard, progress and property page work on a real host", async ({ launch, user, web1 }) => {
  web1.write({ 'app.conf': 'port=1' });
  installPlugin(
    user,
    {
      ...withActions('conf', 'Configure', 'Wait'),
      propertyPages: [{ id: 'conf.page', name: 'Settings', class: 'page', namefilter: '*.conf' }],
    },
    {
      'index.js': `exports.Configure = async ({ ui, files, exec, selection: [file] }) => {
          const values = await ui.form({
            title: 'Configure',
            pages: [
              { title: 'Network', fields: [{ id: 'port', type: 'text', label: 'Port', required: true }] },
              { title: 'Owner', fields: [{ id: 'who', type: 'text', label: 'Who', value: (await exec('echo $USER')).stdout.trim() }] },
            ],
            validate: ({ port }) => ({ errors: { port: /^\\d*$/.test(port) ? undefined : 'Digits only.' } }),
          });
          if (values) await files.writeText(file.path, 'port=' + values.port + ' who=' + values.who);
        };
        exports.Wait = ({ ui }) => ui.progress('Waiting', ({ signal, report }) => new Promise((resolve) => {
          report({ message: 'half way', fraction: 0.5 });
          signal.addEventListener('abort', () => resolve(ui.message('It was told to stop.')));
        }));
        exports.page = async ({ files, selection: [file] }) => ({
          fields: [{ id: 'text', type: 'text', label: 'Content', value: await files.readText(file.path) }],
          apply: ({ text }) => files.writeText(file.path, text),
        });`,
    },
  );
  const window = await launch({ args: ['--location=web1:'] });
  const content = () => readFileSync(join(web1.home, 'app.conf'), 'utf8');
  await window.choose(window.row('app.conf'), 'Configure');
  const wizard = await window.fill('Configure', { Port: '8o' });
  await expect(wizard.getByRole('alert')).toHaveText('Digits only.');
  await expect(wizard.getByRole('button', { name: 'Next' })).toBeDisabled();
  await window.fill('Configure', { Port: '8080' }, 'Next');
  await expect(wizard).toContainText('Step 2 of 2: Owner');
  await window.submit('Configure', {}, 'Finish');
  await expect(window.row('app.conf')).toContainText('20 B');
  expect(content()).toBe('port=8080 who=tester');

  await window.properties.getByText('Settings').click();
  await expect(window.properties.getByLabel('Content')).toHaveValue('port=8080 who=tester');
  await window.properties.getByLabel('Content').fill('port=9');
  await window.properties.getByRole('button', { name: 'Apply' }).click();
  await expect.poll(content).toBe('port=9');

  await window.choose(window.row('app.conf'), 'Wait');
  await expect(window.page.getByRole('contentinfo')).toContainText('Waiting: half way');
  await window.page.getByRole('contentinfo').getByRole('button', { name: 'Cancel' }).click();
  await expect(window.messages).toContainText('It was told to stop.');
});
