// java:format, on Prettier.
import type { Options, Plugin } from 'prettier';
import { lineEndingOf } from '../run/writers';

/** Prettier takes only whole files, so a part is wrapped in `before` and `after`, and `inside` finds it again. */
const WRAPPINGS = {
  K_COMPILATION_UNIT: { before: '', after: '', depth: 0, inside: /^(.*)$/s },
  K_CLASS_BODY_DECLARATIONS: { before: 'class A {\n', after: '\n}', depth: 1, inside: /^class A \{\n+(.*)\n\}\n$/s },
  K_STATEMENTS: {
    before: 'class A { void a() {\n',
    after: '\n}}',
    depth: 2,
    inside: /void a\(\) \{\n+(.*)\n\s+\}\n\}\n$/s,
  },
  K_EXPRESSION: { before: 'class A { A a =\n', after: '\n;}', depth: 1, inside: /A a =\s+(.*);\n\}\n$/s },
};

export type Kind = keyof typeof WRAPPINGS;
export const KINDS = Object.keys(WRAPPINGS) as [Kind, ...Kind[]];

/** `settings` are those of org.eclipse.jdt.core.prefs. The defaults are Eclipse's. */
function optionsFor(
  settings: ReadonlyMap<string, string>,
): Required<Pick<Options, 'useTabs' | 'tabWidth' | 'printWidth'>> {
  const read = (key: string): string | undefined => settings.get(`org.eclipse.jdt.core.formatter.${key}`)?.trim();
  const size = (key: string, byDefault: number, most: number): number => {
    const number = Number(read(key));
    return Number.isInteger(number) && number > 0 ? Math.min(number, most) : byDefault;
  };
  const character = read('tabulation.char') ?? 'tab';
  const tabWidth = size(character === 'mixed' ? 'indentation.size' : 'tabulation.size', 4, 32);
  return { useTabs: character === 'tab', tabWidth, printWidth: size('lineSplit', 120, 9999) };
}

/** What can't be parsed comes back as it is. */
export async function formatJava(text: string, kind: Kind, settings: ReadonlyMap<string, string>): Promise<string> {
  const [{ format }, java] = await Promise.all([import('prettier/standalone'), import('prettier-plugin-java')]);
  const options = optionsFor(settings);
  const { before, after, depth, inside } = WRAPPINGS[kind];
  const plugins = [java.default as Plugin];
  const formatted = await format(before + text + after, {
    ...options,
    parser: 'java',
    plugins,
    trailingComma: 'none',
  }).catch(() => '');
  const part = inside.exec(formatted)?.[1];
  if (!part) return text;
  const indent = (options.useTabs ? '\t' : ' '.repeat(options.tabWidth)).repeat(depth);
  const lines = part.split('\n').map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
  return [...lines, ...(depth > 0 && /\n\s*$/.test(text) ? [''] : [])].join(lineEndingOf(text));
}
