// What the window may ask of the host. The host checks every call against these schemas.

import * as z from 'zod';
import type { Resource } from '../api/types/resources';
import type { BrowseItem, Feedback, Preview } from '../api/types/ui';
import type { Contained } from '../menus/model';
import type { TransferQueueState } from '../transfers/model';
import type { Location } from '../tree/nodes';
import type { HostState } from '../tree/state';
import { COMMANDS_CALLS, type CommandsParts, type CommandsResults } from './commands';
import { COMPARE_CALLS, type CompareResults } from './compare';
import { CONSOLE_CALLS, type ConsoleParts, type ConsoleResults } from './console';
import { DESKTOP_CALLS, type DesktopParts, type DesktopResults, type Settings } from './desktop';
import { EDITOR_CALLS, type EditorResults } from './editor';
import { GO_TO_FILE_CALLS, type GoToFileParts, type GoToFileResults } from './go-to-file';
import { type Layout, layoutSchema } from './layout';
import { OPEN_WITH_CALLS, type OpenWithParts } from './open-with';
import { PLUGIN_REPOSITORY_CALLS, type PluginRepositoryResults } from './plugin-repositories';
import { address, listedNodeSchema, nodeSchema, type pageSchema, valuesSchema } from './schemas';
import { SEARCH_CALLS, type SearchParts, type SearchResults } from './search';
import { TERMINAL_CALLS, type TerminalParts, type TerminalResults } from './terminal';
import { TRANSFER_CALLS } from './transfers';
import { URL_CALLS, type UrlParts } from './urls';
import { USER_ACTIONS_CALLS } from './user-actions';
import { VIEWER_CALLS, type ViewerParts, type ViewerResults } from './viewer';

const id = z.string();
const form = { form: z.number(), values: valuesSchema };
const page = { page: id, node: nodeSchema };

export const CALLS = {
  ...EDITOR_CALLS,
  ...VIEWER_CALLS,
  ...COMPARE_CALLS,
  ...OPEN_WITH_CALLS,
  ...SEARCH_CALLS,
  ...GO_TO_FILE_CALLS,
  ...TERMINAL_CALLS,
  ...COMMANDS_CALLS,
  ...CONSOLE_CALLS,
  ...USER_ACTIONS_CALLS,
  ...TRANSFER_CALLS,
  ...DESKTOP_CALLS,
  ...URL_CALLS,
  ...PLUGIN_REPOSITORY_CALLS,

  quit: z.object({}),
  start: z.object({}),
  saveLayout: layoutSchema,

  list: z.object({ node: listedNodeSchema }),
  locate: z.object({ ...address, path: z.string() }),
  describe: z.object(address),
  lookInside: z.object({ nodes: z.array(nodeSchema) }),

  run: z.object({ key: id, nodes: z.array(nodeSchema) }),
  drop: z.object({ nodes: z.array(nodeSchema), target: nodeSchema, place: z.enum(['before', 'into', 'after']) }),
  help: z.object({ plugin: id, topic: id }),
  propertyPage: z.object(page),
  applyPropertyPage: z.object({ ...page, values: valuesSchema }),

  validateForm: z.object(form),
  previewForm: z.object(form),
  browseForm: z.object({ ...form, field: z.string(), query: z.string() }),
  pressFormButton: z.object({ ...form, button: z.number() }),
  submitForm: z.object(form),
  cancelForm: z.object({ form: z.number() }),
  cancelTask: z.object({ task: z.number() }),
  undo: z.object({ undo: z.number() }),

  newPool: z.object({ family: id }),
  changePool: z.object({ pool: id, change: z.enum(['rename', 'copy', 'move', 'export', 'delete']) }),
  usePool: z.object({ pool: id, connections: z.array(id), used: z.boolean() }),
  newProfile: z.object({}),
  changeProfile: z.object({
    profile: id,
    change: z.enum(['activate', 'deactivate', 'rename', 'share', 'unshare', 'sync', 'export', 'delete']),
  }),
  resolveConflict: z.object({ ours: id, keep: z.enum(['ours', 'theirs', 'both']) }),
  approve: z.object({ object: id }),
  addPlugin: z.object({}),
  reloadPlugins: z.object({}),
  changePlugin: z.object({ plugin: id, change: z.enum(['enable', 'disable', 'reload', 'remove']) }),
};

export type CallName = keyof typeof CALLS;
export type Arguments<Name extends CallName> = z.infer<(typeof CALLS)[Name]>;
export type PageData = z.infer<typeof pageSchema> & { canApply: boolean };

interface Results
  extends ConsoleResults,
    CommandsResults,
    TerminalResults,
    GoToFileResults,
    SearchResults,
    CompareResults,
    ViewerResults,
    DesktopResults,
    PluginRepositoryResults,
    EditorResults {
  /** `layout` is what was last saved; `location` is where the command line said to go. */
  start: { state: HostState; transfers: TransferQueueState; settings: Settings; layout?: Layout; location?: Location };
  locate: Resource;
  /** By the index of the node. */
  lookInside: Contained[];
  help: string;
  propertyPage: PageData;
  validateForm: Feedback | undefined;
  previewForm: Preview;
  browseForm: BrowseItem[];
  pressFormButton: Feedback | undefined;
}

// biome-ignore lint/suspicious/noConfusingVoidType: it stands for what a function returns
export type Result<Name extends CallName> = Name extends keyof Results ? Results[Name] : void;

interface Parts
  extends ConsoleParts,
    CommandsParts,
    TerminalParts,
    GoToFileParts,
    SearchParts,
    OpenWithParts,
    UrlParts,
    DesktopParts,
    ViewerParts {
  /** A batch, or a warning. */
  list: Resource[] | string;
}

/** What a call sends while it runs. */
export type Part<Name extends CallName> = Name extends keyof Parts ? Parts[Name] : never;
