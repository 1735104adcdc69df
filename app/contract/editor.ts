import * as z from 'zod';
import type { SaveObjection } from '../api/types/saving';
import type { Draft, Opened, Saved, TextFormat } from '../editor/model';

const file = { place: z.object({ connection: z.string(), path: z.string() }), asRoot: z.boolean() };
const format = { encoding: z.string(), bom: z.boolean() };
const text = { ...format, text: z.string() };
const draftId = z.string().regex(/^[0-9a-f]{32}$/);

export const draftSchema: z.ZodType<Draft> = z.object({ ...file, ...text, revision: z.string(), secret: z.boolean() });

export const EDITOR_CALLS = {
  openText: z.object({ ...file, encoding: z.string().optional() }),
  /** `revision` is the one to replace. Without it, the file must be missing. */
  saveText: z.object({ ...file, ...text, revision: z.string().optional(), inPlace: z.boolean() }),
  /** Asks the plug-ins about a text that is to be saved, and the user if one of them objects. */
  validateText: z.object({ ...file, text: z.string() }),
  listDrafts: z.object({}),
  /** Without `draft`, it is forgotten. */
  keepDraft: z.object({ id: draftId, draft: draftSchema.optional() }),
  askToSave: z.object({ name: z.string() }),
  askForEncoding: z.object({ ...format, canSave: z.boolean() }),
};

export interface EditorResults {
  openText: Opened;
  saveText: Saved;
  /** The objection, if the save is to stop. */
  validateText: SaveObjection | undefined;
  listDrafts: { id: string; draft: Draft }[];
  /** Whether it will outlast a restart. */
  keepDraft: boolean;
  askToSave: 'save' | 'discard' | undefined;
  askForEncoding: (TextFormat & { action: 'reopen' | 'save' }) | undefined;
}
