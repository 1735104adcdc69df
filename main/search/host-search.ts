import { throwIfAborted } from '../../app/errors';
import { matchesIn } from '../../app/search/excerpt';
import type { FilePlace, Match, SearchRoute } from '../../app/search/model';
import type { Needle } from '../../app/search/needles';
import { Gate, Tasks } from '../transfers/gate';
import { askForLines, askHost, type Lines } from './host-tools';
import { createTranscoder, LineDecoder, looksBinary, markedUtf16, wholeLines } from './lines';
import type { Matcher } from './matcher';
import type { Root } from './scope';
import { type BytePattern, toBytePattern } from './script';
import { Sieve } from './sieve';
import type { Site } from './site';
import { eachRoot } from './visit';
import { absolutePath, bufferFor, type OnFile, type Reading, reading, walk, walkArchive } from './walk';

/** Of a longer file, grep picks the lines, so that the file need not cross the link. */
const LARGE_FILE = 512 * 1024;
const COMMANDS_AT_ONCE = 3;

/** Follows a search of one host. The search waits for each answer. */
export interface FileVisitor {
  /** Files are visited one at a time, whatever host they are on, if it has room for only one. */
  gate?: Gate;
  accepts?(file: FilePlace): Promise<boolean>;
  searchesBinary?(file: FilePlace): Promise<boolean>;
  /** False ends this file. */
  found(file: FilePlace, matches: Match[]): Promise<boolean>;
  finished?(file: FilePlace): Promise<void>;
}

export interface Job {
  matcher: Matcher;
  /** Without them, every file is read. */
  needles?: Needle[];
  names: string[];
  visitor: FileVisitor;
  progressed(change: { route?: SearchRoute; filesRead?: number }): void;
}

/** The search of one host. Its tools only rule out files and lines, and the matcher decides on the rest. */
export class HostSearch {
  private readonly decoder: LineDecoder;
  private readonly commands = new Gate(COMMANDS_AT_ONCE);
  private pattern?: BytePattern;
  private filesRead = 0;

  constructor(
    private readonly site: Site,
    private readonly job: Job,
  ) {
    this.decoder = new LineDecoder(site.charset);
  }

  async run(roots: Root[]): Promise<void> {
    const { needles } = this.job;
    if (needles && this.site.shell) this.pattern = await toBytePattern(needles, () => this.decoder.legacy());
    await eachRoot(this.site, roots, (root, isNew) => this.searchRoot(root, isNew));
  }

  private async searchRoot({ path: typed, filter, isArchive }: Root, isNew: (path: string) => boolean): Promise<void> {
    const { site, job, pattern } = this;
    const sieve = new Sieve(job.names, site.caseSensitive, filter);
    const gate = job.visitor.gate ?? site.gates.files;
    const tasks = new Tasks();
    const start = async (path: string, bytes: number, work: () => Promise<void>): Promise<void> => {
      throwIfAborted(site.signal);
      await gate.enter(bytes);
      tasks.add(site.attempt(path, () => gate.inside(work, bytes)));
    };
    const onFile: OnFile = async (path, { size }) => {
      if (isNew(path)) await start(path, bufferFor(size), () => this.readFile(path, size));
    };
    const candidate = async (root: string, path: string, lines?: Lines): Promise<void> => {
      const facts = sieve.needsFacts ? await site.provider.stat(path, { signal: site.signal }) : undefined;
      if (!sieve.takes(root, path, facts) || !isNew(path)) return;
      await (lines ? this.matchLines(path, lines) : this.readFile(path));
    };
    const sizeOf = (lines?: Lines): number => lines?.bytes.reduce((sum, { length }) => sum + length, 0) ?? LARGE_FILE;
    // A visitor that decides on binary files is asked about the archive as one.
    const entersArchive = isArchive && !job.visitor.searchesBinary;
    const isDone =
      pattern &&
      !entersArchive &&
      (await askHost(site, typed, sieve, pattern, {
        started: (tool) => job.progressed({ route: tool === 'ripgrep' ? tool : 'grep' }),
        file: (root, path, lines) => start(path, sizeOf(lines), () => candidate(root, path, lines)),
        unreadable: (root, path) => tasks.add(site.attempt(path, () => walk(site, sieve, root, path, onFile))),
      }));
    if (!isDone) {
      job.progressed({ route: 'files' });
      const root = await absolutePath(site, typed);
      await (entersArchive ? walkArchive(site, sieve, root, onFile) : walk(site, sieve, root, root, onFile));
    }
    await tasks.finish();
  }

  private async readFile(path: string, size?: number): Promise<void> {
    const { site, job } = this;
    const { visitor } = job;
    const file = { connection: site.connection, path };
    if (visitor.accepts && !(await visitor.accepts(file))) return;
    await reading(site, path, size, async (content) => {
      job.progressed({ filesRead: ++this.filesRead });
      if (looksBinary(content.start) && !(await visitor.searchesBinary?.(file))) return;
      try {
        const lines = await this.linesFromHost(path, content);
        await (lines ? this.matchLines(path, lines) : this.matchAll(file, content));
      } finally {
        await visitor.finished?.(file);
      }
    });
  }

  private async linesFromHost(path: string, { start, size }: Reading): Promise<Lines | undefined> {
    const { site, pattern } = this;
    if (!pattern || size <= LARGE_FILE || markedUtf16(start)) return undefined;
    return this.commands.run(() => askForLines(site, path, pattern));
  }

  private async matchAll(file: FilePlace, { start, chunks }: Reading): Promise<void> {
    const transcode = createTranscoder(start);
    async function* transcoded(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks()) yield transcode(chunk);
    }
    let before = 0;
    for await (const block of wholeLines(transcoded())) {
      const { lines, goesOn } = await this.match(file, block, (index) => before + index + 1);
      if (!goesOn) return;
      before += lines;
    }
  }

  private async matchLines(path: string, { numbers, bytes }: Lines): Promise<void> {
    await this.match({ connection: this.site.connection, path }, Buffer.concat(bytes), (index) => numbers[index] ?? 0);
  }

  private async match(
    file: FilePlace,
    block: Buffer,
    numberOf: (index: number) => number,
  ): Promise<{ lines: number; goesOn: boolean }> {
    const { matcher, visitor } = this.job;
    const { hits, lines } = await matcher.scan(await this.decoder.decode(block));
    const matches = hits.flatMap(({ text, index, spans }) => matchesIn(text, numberOf(index), spans));
    return { lines, goesOn: matches.length === 0 || (await visitor.found(file, matches)) };
  }
}
