import type { EDITOR_CALLS } from '../../app/contract/editor';
import type { EditedFile } from '../../app/editor/model';
import { baseName, parentPath } from '../../app/files/paths';
import type { HostRequest } from '../host/actions';
import type { FileAccess } from '../host/remote';
import { canReachAsRoot, reachAsRoot } from '../sudo/reach';
import type { Handlers } from '../window/call';
import { draftsOf } from './host-drafts';
import { askForEncoding, askToSave, askToSaveAnyway } from './questions';

async function reach(request: HostRequest, { place, asRoot }: EditedFile): Promise<FileAccess & { sudo: boolean }> {
  const { host, client, signal } = request;
  if (asRoot) return { ...(await reachAsRoot(request, place.connection)), sudo: false };
  const access = await host.reach(place.connection, { ui: client.ui, signal });
  return { ...access, sudo: canReachAsRoot(host, place.connection) };
}

export const EDITOR_HANDLERS: Handlers<keyof typeof EDITOR_CALLS> = {
  async openText(file, call) {
    const [{ openText }, { provider, sudo }] = await Promise.all([import('./files'), reach(call, file)]);
    const { charset } = call.host.connection(file.place.connection);
    return openText(provider, file.place.path, { signal: call.signal, sudo, charset, encoding: file.encoding });
  },
  async saveText(file, call) {
    const [{ saveText }, { provider, publish, sudo }] = await Promise.all([import('./files'), reach(call, file)]);
    const { path } = file.place;
    const saved = await saveText(provider, path, file, { signal: call.signal, sudo });
    if (saved.outcome === 'saved') {
      publish({ kind: file.revision ? 'changed' : 'created', absoluteName: path, parent: parentPath(path) });
    }
    return saved;
  },
  async validateText(file, call) {
    // A login comes first, so that it does not use up the plug-ins' time.
    const [{ objectionTo }] = await Promise.all([import('./save-validators'), reach(call, file)]);
    const objection = await objectionTo(call, file.place, file.text);
    return objection && !(await askToSaveAnyway(call, baseName(file.place.path), objection)) ? objection : undefined;
  },
  listDrafts: (_args, { host }) => draftsOf(host).list(),
  async keepDraft({ id, draft }, { host }) {
    if (draft) return draftsOf(host).keep(id, draft);
    await draftsOf(host).forget(id);
    return true;
  },
  askToSave: ({ name }, { client }) => askToSave(client.ui, name),
  askForEncoding: (format, { client }) => askForEncoding(client.ui, format),
};
