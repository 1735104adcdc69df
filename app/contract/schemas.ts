// The shapes of what crosses a boundary: from the window to the host, and from a plug-in to the window.
import * as z from 'zod';
import type { Resource } from '../api/types/resources';
import type { BrowseItem, Feedback, Field, FormValues, Preview } from '../api/types/ui';
import { YonderError } from '../errors';
import type { TreeNode } from '../tree/nodes';

const text = z.string();
const maybeText = text.optional();
const maybeFlag = z.boolean().optional();

export const resourceSchema: z.ZodType<Resource> = z.object({
  absoluteName: text,
  name: text,
  type: text,
  subtype: maybeText,
  subsubtype: maybeText,
  hasChildren: z.boolean().default(false),
  icon: maybeText,
  detail: maybeText,
  hidden: maybeFlag,
  expanded: maybeFlag,
  scope: maybeText,
  attributes: z.record(text, z.union([text, z.number(), z.boolean()]).optional()).optional(),
});

export const address = { connection: text, subsystem: text };
const filterNode = z.object({ kind: z.literal('filter'), ...address, filter: text });
const resourceNode = z.object({ kind: z.literal('resource'), ...address, resource: resourceSchema });

export const listedNodeSchema = z.discriminatedUnion('kind', [filterNode, resourceNode]);

export const nodeSchema: z.ZodType<TreeNode> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('connection'), connection: text }),
  z.object({ kind: z.literal('subsystem'), ...address }),
  z.object({ kind: z.literal('pool'), ...address, pool: text }),
  filterNode,
  resourceNode,
]);

export const valuesSchema: z.ZodType<FormValues> = z.lazy(() =>
  z.record(text, z.union([text, z.boolean(), z.array(text), z.array(valuesSchema)]).optional()),
);

const oneCondition = z.object({ field: text, is: z.array(z.union([text, z.boolean()])) });
const condition = oneCondition.extend({ and: oneCondition.optional() }).optional();
const mnemonic = text.length(1).optional();
const field = {
  id: text,
  label: text,
  hint: maybeText,
  half: maybeFlag,
  mnemonic,
  visibleWhen: condition,
  enabledWhen: condition,
};
const typed = { ...field, value: maybeText, placeholder: maybeText, required: maybeFlag };
const choices = z.array(z.object({ value: text, label: text, mnemonic }));

const fieldsSchema: z.ZodType<Field[]> = z.lazy(() =>
  z.array(
    z.discriminatedUnion('type', [
      z.object({
        ...typed,
        type: z.enum(['text', 'password', 'multiline']),
        suggestions: z.array(text).optional(),
        insert: z.object({ label: text, choices }).optional(),
        selectionEnd: z.number().optional(),
        focused: maybeFlag,
        browseTitle: maybeText,
      }),
      z.object({
        ...typed,
        type: z.enum(['file', 'folder', 'path']),
        connection: maybeText,
        connectionField: maybeText,
      }),
      z.object({ ...field, type: z.literal('checkbox'), value: maybeFlag }),
      z.object({ ...field, type: z.literal('choice'), radios: maybeFlag, value: maybeText, choices }),
      z.object({
        ...field,
        type: z.literal('checklist'),
        inline: maybeFlag,
        columns: maybeFlag,
        value: z.array(text).optional(),
        choices,
      }),
      z.object({
        ...field,
        type: z.literal('group'),
        value: z.array(valuesSchema).optional(),
        fields: fieldsSchema,
        addLabel: text,
      }),
    ]),
  ),
);

const facts = z.array(z.object({ label: text, value: z.coerce.string() })).optional();

/** A form without its functions. */
export const formSchema = z.object({
  title: text,
  message: maybeText,
  facts,
  fields: fieldsSchema.optional(),
  pages: z.array(z.object({ title: text, fields: fieldsSchema })).optional(),
  submitLabel: maybeText,
  danger: maybeFlag,
  buttons: z.array(z.object({ label: text })).optional(),
});

export const feedbackSchema: z.ZodType<Feedback | undefined> = z
  .object({
    errors: z.record(text, maybeText).optional(),
    status: z.object({ severity: z.enum(['info', 'warning', 'error', 'success']), text }).optional(),
    disabled: z.array(text).optional(),
  })
  .optional();

export const previewSchema: z.ZodType<Preview> = z.object({
  summary: text,
  large: maybeFlag,
  items: z
    .array(
      z.object({ label: text, detail: maybeText, icon: maybeText, text: maybeText, diff: maybeText, open: maybeFlag }),
    )
    .optional(),
  text: maybeText,
  source: z.object({ fileName: text, text }).optional(),
  problems: z.array(text).optional(),
});

export const browseItemsSchema: z.ZodType<BrowseItem[]> = z.array(
  z.object({ value: text, label: text, detail: maybeText, icon: maybeText }),
);

export const pageSchema = z.object({ facts, text: maybeText, fields: fieldsSchema.optional() });

export const adapterSchema = z.object({
  displayType: text,
  typeCategory: maybeText,
  icon: maybeText,
  refreshSeconds: z.number().min(1).max(86_400).optional(),
  canDrag: maybeFlag,
  accepts: z.array(text).optional(),
  properties: z
    .array(
      z.object({
        id: text,
        label: text,
        format: z.enum(['text', 'number', 'bytes', 'time', 'mode', 'boolean', 'percent']).optional(),
        column: maybeFlag,
        largestFirst: maybeFlag,
      }),
    )
    .optional(),
});

export const adapterActionSchema = z.object({
  id: text,
  label: text,
  tooltip: maybeText,
  icon: maybeText,
  enablesFor: maybeText,
  menubarPath: maybeText,
});

/** `what` starts the error's sentence, as in "The form". */
export function checked<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path = [], message = '' } = result.error.issues[0] ?? {};
  throw new YonderError('invalid', `${what} is not valid${path.length ? ` at ${path.join('.')}` : ''}: ${message}.`);
}
