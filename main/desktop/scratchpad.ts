import { join } from 'node:path';
import type { Events } from '../../app/contract/messages';
import { nodeSchema } from '../../app/contract/schemas';
import { MOST_SHORTCUTS, shortcutKey } from '../../app/desktop/shortcuts';
import { YonderError } from '../../app/errors';
import { isWithin } from '../../app/files/paths';
import { counted } from '../../app/text/printable';
import type { TreeNode } from '../../app/tree/nodes';
import { KeptFile, type Reading, type Stored } from './kept-file';

const FILE = 'scratchpad.json';

const entriesOf = ({ shortcuts = [] }: Stored): unknown[] => (Array.isArray(shortcuts) ? shortcuts : [shortcuts]);
const nodeOf = (entry: unknown): TreeNode | undefined => nodeSchema.safeParse(entry).data;

function keyOf(entry: unknown): string {
  const node = nodeOf(entry);
  return node ? shortcutKey(node) : '';
}

function interpret(stored: Stored): Reading<TreeNode[]> {
  const nodes = entriesOf(stored).flatMap((entry) => nodeOf(entry) ?? []);
  const unread = entriesOf(stored).length - nodes.length;
  return {
    value: [...new Map(nodes.map((node) => [shortcutKey(node), node])).values()].slice(0, MOST_SHORTCUTS),
    problem: unread > 0 ? `${FILE} has ${counted(unread, 'shortcut')} that can't be read.` : undefined,
  };
}

/** Shortcuts to nodes, in the user's order. Entries that can't be read stay stored. */
export class Scratchpad extends KeptFile<TreeNode[]> {
  constructor(dataFolder: string) {
    super(join(dataFolder, FILE), interpret);
  }

  add(nodes: TreeNode[]): Promise<void> {
    return this.update((stored) => {
      const added = new Map(nodes.map((node) => [shortcutKey(node), node]));
      for (const entry of entriesOf(stored)) added.delete(keyOf(entry));
      const shortcuts = [...entriesOf(stored), ...added.values()];
      if (shortcuts.length <= MOST_SHORTCUTS) return { shortcuts };
      throw new YonderError('invalid', `The Scratchpad holds at most ${MOST_SHORTCUTS} shortcuts. None was added.`);
    });
  }

  remove(keys: string[]): Promise<void> {
    return this.update((stored) => ({ shortcuts: entriesOf(stored).filter((entry) => !keys.includes(keyOf(entry))) }));
  }

  move(key: string, step: -1 | 1): Promise<void> {
    return this.update((stored) => {
      const shortcuts = [...entriesOf(stored)];
      const from = shortcuts.findIndex((entry) => keyOf(entry) === key);
      if (from < 0 || from + step < 0) return undefined;
      shortcuts.splice(from + step, 0, ...shortcuts.splice(from, 1));
      return { shortcuts };
    });
  }

  /** A shortcut stays with what is renamed, or is in a folder that is. */
  async follow({ connection, subsystem, change }: Events['changed']): Promise<void> {
    if (change?.kind !== 'renamed') return;
    const renamed = (entry: unknown): unknown => {
      const node = nodeOf(entry);
      if (node?.kind !== 'resource' || node.connection !== connection || node.subsystem !== subsystem) return entry;
      const { absoluteName } = node.resource;
      if (!isWithin(absoluteName, change.absoluteName)) return entry;
      const rest = absoluteName.slice(change.absoluteName.length);
      const resource = rest ? { ...node.resource, absoluteName: change.resource.absoluteName + rest } : change.resource;
      return { ...node, resource };
    };
    await this.update((stored) => {
      const before = entriesOf(stored);
      const shortcuts = before.map(renamed);
      return shortcuts.some((entry, index) => entry !== before[index]) ? { shortcuts } : undefined;
    });
  }
}
