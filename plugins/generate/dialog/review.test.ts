import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { diffOf } from './diff';
import { previewOf } from './review';

const change = (old, content, encoding?) => ({ old: old && Buffer.from(old), content: Buffer.from(content), encoding });

it('shows a diff that turns the old text into the new', async () => {
  const text = fc.array(fc.constantFrom('a\n', 'b\n', '\n', '-c\n', '+', '@@ é'), { minLength: 1, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(text, text, async (one, other) => {
      const [before, after] = [one.join(''), other.join('')];
      fc.pre(before !== after);
      expect(applyPatch(before, `${(await diffOf(change(before, after))).diff}\n`)).toBe(after);
    }),
    { seed: 1 },
  );
});

it.each([
  [change(undefined, 'a\n\nb'), { diff: '+a\n+\n+b' }],
  [change('a\n', ''), { diff: '-a' }],
  [change(undefined, ''), { text: 'It is empty.' }],
  [change('\ufeffa\r\n', 'a\n'), { text: 'Only its line endings or its encoding change.' }],
  [change('a', [0xff, 1, 2]), { text: 'Not text: 3 bytes.' }],
  [change([0xff], 'a'), { diff: '\\ In place of 1 byte in another encoding, or of no text\n+a' }],
  [change(undefined, [0xe9], 'ISO-8859-1'), { diff: '+é' }],
  [change('a\n'.repeat(600), 'b\n'.repeat(600)), { diff: `${'-a\n'.repeat(600)}${'+b\n'.repeat(600)}`.trim() }],
  [change(undefined, 'a'.repeat(200_009)), { diff: expect.stringMatching(/a\n\\ And 10 more characters, which/) }],
])('describes change %#', async (given, shown) => expect(await diffOf(given)).toEqual(shown));

it('lists the files to write first, and finds any of many by name', async () => {
  const changes = Array.from({ length: 250 }, (_, at) => ({
    ...change(undefined, `${at}`),
    name: `F${at}`,
    status: at === 0 ? 'unchanged' : 'created',
  }));
  const preview = (filter?: string) => previewOf({ changes, folders: [] }, { problems: [] }, filter);
  const { summary, items, text } = await preview();
  expect([summary, items.length, items[0].label]).toEqual(['249 new, 1 unchanged', 200, 'F1']);
  expect(text).toContain('50 more files');
  expect((await preview('f249')).items).toMatchObject([{ label: 'F249', diff: '+249', open: true }]);
});
