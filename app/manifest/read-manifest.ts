import { MANIFEST, MANIFEST_VERSION } from './definition';
import { peek } from './entry';
import type { Manifest, Problem } from './model';
import { ownPoint } from './points';
import { type CodeUse, type IconUse, Reading, type Surroundings } from './reading';
import { MAX_MANIFEST_SIZE, type Member, Refusal, type Tree } from './tree';

export interface ManifestReading {
  /** Absent if the file as a whole can't be used. */
  manifest?: Manifest;
  problems: Problem[];
  /** What only the plug-in's folder can settle. */
  iconUses: IconUse[];
  codeUses: CodeUse[];
}

/** Entries under `extensions` that are for a point of our own move to that point's key. */
function liftOwnPoints(member: Member): Member[] {
  const { key, node } = member;
  if (key.toLowerCase() !== 'extensions' || node.kind !== 'object') return [member];
  return node.members.map((point) => {
    const own = ownPoint(point.key);
    return own ? { ...point, key: own } : { ...member, node: { ...node, members: [point] } };
  });
}

function readTree(root: Tree, reading: Reading): Manifest {
  const version = Number(peek(root, 'manifestversion'));
  if (root.kind === 'object' && version > MANIFEST_VERSION) {
    throw new Refusal(
      root.members.find(({ key }) => key.toLowerCase() === 'manifestversion')?.line ?? root.line,
      `This manifest has version ${version}, but this Yonder reads version ${MANIFEST_VERSION}. Update Yonder.`,
    );
  }
  reading.pluginId =
    peek(root, 'id') ?? reading.surroundings.defaults?.id ?? reading.file.split(/[\\/]/).at(-2) ?? 'plugin';
  return MANIFEST.read(
    root.kind === 'object' ? { ...root, members: root.members.flatMap(liftOwnPoints) } : root,
    reading,
  );
}

export function readManifest(
  text: string,
  fileName: string,
  surroundings: Surroundings,
  parse: (text: string, reading: Reading) => Tree,
): ManifestReading {
  const reading = new Reading(fileName, surroundings);
  const manifest = reading.attempt(() => {
    if (text.length > MAX_MANIFEST_SIZE)
      throw new Refusal(1, `The manifest is larger than ${MAX_MANIFEST_SIZE >> 20} MiB.`);
    if (text.trim() === '') throw new Refusal(1, 'The manifest is empty.');
    return readTree(parse(text.replace(/^\ufeff+/, ''), reading), reading);
  });
  const { problems, iconUses, codeUses } = reading;
  return { manifest, problems: problems.sort((a, b) => a.line - b.line), iconUses, codeUses };
}
