/** OpenSSH's wildcards: `*` and `?`, and nothing else. Takes at most text × pattern steps. */
export function matchesPattern(text: string, pattern: string): boolean {
  let [at, patternAt, star, retryAt] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[patternAt] === '*') [star, retryAt] = [patternAt++, at];
    else if (pattern[patternAt] === '?' || pattern[patternAt] === text[at]) [at, patternAt] = [at + 1, patternAt + 1];
    else if (star >= 0) [at, patternAt] = [++retryAt, star + 1];
    else return false;
  }
  while (pattern[patternAt] === '*') patternAt++;
  return patternAt === pattern.length;
}

/** True if one pattern matches and no `!pattern` does. */
export function matchesList(text: string, patterns: string[]): boolean {
  let found = false;
  for (const pattern of patterns) {
    if (!pattern.startsWith('!')) found ||= matchesPattern(text, pattern);
    else if (matchesPattern(text, pattern.slice(1))) return false;
  }
  return found;
}

export function isLiteral(pattern: string): boolean {
  return !/^!|[*?]/.test(pattern);
}
