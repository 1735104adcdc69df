import { YonderError } from '../errors';
import { quoted } from '../text/printable';

function packagePath(names: string[], file: string): string {
  return [...names, file].join('/');
}

/** The source of the frame that `text` ends with: `at a.b.C.m(C.java:7)` is line 7 of `a/b/C.java`. */
export function frameSource(text: string): { path: string; line: number } {
  const [link = '', file = '', line = ''] = /\((\w*\.java):(\S*)\)$/.exec(text) ?? [];
  if (!/^0*[1-9]\d{0,8}$/.test(line))
    throw new YonderError('invalid', `${quoted(link)} names no line: ${quoted(line)} is not a line number.`);
  // A class loader and a module may stand before the class, each with a slash.
  const method = text.slice(0, -link.length).split(/[\s/]/).at(-1) ?? '';
  return { path: packagePath(method.split('.').slice(0, -2), file), line: Number(line) };
}

export function classSource(name: string): string {
  const names = name.split('.');
  return packagePath(names.slice(0, -1), `${names.at(-1)?.split('$')[0]}.java`);
}
