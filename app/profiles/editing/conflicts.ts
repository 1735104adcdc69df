import { YonderError } from '../../errors';
import { quoted } from '../../text/printable';
import { keptVersion, withoutConflictMark } from '../conflicts';
import type { Conflict } from '../model';
import type { Draft } from './draft';

/** The version that is kept takes the id of the original, which is what filters and references point to. */
export function resolveConflict(draft: Draft, conflict: Conflict, keep: 'ours' | 'theirs' | 'both'): void {
  const { workspace } = draft;
  const open = workspace.conflicts.find(({ ours, theirs }) => ours === conflict.ours && theirs === conflict.theirs);
  if (!open) throw new YonderError('not-found', `The conflict over ${quoted(conflict.name)} is already resolved.`);
  const profile = draft.profile(open.profile);
  const oursIsCopy = draft.object(open.ours).conflict?.of === open.theirs;
  const [copyId, originalId] = oursIsCopy ? [open.ours, open.theirs] : [open.theirs, open.ours];
  const copy = draft.object(copyId);
  workspace.conflicts = workspace.conflicts.filter((other) => other !== open);
  if (keep === 'both') {
    profile.objects[copyId] = withoutConflictMark(copy);
  } else {
    if (open[keep] === copyId) {
      profile.objects[originalId] = keptVersion(copy);
      const approval = workspace.approvals[copyId];
      if (approval !== undefined) workspace.approvals[originalId] = approval;
    }
    for (const [id, object] of Object.entries(profile.objects)) {
      if (object.data.parent === copyId)
        profile.objects[id] = { ...object, data: { ...object.data, parent: originalId } };
    }
    draft.remove(copyId);
  }
  draft.reread();
}
