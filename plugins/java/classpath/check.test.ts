import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onDisk } from '../testing/disk';
import { checkClasspathFile, checkClasspathText } from './check';

const TEXT = `<?xml version="1.0" encoding="UTF-8"?>
<classpath>
	<classpathentry kind="src" path="src"/>
	<classpathentry
		kind="src" path="src/gen"/>
	<classpathentry kind="src" path="made"><attributes><attribute name="optional" value="true"/></attributes></classpathentry>
	<classpathentry kind="src" path="linked"/>
	<classpathentry kind="lib" path="a.jar" sourcepath="a-src.zip"/>
	<classpathentry kind="lib" path="notes.jar"/>
	<classpathentry kind="lib" path="/Q/b.jar"/>
	<classpathentry kind="src" path="/Q"/>
	<classpathentry kind="src" path="/Gone"/>
	<classpathentry kind="con" path="org.eclipse.jdt.launching.JRE_CONTAINER"/>
	<classpathentry kind="jar" path="x"/>
	<classpathentry kind="output" path="../bin"/>
</classpath>
`;
const FILES = {
  'P/.project': '<p><name>Shop</name><linkedResources><link><name>linked</name></link></linkedResources></p>',
  'P/src/gen/': '',
  'P/a.jar': 'PK\x05\x06',
  'P/notes.jar': 'text',
  'Q/b.jar': 'PK\x05\x06',
};

async function check(content, attachments = true) {
  const { root, sources } = onDisk({ ...FILES, 'P/.classpath': content });
  const problems = await checkClasspathFile(sources(), join(root, 'P/.classpath'), attachments);
  return problems.map(({ line, severity, message }) => `${line} ${severity} ${message}`);
}

test.each([
  ['as Eclipse saves it', TEXT],
  ['with a mark and CRLF', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['with stray blanks and capitals', TEXT.replaceAll('"src"', '" src "').replaceAll('"lib"', '"LIB"')],
])('each problem has its line, %s', async (_how, content) => {
  expect(await check(content)).toEqual([
    '4 error The source folder "/Shop/src/gen" is inside the source folder "/Shop/src". To allow that, exclude "gen/" from it.',
    '8 warning The source attachment "/Shop/a-src.zip" of "/Shop/a.jar" does not exist.',
    '9 warning The library "/Shop/notes.jar" is not an archive.',
    '12 warning The project "/Gone" is not beside this one.',
    '14 error The kind "jar" is none of src, lib, var, con and output.',
    '15 error The output folder "/bin" is outside the project.',
  ]);
});

test('a source attachment is checked only when asked', async () => {
  expect((await check(TEXT, false)).join()).not.toContain('attachment');
});

test.each([
  ['', /^1 error It is not well-formed XML/],
  ['\n\n<classpath>\n<a></classpath>', /^4 error It is not well-formed XML/],
  ['<project/>', /^1 error Its root element is <project>/],
  ['<a>'.repeat(200), /nested more than 100 deep/],
  [`<classpath>${'<a/>'.repeat(5001)}</classpath>`, /more than 5,000 entries/],
])('what is no classpath is one error (%#)', async (content, expected) => {
  expect(await check(content)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  ['<classpath><classpathentry kind="lib" path="gone.jar"/></classpath>', undefined],
  ['\n<classpath>\n<a></classpath>', { line: 3, message: expect.stringMatching(/^It is not well-formed XML/) }],
  [TEXT, { line: 4, message: expect.stringMatching(/"\/Shop\/src\/gen".* The classpath has 3 errors\.$/) }],
])('only an error in the new text stops a save (%#)', async (text, expected) => {
  const { root, remote } = onDisk(FILES);
  const { signal } = new AbortController();
  expect(await checkClasspathText({ path: join(root, 'P/.classpath'), text, remote, signal })).toEqual(expected);
});
