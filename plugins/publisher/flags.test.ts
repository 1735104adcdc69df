import { expect, it } from 'vitest';
import { parseFlags } from './flags';
import { workspace } from './testing/harness';
import { sampleSite } from './testing/samples';

it("takes a script's line for Eclipse as it is", () => {
  const line =
    '-nosplash -data ws -consoleLog -application org.eclipse.equinox.p2.publisher.UpdateSitePublisher -MR a -Ar b -SOURCE c -categoryQualifier -PA -flavor x -vmargs -Xmx1g';
  expect(parseFlags(line.split(' '))).toEqual({
    publisher: 'UpdateSitePublisher',
    values: {
      metadataRepository: 'a',
      artifactRepository: 'b',
      source: 'c',
      categoryQualifier: '',
      publishArtifacts: 'true',
    },
    warnings: ['UpdateSitePublisher ignores -flavor.'],
  });
});

it('reads file URIs as scripts write them', async () => {
  const { run, at, names } = workspace(await sampleSite('in'));
  for (const uri of [`file:${at('a%20b')}`, `file://${at('c')}/`, `FILE://localhost${at('100%')}`, 'file:d'])
    await run(`F -source in -mr ${uri}`);
  expect(names('.')).toEqual(['100%', 'a b', 'c', 'd', 'in']);
});

it.each([
  ['Nothing -mr r', 'usage', 'There is no publisher "Nothing"'],
  ['F -source in', 'usage', 'needs -metadataRepository'],
  ['F -mr r', 'usage', 'needs -source'],
  ['F -mr -source in', 'usage', '-mr needs a value'],
  ['F -mr r -source in -apend', 'usage', '"-apend" is no flag'],
  ['F -mr r -source in -pa', 'usage', '-publishArtifacts needs -artifactRepository'],
  ['F -mr r -source in -configs linux', 'usage', '"linux" is no configuration'],
  ['U -mr r -source in -categoryVersion x', 'usage', '"x" is no version'],
  ['F -mr https://example.org/r -source in', 'usage', 'is no URI'],
  ['F -mr file://tmp/r -source in', 'usage', 'is no file URI'],
  ['F -mr r -source gone', 'not-found', 'gone does not exist'],
  ['F -mr r -source in', 'not-found', 'There is nothing to publish'],
  ['P -mr r -productFile in/a', 'invalid', 'not valid XML'],
  ['C -mr r -categoryDefinition in/c', 'not-found', 'is no metadata repository'],
])('refuses %s', async (line, code, message) => {
  const { run, names } = workspace({ 'in/a': 'text', 'in/c': '<site/>' });
  await expect(run(line)).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
  expect(names('.')).toEqual(['in']);
});
