import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildMenu } from './build-menu';
import { explainMenu } from './explain';
import { flattenMenu } from './flatten';
import type { Contribution, MenuEnvironment, MenuItem, Subject } from './model';
import { fitsScope } from './scope';
import { contributionLists, selections } from './testing/arbitraries';
import { generateLoad } from './testing/load';
import { referenceOutcome } from './testing/reference';

const ENVIRONMENT: MenuEnvironment = {
  toggles: {},
  systemProperties: { 'os.name': 'Linux' },
  plugins: { other: 'installed' },
};

function check(assertion: (contributions: Contribution[], selection: Subject[]) => void, numRuns: number) {
  fc.assert(fc.property(contributionLists, selections, assertion), { numRuns });
}

function builtOutcomes(contributions: Contribution[], selection: Subject[]) {
  const items = flattenMenu(buildMenu(contributions, selection, ENVIRONMENT)).map(({ item }) => item);
  const outcomes = new Map(items.map(({ id, enabled }) => [id, enabled ? 'shown' : 'disabled']));
  expect(outcomes.size).toBe(items.length);
  return contributions.flatMap(({ actions }) => actions.map(({ id }) => outcomes.get(id) ?? 'hidden'));
}

function levels(items: MenuItem[]): MenuItem[][] {
  return [items, ...items.flatMap((item) => ('items' in item ? levels(item.items) : []))];
}

test('the menu is what a plain evaluation, object by object, gives', () => {
  const seen = new Set<string>();
  check((contributions, selection) => {
    const expected = contributions.flatMap(({ scope, actions }) =>
      actions.map((action) => referenceOutcome(scope, action, selection, ENVIRONMENT)),
    );
    expect(builtOutcomes(contributions, selection)).toEqual(expected);
    for (const outcome of expected) seen.add(`${outcome} for ${selection.length > 32 ? 'many' : 'few'}`);
  }, 1000);
  expect(seen.size).toBe(6);
});

test('explanations and fitsScope agree with the menu, and each refusal has a reason', () => {
  check((contributions, given) => {
    for (const selection of [given, []]) {
      const explanations = explainMenu(contributions, selection, ENVIRONMENT);
      expect(explanations.map(({ outcome }) => outcome)).toEqual(builtOutcomes(contributions, selection));
      for (const { outcome, rule, reason, contributionId } of explanations) {
        if (outcome !== 'shown') expect(reason).toMatch(new RegExp(`^${rule} .*, but .+\\.$`));
        const { scope } = contributions.find(({ id }) => id === contributionId) as Contribution;
        expect(fitsScope(scope, selection, ENVIRONMENT)).toBe(outcome !== 'hidden');
      }
    }
  }, 150);
});

test('mnemonics never clash, and an item lacks one only if all its letters are taken', () => {
  check((contributions, selection) => {
    for (const items of levels(buildMenu(contributions, selection, ENVIRONMENT))) {
      const keys = items.flatMap(({ label, mnemonic }) =>
        mnemonic === undefined ? [] : label.charAt(mnemonic).toLowerCase(),
      );
      expect(new Set(keys).size).toBe(keys.length);
      for (const { label } of items.filter(({ mnemonic }) => mnemonic === undefined)) {
        for (const [letter] of label.matchAll(/[\p{L}\p{N}]/gu)) expect(keys).toContain(letter.toLowerCase());
      }
    }
  }, 200);
});

test('no submenu is empty, and none starts with a line', () => {
  check((contributions, selection) => {
    const [top = [], ...submenus] = levels(buildMenu(contributions, selection, ENVIRONMENT));
    expect(top[0]?.separatorBefore).not.toBe(true);
    for (const items of submenus) expect(items[0]?.separatorBefore).toBe(false);
  }, 200);
});

test("a quarter of the benchmark's contributions fit its whole selection", () => {
  const { contributions, selection, environment } = generateLoad(200, 1000);
  expect(flattenMenu(buildMenu(contributions, selection, environment))).toHaveLength(50);
});
