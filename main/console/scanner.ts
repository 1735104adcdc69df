import type { ConsoleMatch, ConsolePattern } from '../../app/api/types/console';
import { compilePattern } from '../../app/console/patterns';
import { type Hit, Matcher } from '../search/matcher';

const shared = new Map<string, Scanner>();

/** Runs a plug-in's pattern in a thread, which all consoles share, and which is ended if it is slow. */
export class Scanner {
  private users = 0;
  private readonly life = new AbortController();
  private readonly matcher: Matcher;
  private readonly qualifier?: Matcher;

  private constructor(
    private readonly key: string,
    pattern: ConsolePattern,
  ) {
    const { regex, qualifier } = compilePattern(pattern);
    this.matcher = new Matcher(regex, this.life.signal, { captures: true });
    this.qualifier = qualifier && new Matcher(qualifier, this.life.signal);
  }

  static acquire(pattern: ConsolePattern): Scanner {
    const key = JSON.stringify([pattern.regex, pattern.flags, pattern.qualifier]);
    const scanner = shared.get(key) ?? new Scanner(key, pattern);
    shared.set(key, scanner);
    scanner.users++;
    return scanner;
  }

  release(): void {
    if (--this.users > 0) return;
    shared.delete(this.key);
    this.life.abort();
  }

  /** `text` starts a line, at `offset` of its console. */
  async scan(text: string, offset: number): Promise<ConsoleMatch[]> {
    let [line, lineStart] = [0, 0];
    return (await this.hitsIn(text)).flatMap(({ index, text: whole, spans }) => {
      for (; line < index; line++) lineStart = text.indexOf('\n', lineStart) + 1;
      return spans
        .filter(({ start, end }) => end > start)
        .map(({ start, end, named }) => ({
          offset: offset + lineStart + start,
          length: end - start,
          text: whole.slice(start, end),
          groups: { ...named },
        }));
    });
  }

  private async hitsIn(text: string): Promise<Hit[]> {
    if (!this.qualifier) return (await this.matcher.scan(text)).hits;
    const chosen = (await this.qualifier.scan(text)).hits;
    const { hits } = await this.matcher.scan(chosen.map((hit) => `${hit.text}\n`).join(''));
    return hits.map((hit) => ({ ...hit, index: chosen[hit.index]?.index ?? 0 }));
  }
}
