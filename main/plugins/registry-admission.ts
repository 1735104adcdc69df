import type { Manifest, Problem } from '../../app/manifest/model';
import { isEclipsePoint } from '../../app/manifest/points';
import { didYouMean } from '../../app/manifest/suggest';
import { findPlacementProblems } from '../../app/menus/placement';
import { quoted } from '../../app/text/printable';
import type { PluginReading } from './read-plugin';

/** What is left of a plug-in beside the others. */
export interface Admission {
  /** Absent if it is unreadable or refused as a whole. */
  manifest?: Manifest;
  /** Those of the reading, and those that only show beside the others. */
  problems: Problem[];
}

type Report = (severity: Problem['severity'], line: number | undefined, message: string) => void;

function reporter({ problems }: Admission, file: string): Report {
  return (severity, line, message) => problems.push({ file, line: line ?? 1, severity, message });
}

/** Gives each id to the first that asks for it. */
class Claims {
  private readonly files = new Map<string, string>();

  grant(noun: string, id: string, file: string, line: number | undefined, report: Report): boolean {
    const key = `${noun}:${id}`;
    const first = this.files.get(key);
    if (first === undefined) this.files.set(key, line === undefined ? file : `${file}, line ${line}`);
    else report('error', line, `The ${noun} ${quoted(id)} of ${file} is left out: its id is taken by ${first}.`);
    return first === undefined;
  }
}

function withoutTakenIds(manifest: Manifest, file: string, claims: Claims, report: Report): Manifest {
  const free =
    (noun: string) =>
    ({ id, line, source }: { id: string; line?: number; source?: { line: number } }): boolean =>
      claims.grant(noun, id, file, source?.line ?? line, report);
  return {
    ...manifest,
    contributions: manifest.contributions.filter(free('contribution')),
    propertyPages: manifest.propertyPages.filter(free('property page')),
    configurations: manifest.configurations.filter(free('subsystem configuration')),
    systemTypes: manifest.systemTypes.filter(free('system type')),
    consoleListeners: manifest.consoleListeners.filter(free('console listener')),
    buildHooks: manifest.buildHooks.filter(free('build hook')),
    nameValidators: manifest.nameValidators.filter(free('name validator')),
    saveValidators: manifest.saveValidators.filter(free('save validator')),
    cliCommands: manifest.cliCommands.filter(free('command')),
  };
}

function warnOfUnknownPoints(manifest: Manifest, declared: string[], problems: Problem[], report: Report): void {
  const seen = new Set(declared);
  for (const { point, line } of manifest.extensions) {
    if (seen.has(point) || isEclipsePoint(point)) continue;
    seen.add(point);
    // The manifest's reader has warned of a name without a dot.
    const shortName = `extension point ${quoted(point.slice(manifest.id.length + 1))}`;
    if (problems.some(({ message }) => message.includes(shortName))) continue;
    const message = `No plug-in declares the extension point ${quoted(point)}, so nothing uses its entries.`;
    report('warning', line, message + didYouMean(point, declared));
  }
}

/** Settles what plug-ins can't settle alone. Earlier readings win. The result is in the same order. */
export function admit(readings: PluginReading[], disabled: ReadonlySet<PluginReading> = new Set()): Admission[] {
  const claims = new Claims();
  const declared = readings.flatMap(({ manifest }) => manifest?.extensionPoints.map(({ id }) => id) ?? []);
  const reports = new Map<string, Report>();
  const admissions = readings.map((reading) => {
    const { manifest, manifestFile } = reading;
    const admission: Admission = { problems: [...reading.problems] };
    const report = reporter(admission, manifestFile);
    if (!manifest || !claims.grant('plug-in', manifest.id, manifestFile, undefined, report)) return admission;
    if (disabled.has(reading)) return admission;
    reports.set(manifest.id, report);
    admission.manifest = withoutTakenIds(manifest, manifestFile, claims, report);
    warnOfUnknownPoints(manifest, declared, reading.problems, report);
    return admission;
  });
  const contributions = admissions.flatMap(({ manifest }) => manifest?.contributions ?? []);
  for (const { contribution, action, message } of findPlacementProblems(contributions)) {
    reports.get(contribution.pluginId)?.('warning', action?.line ?? contribution.source.line, message);
  }
  for (const { problems } of admissions) problems.sort((a, b) => a.line - b.line);
  return admissions;
}
