import { randomBytes } from 'node:crypto';
import { Duplex } from 'node:stream';
import { onAbort } from '../../app/abort';
import { cancelled } from '../../app/errors';
import { joinSmall } from '../connectors/files/buffers';
import type { CommandService, RunningCommand } from '../connectors/process';
import { GREETING, sudoCommand } from './command';
import { type Prompt, Transcript } from './transcript';

/** Long enough to confirm a second factor on a phone. It does not run while a question is open. */
const ANSWER_SECONDS = 60;
const MOST_OUTPUT = 1024;

export type Answer = (prompt: Prompt, signal: AbortSignal) => Promise<string>;

/** Answers sudo's prompts until the server runs. */
function converse(command: RunningCommand, transcript: Transcript, answer: Answer, signal: AbortSignal): Promise<void> {
  const { stdin, stdout, stderr, ended } = command;
  let output = '';
  let timer: NodeJS.Timeout | undefined;
  const keepOutput = (chunk: Buffer): void => {
    if (output.length < MOST_OUTPUT) output += chunk;
  };
  return new Promise<void>((resolve, reject) => {
    const send = (text: string): void => {
      if (signal.aborted) return;
      stdin.write(text);
      timer = setTimeout(() => reject(transcript.silence(ANSWER_SECONDS)), ANSWER_SECONDS * 1000).unref();
    };
    stdout.on('data', keepOutput);
    stderr.setEncoding('utf8').on('data', (piece: string) => {
      const step = transcript.add(piece);
      if (!step) return;
      clearTimeout(timer);
      if (step === 'running') resolve();
      else answer(step, signal).then((password) => send(`${password}\n`), reject);
    });
    ended.then(() => reject(transcript.failure(output)), reject);
    send(GREETING);
  }).finally(() => {
    clearTimeout(timer);
    stdout.off('data', keepOutput);
    // The server goes on to log each request there.
    stderr.removeAllListeners('data').resume();
  });
}

function streamOf({ stdin, stdout, ended }: RunningCommand, end: () => void): Duplex {
  const write = ([data, ...rest]: Uint8Array[], done: () => void): void => {
    if (data) stdin.write(data, () => write(rest, done));
    else done();
  };
  const stream = new Duplex({
    read: () => stdout.resume(),
    writev: (chunks, done) => write(joinSmall(chunks.map(({ chunk }) => chunk)), done),
    destroy(error, done) {
      end();
      stdout.resume();
      done(error);
    },
  });
  stream.on('error', () => {});
  stdout.on('data', (chunk: Buffer) => stream.destroyed || stream.push(chunk) || stdout.pause());
  ended.then(
    () => stream.destroy(),
    (error: Error) => stream.destroy(error),
  );
  return stream;
}

/** Runs sftp-server as root, and gives its input and output. Aborting `signal` ends it, then or later. */
export async function startServer(
  service: CommandService,
  name: string,
  answer: Answer,
  signal: AbortSignal,
): Promise<Duplex> {
  const running = new AbortController();
  const end = (): void => running.abort();
  onAbort(running.signal, onAbort(signal, end));
  try {
    const mark = `yonder-${randomBytes(8).toString('hex')}`;
    const command = await service.spawn(sudoCommand(mark), { signal: running.signal, lasting: true });
    // A user cannot signal root's process, but it ends with its input.
    onAbort(running.signal, () => command.stdin.end());
    await converse(command, new Transcript(mark, name), answer, running.signal);
    if (signal.aborted) throw cancelled();
    return streamOf(command, end);
  } catch (error) {
    end();
    throw error;
  }
}
