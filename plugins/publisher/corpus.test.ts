// Against what Eclipse made of real sites, where those are at hand.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { select } from './formats/xml';
import { parseFile, workspace } from './testing/harness';

const CORPUS = join(__dirname, '../../../shared/corpus/p2');

const isCategory = ({ source }) => source.includes('p2.type.category');

/** Without order, sizes, checksums and the hashes of categories. */
function plain(element, isLeftOut) {
  const { size: _, ...attributes } = element.attributes;
  const pairs = Object.entries(attributes).map(([key, value]) => `${key}=${value}`);
  const children = element.children.filter((child) => !isLeftOut(child)).map((child) => plain(child, isLeftOut));
  return [`${element.name} ${pairs.sort().join(' ')} ${element.text?.trim() ?? ''}`, ...children.sort()];
}

/** What Eclipse has added since 2021, when the second site was built. The first has each. */
function isNewer({ name, attributes, text }) {
  return name === 'description' || attributes.name?.endsWith('.source') || text?.includes('p2.exclude.import');
}

it.runIf(existsSync(CORPUS)).each([
  { site: 'abap-quickfix', count: 6, isLeftOut: () => false },
  { site: 'mylyn-gitea', count: 9, isLeftOut: isNewer },
])('publishes $site as Eclipse did', async ({ site, count, isLeftOut }) => {
  const { run, at } = workspace();
  await run(`U -source ${CORPUS}/${site}/input -mr repo -ar repo -pa -categoryQualifier ""`);
  const read = (folder: string) => {
    const [content, artifacts] = ['content', 'artifacts'].map((name) => parseFile(`${folder}/${name}.xml`));
    const hasInput = ({ attributes }) => attributes.id !== 'io.gitea.mylyn.core';
    const units = select(content, 'units', 'unit').filter(hasInput);
    const all = (elements, skip = isLeftOut) => elements.map((one) => plain(one, skip)).sort();
    const withoutHash = (unit) => JSON.stringify(plain(unit, isLeftOut)).replaceAll(unit.attributes.version, '');
    return {
      units: all(units.filter((unit) => !isCategory(unit))),
      references: all(select(content, 'references', 'repository')),
      rules: all(select(artifacts, 'mappings', 'rule')),
      artifacts: all(select(artifacts, 'artifacts', 'artifact').filter(hasInput), ({ attributes }) =>
        /size|checksum/.test(attributes.name),
      ),
      categories: units.filter(isCategory).map(withoutHash),
    };
  };
  const [{ categories, ...ours }, { categories: allReleases, ...theirs }] = [
    at('repo'),
    `${CORPUS}/${site}/expected`,
  ].map(read);
  expect(ours).toEqual(theirs);
  expect([ours.units.length, categories.length]).toEqual([count, 1]);
  expect(allReleases).toContain(categories[0]);
});
