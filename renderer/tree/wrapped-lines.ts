/** How many lines a text takes when it breaks at spaces, and inside a word only if that is longer than a line. */
export function wrappedLines(text: string, perLine: number): number {
  let [lines, used] = [0, perLine];
  for (const { length } of text.split(' ')) {
    if (used + 1 + length <= perLine) used += 1 + length;
    else {
      const own = Math.max(Math.ceil(length / perLine), 1);
      lines += own;
      used = length - (own - 1) * perLine;
    }
  }
  return lines;
}
