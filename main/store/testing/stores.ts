import { editorOf, inventoryOf } from '../../../app/profiles/testing/workspaces';
import { scratchFolder } from '../../../e2e/hosts/scratch';
import { LocalProvider } from '../../connectors/local/local-provider';
import { SharedProfiles } from '../shared-profiles';
import { Store } from '../store';

export const edit = async (store, change) => (await store.update((draft) => change(editorOf(draft)))).result;

/** Someone with a data folder of their own, who has the shared folder as the profile Team. */
export async function member(folder, files = new LocalProvider(), dataFolder = scratchFolder('data')) {
  const store = await Store.open(dataFolder);
  const team =
    store.workspace.profiles[1]?.id ??
    (await edit(store, (editor) => editor.addProfile('Team', { connection: 'local', folder })));
  const sharing = new SharedProfiles(store, { filesOf: async () => files });
  return {
    dataFolder,
    store,
    team,
    sharing,
    edit: (change) => edit(store, change),
    /** Returns the problems. */
    sync: async () => {
      await sharing.sync();
      return sharing.status[team].problems;
    },
    get objects() {
      return store.workspace.profiles[1].objects;
    },
    get inventory() {
      return inventoryOf(store.workspace);
    },
  };
}
