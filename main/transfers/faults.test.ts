import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Link } from '../../e2e/hosts/link';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { hashOf, snapshot } from './testing/rig';

const FAULTS = 50;
const FAULTS_PER_TRANSFER = 9;
const LOGIN_BYTES = 4000;
const SIZES = [0, 1, 700, 5000, 20_000, 40_000, 300_000];
/** The command, and whether source and target are remote. */
const KINDS = [
  ['cp', false, true],
  ['mv', true, false],
  ['mv', false, true],
  ['cp', true, false],
  ['mv', true, true],
] as const;

let servers: Sshd[];

beforeAll(async () => {
  servers = await Promise.all([Sshd.start(), Sshd.start()]);
});

afterAll(() => Promise.all(servers.map((server) => server.stop())));

function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function bytesOf(random: () => number, size: number): Buffer {
  return Buffer.from(Uint32Array.from({ length: Math.ceil(size / 4) }, () => random() * 2 ** 32).buffer, 0, size);
}

function hashAt(path: string): string | undefined {
  try {
    return hashOf(readFileSync(path));
  } catch {
    return undefined;
  }
}

it.concurrent.each([0, 1])(
  `loses no byte in ${FAULTS} random cuts and kills (seed %i)`,
  async (seed) => {
    const random = seeded(20261221 + seed);
    const server = servers[seed];
    const link = await Link.open(server.port);
    const user = new User().sshConfig(server.hostBlock('box', link.port), server.hostBlock('twin', link.port));
    const broken: string[] = [];
    let faults = 0;

    for (let round = 0; faults < FAULTS; round++) {
      const [verb, fromRemote, toRemote] = KINDS[(round + seed) % KINDS.length];
      const [from, to] = [fromRemote, toRemote].map((remote, side) =>
        remote ? `${server.home}/${round}-${side}` : scratchFolder('local'),
      );
      const sizes = [...SIZES, ...SIZES, ...SIZES, 4_500_000];
      const fresh = Object.fromEntries(
        sizes.map((size, index) => [`tree/${index % 4}/${index}`, bytesOf(random, size)]),
      );
      const old = Object.fromEntries(
        Object.keys(fresh).flatMap((name) => (random() < 0.5 ? [[name, `old ${name}`]] : [])),
      );
      const wanted = snapshot(writeTree(from, fresh));
      writeTree(to, { ...old, 'tree/': '' });
      server.account.own();

      // The source is looked at first: the transfer may be going on, and only ever moves from there to the target.
      const check = (): void => {
        for (const [name, content] of Object.entries(fresh)) {
          const [source, target, whole] = [hashAt(`${from}/${name}`), hashAt(`${to}/${name}`), hashOf(content)];
          const isSafe = target === whole || (source === whole && target === (old[name] && hashOf(old[name])));
          if (!isSafe) broken.push(`${verb} in round ${round}, after fault ${faults}: ${name}`);
        }
      };
      let child: ChildProcess | undefined;
      let left = Math.min(FAULTS_PER_TRANSFER, FAULTS - faults);
      const arm = (): void => {
        const kills = random() < 0.3;
        // Spread over the orders of magnitude, as the delicate steps take few bytes.
        link.after(LOGIN_BYTES + 1000 * 2500 ** random(), () => {
          if (left === 0 || !child) return;
          if (kills) child.kill('SIGKILL');
          link.cut();
          [left, faults] = [left - 1, faults + 1];
          check();
          arm();
        });
      };
      arm();
      for (let isOver = false; !isOver; ) {
        const before = faults;
        child = user.spawn(
          verb,
          ...(verb === 'cp' ? ['-r'] : []),
          `${fromRemote ? 'box:' : ''}${from}/tree`,
          `${toRemote ? 'twin:' : ''}${to}`,
        );
        let said = '';
        child.stderr?.on('data', (text) => (said += text));
        const [status] = await once(child, 'close');
        check();
        if (status !== 0) expect(faults, said).toBeGreaterThan(before);
        isOver = status === 0 || !existsSync(`${from}/tree`);
      }
      left = 0;
      expect(snapshot(to)).toEqual(wanted);
      expect(snapshot(from)).toEqual(verb === 'mv' ? {} : wanted);
    }
    link.close();
    expect(broken).toEqual([]);
  },
  240_000,
);
