import { YonderError } from '../../app/errors';
import { printable } from '../../app/text/printable';
import { excerpt } from '../connectors/sftp/splitter';
import { SERVER_ARGUMENTS, SERVER_RUNS } from './command';

const MOST_KEPT = 16 * 1024;

export interface Prompt {
  /** Whose password sudo wants. */
  user: string;
  /** What sudo said since its last prompt. */
  said: string;
}

/** Reads the stderr of `sudoCommand`, in pieces of any size. */
export class Transcript {
  /** The path of sftp-server, once the script has found it. */
  private server?: string;
  private text = '';

  /** `name` is that of the connection, ready to be shown. */
  constructor(
    private readonly mark: string,
    private readonly name: string,
  ) {}

  /** Answers with what the command has now come to, if anything. */
  add(piece: string): Prompt | 'running' | undefined {
    this.text = (this.text + piece).slice(-MOST_KEPT - piece.length);
    // What comes before is the noise of start-up files.
    this.server ??= this.take('server:(.*)\n')?.value;
    if (this.server === undefined) return undefined;
    if (SERVER_RUNS.test(this.text)) return 'running';
    const prompt = this.take('password:([^:\n]*):');
    return prompt && { user: prompt.value, said: prompt.before.trim() };
  }

  /** Why the command ended before the server ran. `output` is the start of its stdout. */
  failure(output: string): YonderError {
    const { name, server, text } = this;
    if (text.includes(`${this.mark}:missing:sftp-server`)) {
      const message = `${name} has no sftp-server program for sudo to run. Install it: the package is openssh-sftp-server or openssh-server.`;
      return new YonderError('unsupported', message);
    }
    if (text.includes(`${this.mark}:missing:sudo`))
      return new YonderError('unsupported', `${name} has no sudo. Install it there, or connect as root.`);
    if (server === undefined) {
      const message = `${name} runs no commands for this account, and so no sudo. Connect with an account that has a shell.`;
      return new YonderError('unsupported', message + saying(output + text));
    }
    if (/must have a tty/.test(text)) {
      const message = `sudo on ${name} insists on a terminal (requiretty), which cannot carry files. Its administrator can add "Defaults!${printable(server)} !requiretty" to sudoers.`;
      return new YonderError('denied', message);
    }
    if (/not in the sudoers|not allowed to|may not run sudo|afraid I can't do that/.test(text)) {
      const message = `sudo on ${name} does not let this account run "${printable(server)} ${SERVER_ARGUMENTS}" as root. Its administrator can allow that in sudoers.`;
      return new YonderError('denied', message);
    }
    if (/incorrect (password|authentication) attempt/.test(text))
      return new YonderError('login-failed', `sudo on ${name} refused the password. Check it, and try again.`);
    return new YonderError('failed', `sudo failed on ${name}.${saying(text)} Try sudo in a terminal there.`);
  }

  silence(seconds: number): YonderError {
    const message = `sudo on ${this.name} did not answer in ${seconds} seconds.${saying(this.text)} Try sudo in a terminal there.`;
    return new YonderError('timeout', message);
  }

  private take(pattern: string): { before: string; value: string } | undefined {
    const found = new RegExp(`${this.mark}:${pattern}`).exec(this.text);
    if (!found) return undefined;
    const before = this.text.slice(0, found.index);
    this.text = this.text.slice(found.index + found[0].length);
    return { before, value: found[1] ?? '' };
  }
}

export function saying(text: string): string {
  return text.trim() === '' ? '' : ` It said ${excerpt(Buffer.from(text))}.`;
}
