import { arch, release, type } from 'node:os';
import type { Fact } from '../../app/api/types/ui';
import { version } from '../../package.json';

export function runtimeFacts(): Fact[] {
  const { electron, chrome, node } = process.versions;
  const facts = {
    Yonder: version,
    Electron: electron,
    Chromium: chrome,
    Node: node,
    System: `${type()} ${release()} ${arch()}`,
  };
  return Object.entries(facts).flatMap(([label, value]) => (value ? { label, value } : []));
}
