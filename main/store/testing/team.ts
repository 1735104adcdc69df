import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { filter } from '../../../app/profiles/testing/workspaces';
import { scratchFolder } from '../../../e2e/hosts/scratch';
import { member } from './stores';

/** Two people who share the pool Logs with the filters a and b, and are both up to date. */
export async function team(folder = join(scratchFolder('team'), 'new', 'profile'), annsFiles?, bobsFiles?) {
  const [ann, bob] = [await member(folder, annsFiles), await member(folder, bobsFiles)];
  const ids = await ann.edit((editor) => {
    const pool = editor.addPool({ name: 'Logs', family: 'files', profile: ann.team });
    return { pool, a: editor.addFilter(pool, filter('a')), b: editor.addFilter(pool, filter('b')) };
  });
  const settle = async () => {
    for (const person of [ann, bob, ann]) expect(await person.sync()).toEqual([]);
    expect(bob.objects).toEqual(ann.objects);
  };
  await settle();
  const objects = join(folder, 'objects');
  return {
    ...ids,
    ann,
    bob,
    folder,
    settle,
    fileOf: (start) => join(objects, String(readdirSync(objects).find((name) => name.startsWith(start)))),
    /** Each filter of the pool as `name: strings`. */
    shown: ({ inventory }) => inventory.filtersIn(ids.pool).map(({ name, strings }) => `${name}: ${strings}`),
  };
}

export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}
