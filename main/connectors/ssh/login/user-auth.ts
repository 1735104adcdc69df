import type { Client } from 'ssh2';
import { strings, uint32 } from '../keys/wire';
import { internalsOf, sendPayload } from '../transport/ssh2-internals';

export interface Challenge {
  kind: 'challenge';
  text: string;
  prompts: { prompt: string; echo: boolean }[];
}

export type Reply =
  | { kind: 'success' }
  | { kind: 'failure'; methods: string[]; partial: boolean }
  | { kind: 'key-accepted' }
  | { kind: 'password-expired' }
  | Challenge;

/** Undefined where the server gave no verdict, because a step was left out or given up. */
export type Outcome = Reply | undefined;

/** `words` follow the name of what was tried. */
export function verdictOf(reply: Reply): { outcome: 'ok' | 'failed'; words: string } {
  if (reply.kind === 'success') return { outcome: 'ok', words: 'was accepted' };
  if (reply.kind === 'failure' && reply.partial) return { outcome: 'ok', words: 'was accepted as one step of several' };
  return { outcome: 'failed', words: 'was refused' };
}

const NOTICE_MS = 1500;
const MESSAGE = { request: 50, answers: 61 };

/**
 * The messages of RFC 4252 and 4256, in place of ssh2's own login. That loses the partial success of an
 * agent's key, has no certificates, needs a key unlocked before it is offered, and takes two more round trips.
 */
export class UserAuth {
  /** The signature algorithms that the server says it takes. */
  signatureAlgorithms?: string[];
  private method = '';
  /** What the server has said since the last request, without asking anything. */
  notice = '';
  /** A banner that came before the first request. */
  private greeting = '';
  private noticeTimer?: NodeJS.Timeout;
  private deliver?: (reply: Reply) => void;

  /**
   * `guard` makes the wait for a reply end with the link, or after too long.
   * `tell` gets what the server says before it makes us wait, such as where to approve the login.
   */
  constructor(
    private readonly client: Client,
    private readonly user: string,
    private readonly guard: (send: () => Promise<Reply>) => Promise<Reply>,
    private readonly tell: (text: string) => void,
  ) {
    Object.assign(internalsOf(client)._protocol._handlers, {
      SERVICE_ACCEPT: () => {},
      // ssh2 would have the server prove each of its other host keys, for nobody.
      GLOBAL_REQUEST: (protocol: { requestFailure(): void }, _: string, wantReply: boolean) =>
        wantReply && protocol.requestFailure(),
      EXT_INFO: (_: unknown, extensions: { name: string; algs?: string[] }[]) => {
        this.signatureAlgorithms ??= extensions.find(({ name }) => name === 'server-sig-algs')?.algs;
      },
      USERAUTH_BANNER: (_: unknown, text: string) => this.hear(text),
      USERAUTH_SUCCESS: () => this.deliver?.({ kind: 'success' }),
      USERAUTH_FAILURE: (_: unknown, methods: string[], partial: boolean) =>
        this.deliver?.({ kind: 'failure', methods, partial }),
      USERAUTH_PK_OK: () => this.deliver?.({ kind: 'key-accepted' }),
      USERAUTH_PASSWD_CHANGEREQ: () => this.deliver?.({ kind: 'password-expired' }),
      USERAUTH_INFO_REQUEST: (_: unknown, title: string, instructions: string, prompts: Challenge['prompts']) =>
        this.deliver?.({ kind: 'challenge', text: `${title}\n${instructions}`.trim(), prompts }),
    });
  }

  none(): Promise<Reply> {
    return this.send(this.request('none'), this.greeting);
  }

  password(password: string): Promise<Reply> {
    return this.send(this.request('password', Buffer.of(0), strings(password)));
  }

  /** Asks whether a signature of this key would do. */
  offerKey(algorithm: string, key: Buffer): Promise<Reply> {
    return this.send(this.request('publickey', Buffer.of(0), strings(algorithm, key)));
  }

  async proveKey(algorithm: string, key: Buffer, sign: (data: Buffer) => Promise<Buffer>): Promise<Reply> {
    const request = this.request('publickey', Buffer.of(1), strings(algorithm, key));
    const signature = await sign(Buffer.concat([strings(internalsOf(this.client)._protocol._kex.sessionID), request]));
    return this.send(Buffer.concat([request, strings(signature)]));
  }

  startChallenges(): Promise<Reply> {
    return this.send(this.request('keyboard-interactive', strings('', '')));
  }

  /** `notice` is the text of a round that asked nothing. */
  answer(answers: string[], notice = ''): Promise<Reply> {
    return this.send(Buffer.concat([Buffer.of(MESSAGE.answers), uint32(answers.length), strings(...answers)]), notice);
  }

  private request(method: string, ...rest: Buffer[]): Buffer {
    this.method = method;
    return Buffer.concat([Buffer.of(MESSAGE.request), strings(this.user, 'ssh-connection', method), ...rest]);
  }

  private hear(text: string): void {
    if (this.method === '') this.greeting = text;
    if (!this.deliver || text.trim() === '') return;
    this.notice = text.trim().slice(-1000);
    clearTimeout(this.noticeTimer);
    this.noticeTimer = setTimeout(() => this.tell(this.notice), NOTICE_MS);
  }

  private send(payload: Buffer, notice = ''): Promise<Reply> {
    this.notice = '';
    return this.guard(
      () =>
        new Promise((resolve) => {
          this.deliver = resolve;
          this.hear(notice);
          // Message 60 means something else in each method.
          internalsOf(this.client)._protocol._authsQueue = [this.method];
          sendPayload(this.client, payload);
        }),
    ).finally(() => {
      clearTimeout(this.noticeTimer);
      this.deliver = undefined;
    });
  }
}
