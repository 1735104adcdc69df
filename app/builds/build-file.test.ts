import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isWithin, resolvePath } from '../files/paths';
import { parseBuildFile } from './build-file';
import { changeJad, checkJadProperty, parseJad } from './jad';

const read = (content: object) => parseBuildFile(JSON.stringify({ version: 1, ...content }), 'f');

test('keys may have another case and stray spaces, and an empty step is none', () => {
  const steps = { ' Compile ': ' cc a.c ', signing: ['a', '', 'b'], packaging: '', preprocess: null };
  expect(read({ Steps: steps, env: { JOBS: 4 }, output: '.\\out//bin/' })).toEqual({
    steps: { compile: ['cc a.c'], signing: ['a', 'b'] },
    env: { JOBS: '4' },
    output: 'out/bin',
  });
});

test.each([
  [{ version: 2 }, 'f has format 2, from a newer Yonder.'],
  [{ version: undefined }, 'it lacks "version": 1'],
  [{ version: '1' }, 'with no quotes around the number'],
  [{ steps: { compil: 'x' } }, 'In f, "compil" is no step. Did you mean "compile"?'],
  [{ compile: 'x' }, '"compile" is no key. There is: version,'],
  [{ steps: { compile: 'x', Compile: 'y' } }, 'the step "compile" is given twice'],
  [{ steps: ['make'] }, '"steps" must be an object'],
  [{ steps: { compile: [['x']] } }, 'must be a command or a list of commands'],
  [{ env: { 'A; id': 'x' } }, '"A; id" is no name for a variable'],
  [{ env: { A: {} } }, 'the variable A must be text'],
  [{ output: 'a/../../b' }, '"output" must be a relative path inside the folder'],
  [{ descriptor: '/etc/x.jad' }, '"descriptor" must be a relative path inside the folder'],
])('%j is refused', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test.each([
  ['\uFEFF{"version": 1, "steps": {\r\n"compile": "a",\r\n"compile": "b"}}', '"compile" is given again in line 3'],
  ['{"version": 1, "steps": {"compile": "a"}, "steps": {}}', '"steps" is given again in line 1'],
  ['{"version": 1,\n// the steps\n"steps": {}}', 'line 2: comments are not allowed'],
])('the text %j is refused', (text, message) => {
  expect(() => parseBuildFile(text, 'f')).toThrow(message);
});

test('a path that is taken stays inside the folder', () => {
  const paths = fc.array(fc.constantFrom('a', '.', '..', '/', '\\', ' ', '~', 'C:'), { maxLength: 8 });
  fc.assert(
    fc.property(paths, (parts) => {
      try {
        return isWithin(resolvePath(`./${read({ output: parts.join('') }).output}`, '/p/q'), '/p/q');
      } catch (error) {
        return error.code === 'invalid';
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  ['A: 1\r\nLicense :old\r\nB:2\r\nLicense: older', 'A: 1\r\nLicense: EPL\r\nB:2\r\n'],
  ['A: http://a', 'A: http://a\nLicense: EPL\n'],
  ['license: 1\n\n', 'license: 1\nLicense: EPL\n\n'],
  ['', 'License: EPL\n'],
])('a property is set in the descriptor %j', (before, after) => {
  expect(changeJad(before, new Map([['License', 'EPL']]))).toBe(after);
});

test('a change to a descriptor touches only its own property', () => {
  const text = fc.array(fc.constantFrom('A', 'B', ':', ' ', 'é', '\n', '\r\n', '\r')).map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, fc.constantFrom('x: y', undefined), (before, value) => {
      const after = parseJad(changeJad(before, new Map([['A', value]])));
      expect(Object.fromEntries(after)).toEqual({ ...Object.fromEntries(parseJad(before)), A: value });
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(() => checkJadProperty('A', 'x\nB: y')).toThrow('must be one line');
  expect(() => checkJadProperty('A: b', 'x')).toThrow('is no name');
});
