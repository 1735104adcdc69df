// Checks the name of a file or folder as it is created or renamed.
import { posix } from 'node:path';
import type { NameValidator, NameVerdict } from '../../../app/api';
import { isExcluded } from '../classpath/patterns';
import { pathBelow } from '../project/paths';
import { sourceFolderOf } from '../project/project';
import { Sources } from '../project/sources';
import { type Status, validateName } from './validate';

/** Folders that belong among sources, and are no packages. */
const NO_PACKAGE = /^(\..*|META-INF|OSGI-INF|WEB-INF|doc-files|snippet-files)$/;

const verdictOf = ({ severity, message }: Status): NameVerdict | undefined =>
  severity === 'ok' ? undefined : { severity, message };

export const checkFileName: NameValidator = async ({ name, path, remote, signal }) => {
  const sources = new Sources(remote, signal);
  return verdictOf(validateName('compilationUnit', name, await sources.rulesAt(posix.dirname(path))));
};

export const checkFolderName: NameValidator = async ({ name, path, remote, signal }) => {
  const sources = new Sources(remote, signal);
  const parent = posix.dirname(path);
  const [project, rules] = await Promise.all([sources.projectAt(parent), sources.rulesAt(parent)]);
  const root = sourceFolderOf(project, parent);
  const segments = root && pathBelow(root.path, path);
  if (!root || !segments || segments.some((segment) => NO_PACKAGE.test(segment))) return undefined;
  if (isExcluded(root, segments)) return undefined;
  const above = segments.slice(0, -1).join('.');
  if (above && validateName('package', above, rules).severity === 'error') return undefined;
  const status: Status = name.includes('.')
    ? { severity: 'error', message: "A package's folder can't have a dot in its name. Make a folder for each part." }
    : validateName('package', name, rules);
  // The convention is about the first part alone.
  if (status.severity === 'warning' && above) return undefined;
  // A project that is its own source folder holds all kinds of folders.
  if (status.severity === 'error' && root.path === project.folder) return { ...status, severity: 'warning' };
  return verdictOf(status);
};
