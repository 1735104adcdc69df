import { existsSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { LIMITS } from './limits';
import { attempt, site, transform } from './testing/harness';

const FIRST = '<ws:file path="first" template="x.jet"/>';
const endless = (body: string) => `<c:iterate select="1 div 0" var="i">${body}</c:iterate>`;

it.each([
  ['<c:include template="templates/main.jet"/>'.repeat(2), 'Templates include each other deeper than 200 levels', {}],
  ['<ws:file path="a" template="templates/main.jet"/>', 'Templates include each other deeper than 200 levels', {}],
  ['<c:invokeTransform transformId="t"/>', 'Templates include each other deeper than 5 levels', { templateDepth: 5 }],
  [`<c:setVariable var="e" select="'eval($e)'"/>\${eval($e)}`, 'eval() and sort() nest deeper than 200', {}],
  [endless('x'.repeat(10_000)), 'more text than 134,217,728 characters', {}],
  [
    `<c:setVariable var="s" select="'x'"/>${endless('<c:setVariable var="s" select="concat($s, $s)"/>')}`,
    'more text than',
    {},
  ],
  ['<f:indent text="x" depth="999999999999">a</f:indent>', 'more text than', {}],
  [endless(''), 'more than 10,000 tags', { tagSteps: 10_000 }],
  [endless('<c:if test="//*[//*[//*]]">a</c:if>'), 'more than 10,000 steps', { xpathSteps: 10_000 }],
  [endless('<ws:file path="{$i}" template="x.jet"/>'), 'more than 100 files and folders', { files: 100 }],
  [endless('<c:log severity="error">${$i}</c:log>'), 'There are 1,000 errors', {}],
  [endless('<c:copyElement select="/m" toSelect="/m" name="m"/>'), 'more than 1,000 elements', { modelNodes: 1000 }],
  [
    '<c:deepIterate select="*"><c:addElement select="*" name="e"/></c:deepIterate>',
    'deeper than 20 levels',
    { modelDepth: 20 },
  ],
  [
    `<f:replaceAll regex="true" value="(a+)+b" replacement="">${'a'.repeat(99)}</f:replaceAll>`,
    'takes more than 0.05 s',
    { regexMilliseconds: 50 },
  ],
  ['<c:if test="1">'.repeat(300), 'Tags are nested deeper than 200', {}],
])('ends case %# at a limit, and writes nothing', async (main, message, lowered) => {
  const stated = { ...LIMITS };
  Object.assign(LIMITS, lowered);
  onTestFinished(() => void Object.assign(LIMITS, stated));
  const { said, exit, at } = await transform(FIRST + main);
  expect([said.at(-1), exit, existsSync(at('out'))]).toEqual([expect.stringContaining(message), 1, false]);
});

it.each([
  ['m.xml', '<a>'.repeat(2000)],
  ['m.json', '['.repeat(100_000)],
  ['m.yaml', 'a: &a [*a]'],
])('refuses %s, which is nested too deep', async (name, model) => {
  await expect(attempt('', { [name]: model })).rejects.toThrow('nested deeper than 1,000 levels');
});

it('can be cancelled in a loop or in an expression, and then writes nothing', async () => {
  for (const main of [endless(''), '${//*[//*[//*[//*]]]}']) {
    const place = site({
      't/templates/main.jet': FIRST + main,
      't/x.jet': '',
      'app/m.xml': `<m>${'<i/>'.repeat(200)}</m>`,
    });
    const run = place.run('t', undefined, { out: 'out' }, AbortSignal.timeout(100));
    await expect(run).rejects.toMatchObject({ code: 'cancelled' });
    expect(existsSync(place.at('out'))).toBe(false);
  }
});
