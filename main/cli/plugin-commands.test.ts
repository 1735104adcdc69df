import { expect, it } from 'vitest';
import { User } from '../../e2e/support/user';

const cliCommands = [
  {
    id: 'acme echo',
    class: 'echo',
    description: 'repeats',
    arguments: '<first> [more...]',
    options: [{ flags: '-t, --tag <name>', repeat: true }, { flags: '--dry-run' }],
  },
  { id: 'acme count', class: 'count', arguments: '<location>' },
  { id: 'legacy', class: 'echo', raw: true },
  { id: 'ls', class: 'echo' },
];

const newUser = () =>
  new User().write({
    'ssh-config': '',
    'acme/plugin.json': JSON.stringify({ id: 'acme', cliCommands }),
    'acme/index.js': `
      exports.echo = ({ args, options }) => {
        if (args[0] === 'wrong') throw Object.assign(new Error('Not so.'), { code: 'usage' });
        return { json: { args, options }, text: args.join('|'), status: options.dryRun ? 3 : 0 };
      };
      exports.count = async ({ args, locate, state }) => {
        const { files, path } = await locate(args[0]);
        const runs = ((await state.get('acme.runs')) ?? 0) + 1;
        await state.set('acme.runs', runs);
        return { json: { runs, path, text: await files.readText(path) } };
      };`,
  });

it('runs a command with its arguments and options', async () => {
  const user = newUser();
  const run = (line: string) => user.run('--plugin', 'acme', ...line.split(' '));
  const [parsed, status, wrong, missing, help, own] = await Promise.all(
    [
      'acme echo a -t x b --tag y --json',
      'acme echo a --dry-run',
      'acme echo wrong',
      'acme echo',
      'help acme',
      'ls .',
    ].map(run),
  );
  expect(JSON.parse(parsed.stdout)).toEqual({ args: ['a', 'b'], options: { tag: ['x', 'y'] } });
  expect(status).toEqual({ status: 3, stdout: 'a', stderr: '' });
  expect(wrong).toEqual({ status: 2, stdout: '', stderr: 'Not so.\n' });
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining('first') });
  expect(help.stdout).toMatch(/echo \[options\] <first> \[more\.\.\.\] +repeats/);
  expect(own.stdout).toContain('ssh-config');
});

it('gives a raw command all but the global options', async () => {
  const words = ['Site', '-Features', 'f', '-Version', '-append'];
  expect(await newUser().json('legacy', '-F', 'ssh-config', ...words, '--plugin', 'acme')).toEqual({
    args: words,
    options: {},
  });
});

it('reads a location, and remembers a value between runs', async () => {
  const user = newUser().write({ note: 'hello' });
  await user.json('acme', 'count', 'note', '--plugin', 'acme');
  expect(await user.json('acme', 'count', 'Local:note', '--plugin', 'acme')).toEqual({
    runs: 2,
    path: `${user.home}/note`,
    text: 'hello',
  });
});

it('names what is wrong with a declaration', async () => {
  const bad = [
    { id: 'Two Words', class: 'a' },
    { id: 'a', class: 'a', arguments: '[one] <two>' },
    { id: 'b', class: 'a', options: [{ flags: '--json' }] },
  ];
  const user = new User().write({ 'p/plugin.json': JSON.stringify({ cliCommands: bad }), 'p/index.js': '' });
  const { problems } = JSON.parse((await user.run('plugin', 'check', 'p', '--json')).stdout);
  expect(problems.map(({ message }) => message.split(' must ')[0])).toEqual(['"id"', '"arguments"', '"flags"']);
});
