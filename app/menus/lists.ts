/** The items of a list that is separated by commas or semicolons. */
export function splitList(text: string): string[] {
  return text
    .replaceAll('%ast;', '%ast.')
    .split(/[,;]/)
    .map((item) => item.trim())
    .filter((item) => item !== '');
}
