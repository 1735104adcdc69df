import { execFileSync, spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  createReadStream,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { Link } from '../../e2e/hosts/link';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { SFTP_SERVER, Sshd } from '../../e2e/hosts/sshd';

const MIB = 1024 * 1024;

export type Route = 'near' | 'far';
export type Command = [program: string, ...args: string[]];

/** Random bytes that differ in each MiB. */
export function writeLarge(path: string, mebibytes: number): void {
  const [file, block] = [openSync(path, 'w'), randomBytes(MIB)];
  for (let index = 0; index < mebibytes; index++) {
    block.writeUInt32BE(index);
    writeSync(file, block);
  }
  closeSync(file);
}

export function writeSmall(folder: string, count: number, size: number): void {
  mkdirSync(folder, { recursive: true });
  for (let index = 0; index < count; index++) writeFileSync(join(folder, `file-${index}`), randomBytes(size));
}

/** Of a file's content, or of a tree's names and contents. */
export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha1');
  const addTree = (folder: string): void => {
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      hash.update(`${entry.name}/`);
      if (entry.isDirectory()) addTree(join(folder, entry.name));
      else hash.update(readFileSync(join(folder, entry.name)));
    }
  };
  if (statSync(path).isDirectory()) addTree(path);
  else for await (const chunk of createReadStream(path, { highWaterMark: MIB })) hash.update(chunk);
  return hash.digest('hex');
}

/** An SFTP-only OpenSSH server for all but rsync, which gets one with a shell. Each is near, and also 50 ms away. */
export class Stage {
  readonly folder = scratchFolder('bench');
  private readonly config = join(this.folder, 'ssh_config');

  private constructor(
    private readonly files: Sshd,
    private readonly shell: Sshd,
    private readonly links: [Link, Link],
  ) {
    const blocks = [
      files.hostBlock('near'),
      files.hostBlock('far', links[0].port),
      shell.hostBlock('near-shell'),
      shell.hostBlock('far-shell', links[1].port),
    ];
    writeFileSync(this.config, blocks.join('\n'));
    this.clear();
  }

  static async start(): Promise<Stage> {
    const files = await Sshd.start({ config: [`ForceCommand ${SFTP_SERVER}`] });
    const shell = await Sshd.start();
    return new Stage(files, shell, [await Link.open(files.port, 50), await Link.open(shell.port, 50)]);
  }

  /** Where each copy goes. Client and server share one disk. */
  get copy(): string {
    return join(this.folder, 'out/copy');
  }

  /** Also flushes the disk, so that no run pays for the one before. */
  clear(): void {
    const out = join(this.folder, 'out');
    execFileSync('sh', ['-c', 'rm -rf "$0" && mkdir -m 777 "$0" && sync -f "$0"', out]);
  }

  yonder(...args: string[]): Command {
    return [process.execPath, resolve('dist/cli/yonder.js'), '-F', this.config, ...args];
  }

  sftp(route: Route, line: string): Command {
    const batch = join(this.folder, `batch-${randomBytes(4).toString('hex')}`);
    writeFileSync(batch, `${line}\n`);
    return ['sftp', '-q', '-F', this.config, '-b', batch, route];
  }

  lftp(route: Route, line: string): Command {
    const script = `set sftp:connect-program "ssh -a -x -F ${this.config}"; open -u ${this.files.account.user}, sftp://${route}; ${line}`;
    return ['lftp', '--norc', '-c', script];
  }

  rclone(route: Route, ...args: string[]): Command {
    const { account, clientKey, port } = this.files;
    const flags = {
      host: '127.0.0.1',
      port: route === 'near' ? port : this.links[0].port,
      user: account.user,
      'key-file': clientKey,
      'shell-type': 'none',
    };
    return [
      'rclone',
      '--config=',
      '--sftp-disable-hashcheck',
      ...Object.entries(flags).map(([name, value]) => `--sftp-${name}=${value}`),
      ...args,
    ];
  }

  rsync(...args: string[]): Command {
    return ['rsync', '-rlpt', '-e', `ssh -F ${this.config}`, ...args];
  }

  /** The time of the whole process. */
  async run(
    [program, ...args]: Command,
    more: Record<string, string> = {},
  ): Promise<{ seconds: number; output: string }> {
    const env = { PATH: process.env.PATH, HOME: this.folder, YONDER_HOME: join(this.folder, 'data'), ...more };
    const start = performance.now();
    const child = spawn(program, args, {
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: 180_000,
      killSignal: 'SIGKILL',
    });
    const [output, errors]: [Buffer[], Buffer[]] = [[], []];
    child.stdout.on('data', (chunk) => output.push(chunk));
    child.stderr.on('data', (chunk) => errors.push(chunk));
    const [status] = await once(child, 'close');
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${status}: ${Buffer.concat(errors)}`);
    return { seconds, output: Buffer.concat(output).toString() };
  }

  async stop(): Promise<void> {
    for (const link of this.links) link.close();
    await Promise.all([this.files.stop(), this.shell.stop()]);
  }
}
