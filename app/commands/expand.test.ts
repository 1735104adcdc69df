import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expandCommand } from './expand';
import { awkwardName, bytesOf, SHELLS, shownBy } from './testing/shells';

const values = {
  system_homedir: '/home/a',
  system_tempdir: '/tmp',
  system_hostname: 'web1',
  user_id: 'deploy',
  connection_name: 'Web 1',
  local_hostname: 'desk',
  local_ip: '127.0.0.1',
  action_name: "It's on",
};

function expand(template, paths, shell = 'posix') {
  const resources = paths.map((path) => ({ name: path.split('/').at(-1), path, isFile: true }));
  return expandCommand(template, { shell, resources, values });
}

const P = '${resource_path}';

// Each prints the path, followed by a dot that keeps a substitution from trimming line ends.
const TEMPLATES = [
  `show ${P}.`,
  `show "${P}."`,
  `show '${P}.'`,
  `show "$(printf %s ${P}.)"`,
  `show "$(printf %s "${P}.")"`,
  `show "$( (printf %s '${P}') ; printf .)"`,
  `show "$(printf %s "$(printf %s ${P}.)")"`,
  `x=\`printf %s ${P}.\`; show "$x"`,
  `show "\`printf %s \\"${P}.\\"\`"`,
  `x=\`y=\\\`printf %s '${P}.'\\\`; printf %s "$y"\`; show "$x"`,
  `: "it's" \\" '"' $((1 + (2))) \${HOME:-x} \`echo a\`; show ${P}.`,
  `: # it's ${P}\nshow ${P}.`,
  `case a in a) show "${P}.";; esac`,
  `sh -c 'printf "%s\\0" "$1"' sh ${P}.`,
];

describe.each(SHELLS)('in %s', (shell) => {
  test('a name arrives unchanged wherever its variable stands', () => {
    fc.assert(
      fc.property(awkwardName, (name) => {
        const script = TEMPLATES.map((template) => expand(template, [`/srv/${name}`])).join('\n');
        expect(shownBy(shell, script)).toEqual(TEMPLATES.map(() => bytesOf(`/srv/${name}.`)));
      }),
      { numRuns: 60 },
    );
  });

  test('several resources become one argument each, and none an option', () => {
    fc.assert(
      fc.property(fc.array(awkwardName, { minLength: 2, maxLength: 4 }), (names) => {
        const line = expand(
          `show \${resource_name} "\${resource_name}" '\${resource_name}'`,
          names.map((name) => `/${name}`),
        );
        const words = names.map((name) => bytesOf(name.startsWith('-') ? `./${name}` : name));
        expect(shownBy(shell, line)).toEqual([...words, ...words, ...words]);
      }),
      { numRuns: 30 },
    );
  });
});

test('has every variable', () => {
  const expected = {
    ...values,
    resource_name: 'a.tar.gz',
    resource_path: '/srv/data/a.tar.gz',
    resource_name_root: 'a.tar',
    resource_name_ext: 'gz',
    resource_path_root: '/',
    resource_path_drive: '',
    container_name: 'data',
    container_path: '/srv/data',
    system_filesep: '/',
    system_pathsep: ':',
  };
  const template = `show ${Object.keys(expected)
    .map((name) => `\${${name}}`)
    .join(' ')}`;
  expect(shownBy('/bin/sh', expand(template, ['/srv/data/a.tar.gz']))).toEqual(Object.values(expected));
});

test('gives the date in local time, and no extension for a folder', () => {
  const resources = [{ name: 'a.d', path: '/a.d', isFile: false, modified: new Date(2024, 1, 3, 16, 5, 6).getTime() }];
  const line = expandCommand('${resource_name_root} ${resource_name_ext} ${resource_date}', {
    shell: 'posix',
    resources,
    values,
  });
  expect(line).toMatch(/^'a.d' '' '2024\.02\.03 16:05:06 \S+'$/);
});

test('leaves the rest as typed', () => {
  const template = 'echo ${HOME} $$ $${resource_name} \\${resource_name} ${constructor} `date`';
  expect(expand(template, ['/a'])).toBe(template);
});

test('a dash is guarded only at the start of an argument', () => {
  expect(expand('rm ${resource_name} old/${resource_name}', ['/-rf'])).toBe("rm './-rf' old/'-rf'");
});

test.each([
  [`cat <<END\n${P}\nEND`, /here-document/],
  [`echo $((${P} + 1))`, /\$\(\(…\)\)/],
  [`echo \${x:-${P}}`, /shell's own/],
  [`echo $'${P}'`, /\$'…'/],
  [`echo "$(case a in a) echo ${P};; esac)"`, /case inside/],
  [`echo \`echo "${P}\``, /backticks/],
  [`sudo sh -c "cat ${P}"`, /sh -c would read as code/],
  [`bash -lc 'cat ${P}'`, /bash -lc would/],
  [`perl -e 'print "${P}"'`, /perl -e would/],
  [`cd /; eval "$(echo ${P})"`, /eval would/],
  [`ssh other cat ${P}`, /ssh would/],
  [`[[ -n a && ${P} -eq 1 ]]`, /the shell would/],
])('refuses %s', (template, message) => {
  expect(() => expand(template, ['/a b'])).toThrow(message);
});

test('a value that needs no quotes may be read twice', () => {
  expect(shownBy('/bin/sh', expand(`eval "show ${P}"`, ['/srv/a.txt']))).toEqual(['/srv/a.txt']);
});

test('refuses a variable of a resource when nothing is selected', () => {
  expect(() => expand(`ls ${P}`, [])).toThrow(/nothing is selected/);
});

test.each([
  [`type ${P}`, 'type "C:\\a b\\x&y.txt"'],
  [`type "${P}" & echo`, 'type "C:\\a b\\x&y.txt" & echo'],
  ['dir ${resource_path_root} ${resource_path_drive}', 'dir "C:\\\\" "C"'],
  ['dir "${resource_path_root}x"', 'dir "C:\\x"'],
  ['x ${container_path}\\${resource_name}', 'x "C:\\a b\\x&y.txt"'],
  ['x old\\${resource_name}', 'x old"\\x&y.txt"'],
  ['x "a"${resource_name}"b c" ${system_pathsep}', 'x "ax&y.txtb c" ";"'],
  ['echo ^" ${resource_name}', 'echo ^" "x&y.txt"'],
])('expands %s for cmd.exe', (template, expected) => {
  expect(expand(template, ['/C:/a b/x&y.txt'], 'windows')).toBe(expected);
});

test('lists and refusals for cmd.exe', () => {
  expect(expand('x "${resource_name}"', ['/C:/-a', '/C:/%b%'], 'windows')).toBe('x ".\\-a" ""^%"b"^%""');
  expect(() => expand(`powershell -c gc ${P}`, ['/C:/$(a)'], 'windows')).toThrow(/powershell would/);
  expect(() => expand(`x ^${P}`, ['/C:/a'], 'windows')).toThrow(/after a \^/);
});
