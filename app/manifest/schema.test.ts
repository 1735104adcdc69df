import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generateSchema } from './testing/schema';

const FILE = new URL('../../resources/plugin.schema.json', import.meta.url);

test('resources/plugin.schema.json is what the definition gives', () => {
  if (process.env.UPDATE_SCHEMA) writeFileSync(FILE, generateSchema());
  const advice = 'The schema is stale. Run: UPDATE_SCHEMA=1 npx vitest run app/manifest/schema.test.ts';
  expect(JSON.parse(readFileSync(FILE, 'utf8')), advice).toEqual(JSON.parse(generateSchema()));
});
