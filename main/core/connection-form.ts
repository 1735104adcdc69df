import type { Feedback, Field, FieldCondition, FormValues } from '../../app/api/types/ui';
import { textOf } from '../../app/forms/values';
import type { ConnectionFields } from '../../app/profiles/editor';
import { type Connection, OWN_PROFILE_ID } from '../../app/profiles/model';
import { nameProblem } from '../../app/profiles/names';
import { printable } from '../../app/text/printable';
import { hostProblem, parseAddress, portProblem } from '../../app/tree/address';
import { Explorer } from '../../app/tree/explorer';
import { loadNameCodec } from '../connectors/names';
import type { CoreContext } from '../host/actions';
import type { Host } from '../host/host';
import { Session } from '../host/session';
import { checkNoTransfers } from '../sudo/switching';
import { readSettings, settingErrors, settingFields, typesBesideSsh, whenTypeIs } from './connection-settings';
import { profileChoices, theOne } from './lookup';

const CHARSETS = [
  'UTF-8',
  'ISO-8859-1',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'KOI8-R',
  'GBK',
  'Big5',
  'Shift_JIS',
  'EUC-KR',
];
const SUDO_TYPES = ['linux', 'unix', 'ssh'];
const TRANSPORTS = [
  { value: '', label: 'Automatic' },
  { value: 'builtin', label: "Yonder's own" },
  { value: 'system', label: "The system's OpenSSH" },
];

/** Each kind of system has its own hints. Only one set shows, and all have the same values. */
function addressFields(
  old: Partial<Connection>,
  visibleWhen: FieldCondition,
  { host, user, port, suggestions }: { host: string; user?: string; port?: string; suggestions?: string[] },
): Field[] {
  const text = { type: 'text', visibleWhen } as const;
  return [
    { ...text, id: 'host', label: 'Host', value: old.host, required: true, placeholder: host, suggestions },
    { ...text, id: 'user', label: 'User', value: old.user, half: true, placeholder: user },
    { ...text, id: 'port', label: 'Port', value: old.port?.toString(), half: true, placeholder: port },
  ];
}

function fieldsFor(host: Host, old: Partial<Connection>): Field[] {
  const { catalog, configHosts } = host.explorer.state;
  const types = catalog.systemTypes
    .filter(({ id }) => id !== 'local')
    .map(({ id, name }) => ({ value: id, label: name }));
  const { systemType = 'linux', configured } = old;
  if (!types.some(({ value }) => value === systemType)) types.push({ value: systemType, label: systemType });
  const profiles = profileChoices(host);
  const whenMore = { field: 'more', is: [true] };
  const others = typesBesideSsh(host.explorer);
  const whenSsh = whenTypeIs(...types.map(({ value }) => value).filter((id) => !others.some((type) => type.id === id)));
  const declared = catalog.systemTypes.find(({ id }) => id === systemType)?.settings ?? [];
  const hasAdvanced = declared.some(({ id, advanced }) => advanced && old.settings?.[id] !== undefined);
  const fields: Field[] = [
    ...addressFields(old, whenSsh, {
      host: 'Name, address, or a host of your ssh config',
      user: configured?.user ?? 'As ssh would choose',
      port: String(configured?.port ?? 22),
      suggestions: configHosts.map(({ alias }) => alias),
    }),
    ...others.flatMap(({ id, defaultPort }) =>
      addressFields(old, whenTypeIs(id), { host: 'Name or address', port: defaultPort?.toString() }),
    ),
    { id: 'name', type: 'text', label: 'Name', value: old.name, half: true, placeholder: 'Same as the host' },
    { id: 'systemType', type: 'choice', label: 'System type', value: systemType, half: true, choices: types },
    {
      id: 'identityFile',
      type: 'file',
      label: 'Key',
      value: old.identityFile,
      hint: 'Without one, your agent and your usual keys are tried, then a password.',
      visibleWhen: whenSsh,
    },
    ...settingFields(host.explorer, old, false),
    { id: 'profile', type: 'choice', label: 'Profile', value: old.profile, choices: profiles },
    {
      id: 'more',
      type: 'checkbox',
      label: 'More options',
      value: Boolean(hasAdvanced || old.charset || old.transport || old.description || old.asRoot),
    },
    {
      id: 'charset',
      type: 'text',
      label: 'Charset',
      value: old.charset,
      half: true,
      placeholder: 'UTF-8',
      suggestions: CHARSETS,
      visibleWhen: whenMore,
    },
    {
      id: 'transport',
      type: 'choice',
      label: 'SSH client',
      value: old.transport,
      half: true,
      choices: TRANSPORTS,
      visibleWhen: { ...whenMore, and: whenSsh },
    },
    ...settingFields(host.explorer, old, true),
    { id: 'description', type: 'text', label: 'Description', value: old.description, visibleWhen: whenMore },
    {
      id: 'asRoot',
      type: 'checkbox',
      label: 'Always browse as root',
      value: old.asRoot,
      hint: 'Through sudo, and for the yonder command too. It is never shared.',
      visibleWhen: { ...whenMore, and: whenSsh },
    },
  ];
  const canChooseProfile = profiles.length > 1 && !old.id?.startsWith('ssh-config:');
  return fields.filter(({ id }) => id !== 'profile' || canChooseProfile);
}

function readFields(
  host: Host,
  values: FormValues,
): ConnectionFields & { name: string; host: string; systemType: string } {
  const optional = (id: string): string | undefined => textOf(values, id) || undefined;
  const typed = parseAddress(textOf(values, 'host'));
  const overSsh = !typesBesideSsh(host.explorer).some(({ id }) => id === values.systemType);
  const port = optional('port') ?? typed.port;
  return {
    name: optional('name') ?? typed.host,
    host: typed.host,
    user: optional('user') ?? typed.user,
    port: port === undefined ? undefined : Number(port),
    systemType: textOf(values, 'systemType'),
    identityFile: overSsh ? optional('identityFile') : undefined,
    charset: optional('charset'),
    transport: overSsh ? (optional('transport') as Connection['transport']) : undefined,
    description: optional('description'),
    asRoot: overSsh && values.asRoot === true,
  };
}

async function validate(host: Host, values: FormValues, ownId: string | undefined): Promise<Feedback> {
  const typed = parseAddress(textOf(values, 'host'));
  const { name, charset, asRoot, systemType } = readFields(host, values);
  const taken = host.explorer.inventory.connections.filter(({ id }) => id !== ownId).map((other) => other.name);
  return {
    errors: {
      host: typed.host === '' ? undefined : (hostProblem(typed.host) ?? portProblem(typed.port)),
      ...settingErrors(host.explorer, values),
      port: portProblem(textOf(values, 'port')),
      asRoot: asRoot && !SUDO_TYPES.includes(systemType) ? 'This system type has no sudo.' : undefined,
      name: name === '' ? undefined : nameProblem(name, taken),
      charset: await loadNameCodec(charset).then(
        () => undefined,
        (error: Error) => error.message,
      ),
    },
  };
}

/** Logs in with a session of its own, which the tree never sees. */
async function test({ host, client }: CoreContext, values: FormValues, signal: AbortSignal): Promise<Feedback> {
  const candidate: Connection = {
    ...readFields(host, values),
    ...readSettings(host.explorer, values),
    id: 'test',
    origin: 'saved',
    profile: OWN_PROFILE_ID,
    offline: false,
  };
  const session = new Session(candidate, {
    explorer: new Explorer({ ...host.explorer.state, adHocConnections: [candidate] }, host.explorer),
    profileObjects: host.profileObjects,
    ui: client.ui,
    loadClass: (pluginId, className) => host.loadClass(pluginId, className),
    serviceContext: (connection, pluginId) => host.serviceContext(connection, pluginId),
    subsystemCreated() {},
    linksChanged() {},
    publish() {},
  });
  try {
    const home = await session.remote().files.home({ signal });
    return { status: { severity: 'success', text: `It works. The home folder is ${printable(home)}.` } };
  } finally {
    await session.disconnect();
  }
}

async function showForm(context: CoreContext, old?: Connection): Promise<void> {
  const { host, client, signal } = context;
  const submit = async (values: FormValues): Promise<void> => {
    const profile = textOf(values, 'profile') || old?.profile;
    const fields = { ...readFields(host, values), ...readSettings(host.explorer, values) };
    const { asRoot } = fields;
    const switchesRoot = old && asRoot !== Boolean(old.asRoot);
    if (switchesRoot && asRoot !== host.explorer.browsesAsRoot(old.id)) checkNoTransfers(host, old.id);
    const { result: id } = await host.edit((editor) => {
      if (!old) return editor.addConnection(fields, profile);
      editor.updateConnection(old.id, fields);
      if (profile && profile !== old.profile) editor.moveConnection(old.id, profile);
      return old.id;
    });
    if (switchesRoot) host.switchRoot(id, undefined);
    client.reveal({ kind: 'connection', connection: id }, !old);
  };
  await client.ui.form(
    {
      title: old ? 'Edit Connection' : 'New Connection',
      message:
        old?.origin === 'ssh-config' ? 'What you set here wins over your ssh config, which stays as it is.' : undefined,
      fields: fieldsFor(host, old ?? {}),
      submitLabel: old ? 'Save' : 'Add',
      buttons: [{ label: 'Test', run: (values, options) => test(context, values, options.signal) }],
      validate: (values) => validate(host, values, old?.id),
      submit,
    },
    { signal },
  );
}

export function newConnection(context: CoreContext): Promise<void> {
  return showForm(context);
}

export function editConnection(context: CoreContext): Promise<void> {
  return showForm(context, context.host.connection(theOne(context.nodes, 'connection').connection));
}
