import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { quoteForShell } from '../../../../app/commands/quote';

export interface Prompt {
  text: string;
  /** ssh's SSH_ASKPASS_PROMPT: `confirm` for yes or no, `none` for a notice, and otherwise empty. */
  kind: string;
}

/** It is written out at run time, as a bundled build has no file to point at. */
const HELPER = `
const [address, text = ''] = process.argv.slice(2);
const socket = require('node:net').connect({ path: address, allowHalfOpen: true });
socket.end(JSON.stringify({ text, kind: process.env.SSH_ASKPASS_PROMPT ?? '' }));
process.exitCode = 1;
socket.on('error', () => {}).on('data', (chunk) => {
  process.exitCode = 0;
  require('node:fs').writeSync(1, chunk);
});
`;

export interface Askpass {
  /** What makes ssh ask here. */
  env: Record<string, string>;
  close(): void;
}

/** `folder` must be private. Where `answer` gives nothing, ssh is told that the user cancelled. */
export async function serveAskpass(
  folder: string,
  answer: (prompt: Prompt) => Promise<string | undefined>,
): Promise<Askpass> {
  const [program, helper, address] = [join(folder, 'askpass'), join(folder, 'askpass.cjs'), join(folder, 'ask')];
  const words = [process.execPath, helper, address].map((word) => quoteForShell(word, 'posix')).join(' ');
  await writeFile(helper, HELPER);
  await writeFile(program, `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 NODE_OPTIONS= exec ${words} "$1"\n`, { mode: 0o700 });
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    let request = '';
    socket.setEncoding('utf8').on('error', () => {});
    socket.on('data', (text) => {
      request += text;
    });
    socket.on('end', async () => {
      try {
        const reply = await answer(JSON.parse(request));
        socket.end(reply === undefined ? '' : `${reply}\n`);
      } catch {
        socket.destroy();
      }
    });
  });
  await once(server.listen(address), 'listening');
  return { env: { SSH_ASKPASS: program, SSH_ASKPASS_REQUIRE: 'force' }, close: () => server.close() };
}
