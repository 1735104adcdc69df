import { cancelled, hasCode, YonderError } from '../../../../app/errors';
import { counted, printable } from '../../../../app/text/printable';

const MAX_NOTES = 12;

/** What a login has come to so far, for the error if it fails. */
export class LoginRecord {
  /** The methods that the server last offered. */
  offered: string[] = [];
  /** The user passed over a key. */
  skippedByUser = false;
  private readonly notes = new Set<string>();
  private readonly tries = new Map<string, number>();
  /** What would have been asked for, had there been someone to ask. */
  private needed?: string;

  /** `name` is the host's. */
  constructor(
    private readonly user: string,
    private readonly name: string,
  ) {}

  note(sentence: string): void {
    if (this.notes.size < MAX_NOTES) this.notes.add(sentence);
  }

  tried(method: string): void {
    this.tries.set(method, (this.tries.get(method) ?? 0) + 1);
  }

  /** Undefined if nobody can be asked. */
  async ask<T>(what: string, question: Promise<T>): Promise<T | undefined> {
    try {
      return await question;
    } catch (error) {
      if (!hasCode(error, 'needs-input')) throw error;
      this.needed ??= what;
      return undefined;
    }
  }

  failure(...lastWords: string[]): YonderError {
    if (this.skippedByUser && !this.needed) return cancelled();
    const who = `${printable(this.user)} on ${this.name}`;
    const tried = [...this.tries].map(([name, count]) =>
      name === 'publickey' ? `publickey (${counted(count, 'key')})` : printable(name),
    );
    const sentences = [
      this.needed
        ? `Logging in as ${who} needs ${this.needed}, and nobody can be asked for it. Use the window or a terminal, or a key in an agent.`
        : `Could not log in as ${who}.`,
      `Tried: ${tried.join(', ') || 'nothing'}. The server accepts: ${printable(this.offered.join(', ').slice(0, 200)) || 'nothing'}.`,
      ...this.notes,
      ...lastWords,
    ];
    return new YonderError(this.needed ? 'needs-input' : 'login-failed', sentences.join(' '));
  }

  /** `said` is the server's reason. */
  endedByServer(said: string): YonderError {
    const hint = /too many/i.test(said) ? ['If many keys were tried, name the right one with IdentityFile.'] : [];
    return this.failure(`The server ended the connection: ${said}.`, ...hint);
  }
}
