// What the selected folders contain, as far as menus ask. Only the latest selection's answer is kept.
import { Emitter } from '../../app/emitter';
import type { Contained } from '../../app/menus/model';
import { quietLookupsFor, withContained } from '../../app/tree/look-inside';
import type { TreeNode } from '../../app/tree/nodes';
import { call, onEvent } from '../host/client';
import { currentExplorer } from '../host/store';

const changed = new Emitter<void>();
let known: { question: string; answers: Contained[] } | undefined;
let asked: { question: string; stop: AbortController } | undefined;
let isStale = false;

function questionOf(nodes: TreeNode[]): string | undefined {
  const lookups = quietLookupsFor(currentExplorer(), nodes);
  return lookups.length > 0 ? JSON.stringify(lookups) : undefined;
}

export function withKnown(nodes: TreeNode[]): TreeNode[] {
  return withContained(nodes, known && known.question === questionOf(nodes) ? known.answers : []);
}

/** Undefined if there is nothing to ask. It never rejects: a menu does without the answer. */
export function lookInside(nodes: TreeNode[]): Promise<void> | undefined {
  const question = questionOf(nodes);
  if (asked && asked.question !== question) {
    asked.stop.abort();
    asked = undefined;
  }
  if (question === undefined) return undefined;
  asked ??= { question, stop: new AbortController() };
  return call('lookInside', { nodes }, { signal: asked.stop.signal }).then(
    (answers) => {
      known = { question, answers };
      changed.emit();
    },
    () => {},
  );
}

/** For a menu that is always there: it asks only about another selection, or after Yonder has changed a file. */
export function lookInsideOnce(nodes: TreeNode[]): void {
  if (isStale || asked?.question !== questionOf(nodes)) void lookInside(nodes);
  isStale = false;
}

export function followContained(listener: () => void): void {
  changed.on(listener);
  onEvent('changed', () => {
    isStale = true;
    listener();
  });
}
