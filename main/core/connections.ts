import type { Ui } from '../../app/api/types/ui';
import { printable } from '../../app/text/printable';
import { isUnderWay } from '../../app/transfers/status';
import type { DiagnosisStep } from '../connectors/ssh/diagnose';
import type { CoreContext } from '../host/actions';
import { loginUiOf } from '../host/client';
import type { Host } from '../host/host';
import { ofKind, theOne } from './lookup';

export async function connect({ host, nodes, client, signal }: CoreContext): Promise<void> {
  const attempts = ofKind(nodes, 'connection', 'subsystem').map((node) => {
    const session = host.session(node.connection);
    return node.kind === 'subsystem'
      ? session.connect(node.subsystem, client.ui, signal)
      : session.files(client.ui, signal);
  });
  for (const outcome of await Promise.allSettled(attempts)) if (outcome.status === 'rejected') throw outcome.reason;
}

/** They would connect again. */
async function pauseTransfersOf({ transfers }: Host, connections: string[]): Promise<void> {
  const affected = transfers.state.transfers.filter(
    (transfer) =>
      isUnderWay(transfer) && [transfer.from, transfer.to].some(({ connection }) => connections.includes(connection)),
  );
  await Promise.all(affected.map(({ id }) => transfers.pause(id)));
}

export async function disconnect({ host, nodes }: CoreContext): Promise<void> {
  const withFiles = nodes.filter(
    (node) => node.kind === 'connection' || node.subsystem === host.explorer.filesOf(node.connection)?.subsystem,
  );
  await pauseTransfersOf(
    host,
    withFiles.map(({ connection }) => connection),
  );
  await Promise.all(
    nodes.map((node) =>
      host.session(node.connection).disconnect(node.kind === 'connection' ? undefined : node.subsystem),
    ),
  );
}

async function setOffline({ host, nodes }: CoreContext, offline: boolean): Promise<void> {
  if (offline)
    await pauseTransfersOf(
      host,
      nodes.map(({ connection }) => connection),
    );
  await host.edit((editor) => {
    for (const node of nodes) editor.updateConnection(node.connection, { offline });
  });
}

export const workOffline = (context: CoreContext): Promise<void> => setOffline(context, true);
export const workOnline = (context: CoreContext): Promise<void> => setOffline(context, false);

export async function diagnosisOf(host: Host, connectionId: string, ui: Ui): Promise<DiagnosisStep[]> {
  const { diagnose } = await import('../connectors/ssh/diagnose');
  const connection = host.connection(connectionId);
  return ui.progress(`Diagnosing ${printable(connection.name)}`, ({ signal, report }) =>
    diagnose(connection, host.ssh, { ui: loginUiOf(ui), signal, onStep: (step) => report({ message: step.name }) }),
  );
}

export function describeDiagnosis(steps: readonly DiagnosisStep[]): string {
  return steps
    .map(({ name, outcome, detail, milliseconds }) => {
      const time = outcome === 'skipped' ? '' : `, ${Math.round(milliseconds)} ms`;
      return `${name}: ${outcome === 'failed' ? 'FAILED' : outcome}${time}\n${detail}`.trimEnd();
    })
    .join('\n\n');
}

export async function diagnoseConnection({ host, nodes, client: { ui } }: CoreContext): Promise<void> {
  const { id, name } = host.connection(theOne(nodes, 'connection').connection);
  await ui.showText(`Diagnose ${name}`, describeDiagnosis(await diagnosisOf(host, id, ui)));
}
