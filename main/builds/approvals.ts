import { createHash } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import type { Fact } from '../../app/api/types/ui';
import { isDeploymentOnly, STEP_NAMES, STEP_TITLES } from '../../app/builds/sequence';
import { printable } from '../../app/text/printable';
import type { HostRequest } from '../host/actions';
import { readConvenienceFile, writeConvenienceFile } from '../window/convenience-file';
import type { FoundBuild } from './find-build';
import type { BuildTarget } from './project';

const VERSION = 1;
const MOST_APPROVALS = 1000;

const approvalSchema = z.object({ connection: z.string(), folder: z.string(), digest: z.string() });

let saving: Promise<unknown> = Promise.resolve();

async function readApprovals(path: string): Promise<z.infer<typeof approvalSchema>[]> {
  const stored = await readConvenienceFile(path, VERSION);
  return z.object({ approvals: z.array(approvalSchema) }).safeParse(stored).data?.approvals ?? [];
}

/** All that decides what runs, and where hooks write. What is shown is exactly what is approved. */
function factsOf({ steps, scripts = {}, env, output, descriptor }: FoundBuild): Fact[] {
  return [
    ...STEP_NAMES.flatMap((step) => {
      const label = STEP_TITLES[step] + (isDeploymentOnly(step) ? ' (deployment)' : '');
      return (steps[step] ?? []).map((value) => ({ label, value }));
    }),
    ...Object.entries(scripts).map(([name, value]) => ({ label: `Script "${name}"`, value })),
    ...Object.entries(env).map(([name, value]) => ({ label: 'Variable', value: `${name}=${value}` })),
    ...(output === '.' ? [] : [{ label: 'Output folder', value: output }]),
    ...(descriptor ? [{ label: 'Descriptor', value: descriptor }] : []),
  ];
}

/** Asks, unless the user has approved just these commands for this folder. */
export async function isApproved(
  { host, client, signal }: HostRequest,
  { connection, folder }: BuildTarget,
  build: FoundBuild,
): Promise<boolean> {
  const path = join(host.options.dataFolder, 'build-approvals.json');
  const { name, host: address } = host.connection(connection);
  const facts = factsOf(build);
  const digest = createHash('sha256')
    .update(JSON.stringify([address, facts]))
    .digest('hex');
  const isOwn = (other: BuildTarget): boolean => other.connection === connection && other.folder === folder;
  const earlier = (await readApprovals(path)).find(isOwn);
  if (earlier?.digest === digest) return true;
  const lead = earlier
    ? 'This build has changed since you approved it.'
    : `This build comes from ${printable(build.source)}.`;
  const question = {
    title: 'Approve Build',
    message: `${lead} Its commands run with your rights on ${printable(name)}, and may run other files of the folder.`,
    facts: [{ label: 'Folder', value: folder }, ...facts],
    submitLabel: 'Approve and Build',
    danger: true,
  };
  if (!(await client.ui.confirm(question, { signal }))) return false;
  const saved = saving.then(async () => {
    const others = (await readApprovals(path)).filter((other) => !isOwn(other));
    const approvals = [{ connection, folder, digest }, ...others].slice(0, MOST_APPROVALS);
    await writeConvenienceFile(path, VERSION, { approvals });
  });
  saving = saved.catch(() =>
    client.ui.message('The approval could not be saved, so the next build asks again.', 'warning'),
  );
  await saving;
  return true;
}
