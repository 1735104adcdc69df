import type { Editor } from '../../../app/profiles/editor';
import type { ImportReport } from '../../../app/profiles/import-report';
import { importCommands } from './import-commands';
import { importConnection } from './import-connections';
import { PoolImporter } from './import-pools';
import { ImportRun } from './import-run';
import { planPools } from './plan-pools';
import type { RseConnection, RseSource } from './source';

/** Changes nothing but the editor's draft. Each connection, pool and filter is either added or listed as skipped. */
export function importRse(editor: Editor, { profiles, omissions }: RseSource): ImportReport {
  const run = new ImportRun(editor);
  const ids = new Map<RseConnection, string>();
  for (const profile of profiles) {
    for (const connection of profile.connections) {
      const id = importConnection(run, profile, connection);
      if (id !== undefined) ids.set(connection, id);
    }
  }
  const pools = new PoolImporter(run);
  for (const plan of planPools(run, profiles, ids)) pools.import(plan);
  for (const profile of profiles) importCommands(run, profile);
  run.restoreProfiles();
  for (const { kind, name, reason } of omissions) run.skip(kind, name, reason);
  return run.report;
}
