import type { Feedback, FormValues } from '../../app/api/types/ui';
import { extensionOf } from '../../app/files/paths';
import { textOf } from '../../app/forms/values';
import { OWN_PROFILE_ID } from '../../app/profiles/model';
import { nameProblem } from '../../app/profiles/names';
import { quoted } from '../../app/text/printable';
import type { TreeNode } from '../../app/tree/nodes';
import { findTrusted, saveItem, setHidden } from '../../app/user-actions/editing';
import { readLibrary } from '../../app/user-actions/library';
import {
  COMPILE_COMMAND,
  FILE_TYPE,
  type Item,
  type ItemType,
  type Runnable,
  USER_ACTION,
} from '../../app/user-actions/model';
import type { CoreContext } from '../host/actions';
import type { Host } from '../host/host';
import { type AnyData, dataOf, itemFields } from './item-fields';
import { commandWarning, previewItem } from './preview';

const TITLES: Record<ItemType, string> = {
  [USER_ACTION]: 'User Action',
  [COMPILE_COMMAND]: 'Compile Command',
  [FILE_TYPE]: 'File Type',
};

/** A new one starts out for things like the selection. */
function suggestedFor(type: ItemType, nodes: readonly TreeNode[]): AnyData {
  const resources = nodes.flatMap((node) => (node.kind === 'resource' ? node.resource : []));
  const files = resources.filter((resource) => resource.type === 'file');
  if (type === USER_ACTION) return { on: files.length === 0 && resources.length > 0 ? 'folder' : 'file' };
  const extension = extensionOf(files[0]?.name ?? '');
  return type === COMPILE_COMMAND ? { extensions: extension ? [extension] : [], refreshAfter: true } : {};
}

function check(host: Host, type: ItemType, data: AnyData, profileId: string, id?: string): Feedback {
  const { workspace } = host.store;
  const { fileTypes } = readLibrary(workspace);
  const rivals = type === FILE_TYPE ? fileTypes.filter((other) => other.id !== id) : [];
  const isShared = workspace.profiles.some((profile) => profile.id === profileId && profile.shared);
  const apart = fileTypes.find(
    (other) => isShared && data.fileTypes?.includes(other.id) && (other.profile ?? profileId) !== profileId,
  );
  const warning =
    commandWarning(data.command ?? '') ??
    (apart && `The file type ${quoted(apart.data.name)} is in another profile, so your team may lack it.`);
  return {
    errors: {
      name: data.name
        ? nameProblem(
            data.name,
            rivals.map((other) => other.data.name),
          )
        : undefined,
      extensions: data.extensions?.length === 0 ? 'Enter an extension, such as c.' : undefined,
    },
    status: warning ? { severity: 'warning', text: warning } : undefined,
  };
}

/** Writes a new item, or changes one. One that ships is hidden, and a changed copy takes its place. */
export async function askItem(context: CoreContext, type: ItemType, item?: Item): Promise<void> {
  const { host, client, nodes, signal } = context;
  const home = item?.profile ?? OWN_PROFILE_ID;
  const profileOf = (values: FormValues): string => textOf(values, 'profile') || home;
  const preview = (values: FormValues): ReturnType<typeof previewItem> =>
    previewItem(context, { id: 'preview', type, data: dataOf(type, values) } as Runnable);
  await client.ui.form(
    {
      title: `${item ? 'Edit' : 'New'} ${TITLES[type]}`,
      fields: itemFields(type, item?.data ?? suggestedFor(type, nodes), host.explorer.state, home),
      submitLabel: 'Save',
      validate: (values) => check(host, type, dataOf(type, values), profileOf(values), item?.id),
      ...(type !== FILE_TYPE && { preview }),
      async submit(values) {
        const data = dataOf(type, values);
        await host.edit((_editor, draft) => {
          const stored = item?.profile === undefined ? undefined : findTrusted(draft, item.id).id;
          saveItem(draft, type, data, profileOf(values), stored);
          if (item && !stored && type !== FILE_TYPE) setHidden(draft, item.id, true);
        });
      },
    },
    { signal },
  );
}
