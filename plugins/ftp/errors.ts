import { FTPError } from 'basic-ftp';
import type { ErrorCode } from '../../app/api';

export class Failure extends Error {
  constructor(
    readonly code: ErrorCode,
    message = '',
  ) {
    super(message);
  }
}

/** The host said no, and the link is still good. */
export class Refusal extends Failure {}

/** FTP has one number for most causes, so the words decide. An empty clause leaves the sentence to Yonder. */
const CAUSES: [RegExp, ErrorCode, string?][] = [
  [/append\/restart not permitted/i, 'unsupported', 'the server does not let a transfer go on from the middle'],
  [/overwrite permission denied/i, 'exists', 'the server does not allow overwriting'],
  [/no such file|not found|cannot find|does not exist|too many levels/i, 'not-found'],
  [/not a directory/i, 'not-a-folder'],
  [/is a directory/i, 'is-a-folder'],
  [/not empty/i, 'not-empty'],
  [/file exists|already exists/i, 'exists'],
  [/denied|not permitted|read-only/i, 'denied'],
  [/no space|quota/i, 'no-space'],
  [/name too long|invalid (directory|file) ?name/i, 'invalid'],
];

/** The last line of a reply, as short text. */
export function replyText({ message }: Error): string {
  const line = message.trim().split('\n').at(-1) ?? '';
  return Buffer.from(line.slice(-300), 'latin1').toString().replace(/\.$/, '');
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (!(error instanceof FTPError)) {
    const cause = error instanceof Error ? error.message.trim().replace(/\.$/, '') : String(error);
    return /^Timeout/.test(cause)
      ? new Failure('timeout', 'The FTP server did not answer in time.')
      : new Failure('disconnected', `The link to the FTP server broke: ${cause}.`);
  }
  const text = replyText(error);
  if ([421, 425, 426].includes(error.code)) return new Failure('disconnected', `The FTP server broke off: ${text}.`);
  // What comes before the last colon is a path, which may hold any words.
  const words = text.split(': ').at(-1) ?? '';
  const known = CAUSES.find(([pattern]) => pattern.test(words));
  if (known) return new Refusal(known[1], known[2]);
  const code = [500, 502, 504].includes(error.code) ? 'unsupported' : error.code === 452 ? 'no-space' : 'failed';
  return new Refusal(code, `the server answered "${text}"`);
}

/** For a `catch` that takes the host's no as an answer. */
export function unlessRefused(error: unknown): undefined {
  if (toFailure(error) instanceof Refusal) return undefined;
  throw error;
}
