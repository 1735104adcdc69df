import type { Feedback, Field, FormValues } from '../../app/api/types/ui';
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

function fieldsFor(host: Host, old: Partial<Connection>): Field[] {
  const { catalog, configHosts } = host.explorer.state;
  const types = catalog.systemTypes
    .filter(({ id }) => id !== 'local')
    .map(({ id, name }) => ({ value: id, label: name }));
  const { systemType = 'linux', configured } = old;
  if (!types.some(({ value }) => value === systemType)) types.push({ value: systemType, label: systemType });
  const profiles = profileChoices(host);
  const whenMore = { field: 'more', is: [true] };
  const fields: Field[] = [
    {
      id: 'host',
      type: 'text',
      label: 'Host',
      value: old.host,
      required: true,
      placeholder: 'Name, address, or a host of your ssh config',
      suggestions: configHosts.map(({ alias }) => alias),
    },
    {
      id: 'user',
      type: 'text',
      label: 'User',
      value: old.user,
      half: true,
      placeholder: configured?.user ?? 'As ssh would choose',
    },
    {
      id: 'port',
      type: 'text',
      label: 'Port',
      value: old.port?.toString(),
      half: true,
      placeholder: String(configured?.port ?? 22),
    },
    { id: 'name', type: 'text', label: 'Name', value: old.name, half: true, placeholder: 'Same as the host' },
    { id: 'systemType', type: 'choice', label: 'System type', value: systemType, half: true, choices: types },
    {
      id: 'identityFile',
      type: 'file',
      label: 'Key',
      value: old.identityFile,
      hint: 'Without one, your agent and your usual keys are tried, then a password.',
    },
    { id: 'profile', type: 'choice', label: 'Profile', value: old.profile, choices: profiles },
    {
      id: 'more',
      type: 'checkbox',
      label: 'More options',
      value: Boolean(old.charset || old.transport || old.description || old.asRoot),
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
      visibleWhen: whenMore,
    },
    { id: 'description', type: 'text', label: 'Description', value: old.description, visibleWhen: whenMore },
    {
      id: 'asRoot',
      type: 'checkbox',
      label: 'Always browse as root',
      value: old.asRoot,
      hint: 'Through sudo, and for the yonder command too. It is never shared.',
      visibleWhen: whenMore,
    },
  ];
  const canChooseProfile = profiles.length > 1 && !old.id?.startsWith('ssh-config:');
  return fields.filter(({ id }) => id !== 'profile' || canChooseProfile);
}

function readFields(values: FormValues): ConnectionFields & { name: string; host: string; systemType: string } {
  const optional = (id: string): string | undefined => textOf(values, id) || undefined;
  const typed = parseAddress(textOf(values, 'host'));
  const port = optional('port') ?? typed.port;
  return {
    name: optional('name') ?? typed.host,
    host: typed.host,
    user: optional('user') ?? typed.user,
    port: port === undefined ? undefined : Number(port),
    systemType: textOf(values, 'systemType'),
    identityFile: optional('identityFile'),
    charset: optional('charset'),
    transport: optional('transport') as Connection['transport'],
    description: optional('description'),
    asRoot: values.asRoot === true,
  };
}

async function validate(host: Host, values: FormValues, ownId: string | undefined): Promise<Feedback> {
  const typed = parseAddress(textOf(values, 'host'));
  const { name, charset, asRoot, systemType } = readFields(values);
  const taken = host.explorer.inventory.connections.filter(({ id }) => id !== ownId).map((other) => other.name);
  return {
    errors: {
      host: typed.host === '' ? undefined : (hostProblem(typed.host) ?? portProblem(typed.port)),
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
    ...readFields(values),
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
    const { asRoot } = readFields(values);
    const switchesRoot = old && asRoot !== Boolean(old.asRoot);
    if (switchesRoot && asRoot !== host.explorer.browsesAsRoot(old.id)) checkNoTransfers(host, old.id);
    const { result: id } = await host.edit((editor) => {
      if (!old) return editor.addConnection(readFields(values), profile);
      editor.updateConnection(old.id, readFields(values));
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
