import { refusal } from '../shared/refusal';

const MIB = 1024 * 1024;

/** docs/generate.md states each of these. */
export const LIMITS = {
  templateBytes: 4 * MIB,
  modelBytes: 64 * MIB,
  modelNodes: 2_000_000,
  modelDepth: 1000,
  folderEntries: 50_000,
  tagDepth: 200,
  templateDepth: 200,
  expressionLength: 100_000,
  expressionDepth: 200,
  tagSteps: 5_000_000,
  customPasses: 100_000,
  xpathSteps: 100_000_000,
  /** Characters, counted each time that a tag passes them on. */
  output: 128 * MIB,
  files: 20_000,
  messages: 1000,
  regexMilliseconds: 2000,
};

/** It ends the whole run. `what` is completed by the limit. */
export function pastLimit(what: string, limit: number, unit = ''): Error {
  return refusal('too-large', `${what} ${limit.toLocaleString('en-US')}${unit && ` ${unit}`}, which is the limit.`);
}

export function withinOutputLimit(length: number): void {
  if (length > LIMITS.output) throw pastLimit('The templates make more text than', LIMITS.output, 'characters');
}
