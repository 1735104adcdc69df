import { posix } from 'node:path';
import { quote, refusal } from '../../shared/refusal';
import { type Element, element } from '../formats/xml';
import type { ArtifactKey } from '../units/unit';

export const DEFAULT_RULES = Object.entries({
  'osgi.bundle': 'plugins/${id}_${version}.jar',
  binary: 'binary/${id}_${version}',
  'org.eclipse.update.feature': 'features/${id}_${version}.jar',
}).map(([classifier, path]) =>
  element('rule', { filter: `(& (classifier=${classifier}))`, output: `\${repoUrl}/${path}` }),
);

function fits(filter: string, key: Map<string, string>): boolean {
  if (/\(\s*[|!]|[*<>~]/.test(filter))
    throw refusal(
      'unsupported',
      `The repository places its files by the rule ${quote(filter)}, which can't be followed.`,
    );
  const tests = [...filter.matchAll(/\(([^()=]+)=([^()]*)\)/g)];
  return tests.every(([, name = '', value = '']) => key.get(name.trim()) === value.trim());
}

/** Where the repository's own rules put an artifact, from its folder. */
export function artifactPath(rules: Element[], key: ArtifactKey): string {
  const values = new Map<string, string>(Object.entries(key));
  const { output = '' } = rules.find(({ attributes }) => fits(attributes.filter ?? '', values))?.attributes ?? {};
  const [, pattern] = /^\$\{repoUrl\}\/(.+)$/.exec(output) ?? [];
  const path = posix.normalize(pattern?.replace(/\$\{(\w+)\}/g, (_, name: string) => values.get(name) ?? '') ?? '..');
  if (/^(\.\.?)?(\/|$)|\\|\/$/.test(path) || !pattern?.includes('${id}'))
    throw refusal(
      'unsupported',
      `The repository keeps ${key.id} at ${quote(output)}, which is no file of its own there.`,
    );
  return path;
}
