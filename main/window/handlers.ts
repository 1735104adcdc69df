import type { CallName } from '../../app/contract/calls';
import { checked, pageSchema, resourceSchema } from '../../app/contract/schemas';
import { messageOf, YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { quietLookupsFor } from '../../app/tree/look-inside';
import { COMMANDS_HANDLERS } from '../commands/handlers';
import { COMPARE_HANDLERS } from '../compare/handlers';
import { CONSOLE_HANDLERS } from '../console/handlers';
import { drop } from '../core/drop';
import { readOwnHelp } from '../core/help';
import { addPlugin, changePlugin } from '../core/plugins';
import { changePool, newPool } from '../core/pools';
import { approveObject, changeProfile, newProfile, resolveConflict } from '../core/profiles';
import { belongingsOf } from '../desktop/belongings';
import { DESKTOP_HANDLERS } from '../desktop/handlers';
import { mayQuit } from '../desktop/quit';
import { EDITOR_HANDLERS } from '../editor/handlers';
import { TRANSFER_HANDLERS } from '../file-actions/handlers';
import { GO_TO_FILE_HANDLERS } from '../go-to-file/handlers';
import { openPropertyPage, runAction } from '../host/actions';
import { assertSubmittable } from '../host/forms';
import { listChildren, locate } from '../host/listing';
import { parseLocation } from '../host/locations';
import { lookInside } from '../host/look-inside';
import { OPEN_WITH_HANDLERS } from '../open-with/handlers';
import { PLUGIN_REPOSITORY_HANDLERS } from '../plugin-repositories/handlers';
import { SEARCH_HANDLERS } from '../search/handlers';
import { TERMINAL_HANDLERS } from '../terminal/handlers';
import { URL_HANDLERS } from '../urls/handlers';
import { USER_ACTIONS_HANDLERS } from '../user-actions/handlers';
import { VIEWER_HANDLERS } from '../viewer/handlers';
import type { Handlers } from './call';
import { readLayout, writeLayout } from './layout-file';

export const HANDLERS: Handlers<CallName> = {
  ...EDITOR_HANDLERS,
  ...VIEWER_HANDLERS,
  ...COMPARE_HANDLERS,
  ...OPEN_WITH_HANDLERS,
  ...SEARCH_HANDLERS,
  ...GO_TO_FILE_HANDLERS,
  ...TERMINAL_HANDLERS,
  ...COMMANDS_HANDLERS,
  ...CONSOLE_HANDLERS,
  ...USER_ACTIONS_HANDLERS,
  ...TRANSFER_HANDLERS,
  ...DESKTOP_HANDLERS,
  ...URL_HANDLERS,
  ...PLUGIN_REPOSITORY_HANDLERS,

  async quit(_args, { host, client }) {
    // A desktop asks whenever its window is about to close.
    if (host.options.desktop || (await mayQuit(host, client.ui))) host.options.quit?.();
  },
  async start(_args, { host, client }) {
    const [saved, settings] = await Promise.all([
      readLayout(host.options.dataFolder),
      belongingsOf(host).settings.read(),
    ]);
    const layout = settings.value.restoreWindow ? saved : undefined;
    const { location: typed } = host.options;
    const location =
      typed === undefined
        ? typed
        : await parseLocation(host, typed).catch((error: unknown) => void client.ui.message(messageOf(error), 'error'));
    return { state: host.explorer.state, transfers: host.transfers.state, settings: settings.value, layout, location };
  },
  saveLayout: (layout, { host }) => writeLayout(host.options.dataFolder, layout),

  list: ({ node }, call) => listChildren(call.host, node, call, call.send),
  locate: async ({ path, ...address }, call) =>
    checked(resourceSchema, await locate(call.host, address, path, call), 'What locate returned'),
  async describe({ connection, subsystem }, { host }) {
    await host.session(connection).open(subsystem);
  },
  lookInside: ({ nodes }, { host, signal }) => lookInside(host, quietLookupsFor(host.explorer, nodes), signal),

  run: ({ key, nodes }, call) => runAction(call.host, 'key', key, nodes, call),
  drop: ({ nodes, target, place }, call) => drop({ ...call, nodes }, target, place),
  async help({ plugin, topic }, { host }) {
    const page = await (host.explorer.isBuiltin(plugin) ? readOwnHelp(topic) : host.plugins.readHelp(plugin, topic));
    if (page === undefined) throw new YonderError('not-found', `The plug-in has no help page ${quoted(topic)}.`);
    return page;
  },
  async propertyPage({ page, node }, call) {
    const content = await openPropertyPage(call.host, page, node, call);
    return { ...checked(pageSchema, content, 'The property page'), canApply: !!content.apply };
  },
  async applyPropertyPage({ page, node, values }, call) {
    const content = await openPropertyPage(call.host, page, node, call);
    await assertSubmittable({ title: page, fields: content.fields }, values);
    await content.apply?.(values);
    if (node.kind !== 'connection') call.host.publish(node);
  },

  validateForm: ({ form, values }, { client }) => client.forms.validate(form, values),
  previewForm: ({ form, values }, { client, signal }) => client.forms.preview(form, values, signal),
  browseForm: ({ form, field, query, values }, { client, signal }) =>
    client.forms.browse(form, field, query, values, signal),
  pressFormButton: ({ form, button, values }, { client, signal }) => client.forms.press(form, button, values, signal),
  submitForm: ({ form, values }, { client, signal }) => client.forms.submit(form, values, signal),
  cancelForm: ({ form }, { client }) => client.forms.cancel(form),
  cancelTask: ({ task }, { client }) => client.cancelTask(task),
  undo: ({ undo }, { client }) => client.undo(undo),

  newPool: ({ family }, call) => newPool(call, family),
  changePool: ({ pool, change }, call) => changePool(call, pool, change),
  async usePool({ pool, connections, used }, { host }) {
    await host.edit((editor) => {
      for (const connection of connections) editor.setPoolUse(pool, connection, used);
    });
  },
  newProfile: (_args, call) => newProfile(call),
  changeProfile: ({ profile, change }, call) => changeProfile(call, profile, change),
  resolveConflict: ({ ours, keep }, call) => resolveConflict(call, ours, keep),
  approve: ({ object }, call) => approveObject(call, object),
  addPlugin: (_args, call) => addPlugin(call),
  reloadPlugins: (_args, { host }) => host.reloadPlugins(),
  changePlugin: ({ plugin, change }, call) => changePlugin(call, plugin, change),
};
