// The entry of the thread that runs one plug-in's code.
import { createRequire } from 'node:module';
import { StringDecoder } from 'node:string_decoder';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Bridge } from './bridge';
import { findExport } from './find-export';
import {
  type BridgeMessage,
  MAX_BACKLOG,
  type OutputStream,
  type WorkerData,
  type WorkerMessage,
  type WorkerRoot,
} from './messages';

const port = parentPort as MessagePort;
const { entryFile, backlog } = workerData as WorkerData;

function post(message: WorkerMessage): void {
  while (Atomics.load(backlog, 0) >= MAX_BACKLOG) Atomics.wait(backlog, 0, MAX_BACKLOG);
  port.postMessage(message);
  Atomics.add(backlog, 0, 1);
}

/** Output takes the same way as answers, so it keeps its place among them and survives a hang. */
function redirect(stream: OutputStream): void {
  const decoder = new StringDecoder();
  process[stream]._writev = (chunks, done): void => {
    const texts = chunks.map(({ chunk }) => (typeof chunk === 'string' ? chunk : decoder.write(chunk)));
    post({ type: 'output', stream, text: texts.join('') });
    done();
  };
}

let pluginExports: unknown;
const root: WorkerRoot = {
  load(): void {
    pluginExports = createRequire(entryFile)(entryFile);
  },
  find: (className) => findExport(pluginExports, className),
  ping: () => undefined,
};
const bridge = new Bridge({ post, root });
let received = 0;

redirect('stdout');
redirect('stderr');

// With the port let go, `beforeExit` tells that no work is left, and so nothing that could ever answer a call.
port.on('message', (message: BridgeMessage) => {
  received++;
  port.unref();
  bridge.receive(message);
});
process.on('beforeExit', () => {
  port.ref();
  post({ type: 'idle', received });
});
