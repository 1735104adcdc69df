import type { ConsoleLink, ConsolePattern, OutputConsole, PatternMatchListener } from '../../app/api/types/console';
import { positionOf } from '../../app/console/model';
import { messageOf, YonderError } from '../../app/errors';
import type { ConsoleListenerDeclaration } from '../../app/manifest/model';
import { quoted } from '../../app/text/printable';
import type { Host } from '../host/host';
import { Attachment, type Progress } from './attachment';
import { boardOf } from './board';
import { ConsoleDocument } from './document';

const GATHER_MS = 20;
/** A match in an unfinished line may still grow, so it waits for a pause. */
const QUIET_MS = 250;

/** Patterns that were too slow. They stay off until their manifest changes. */
const tooSlow = new WeakSet<ConsolePattern>();

export interface Subject extends Pick<OutputConsole, 'name' | 'connection' | 'folder'> {
  /** The listener of a declaration that has no class. */
  byGroups(document: () => ConsoleDocument): PatternMatchListener;
}

/** Keeps the plug-ins' listeners on one console, and has them scan what it is written. */
export class Listening {
  private document = new ConsoleDocument();
  private readonly attached = new Map<string, Attachment & { pluginId: string }>();
  /** The declarations that were attached. One that was then removed is not attached again. */
  private readonly known = new Set<ConsoleListenerDeclaration>();
  private readonly resumed = new Map<ConsolePattern, Progress>();
  /** Links in the unfinished line, whose text will change. */
  private openLinks: ConsoleLink[] = [];
  private work = Promise.resolve();
  private isQueued = false;
  private isClosed = false;
  private quiet?: NodeJS.Timeout;
  private readonly stops: (() => void)[];

  constructor(
    private readonly host: Host,
    private readonly subject: Subject,
  ) {
    this.stops = [
      host.stateChanged.on(({ catalog }) => catalog && this.hasNews() && this.wake()),
      host.plugins.onStopped((pluginId) => this.forget(pluginId)),
    ];
    this.wake();
  }

  write(text: string): void {
    this.document.write(text);
    this.wake();
  }

  clear(): void {
    this.document = new ConsoleDocument();
    this.openLinks = [];
  }

  /** With `atOnce`, what is not yet scanned is left so. */
  close(atOnce = false): Promise<void> {
    if (atOnce) for (const attachment of this.attached.values()) attachment.isOver = true;
    if (this.isClosed) return this.work;
    this.isClosed = true;
    clearTimeout(this.quiet);
    return this.queue(async () => {
      if (!atOnce) await this.scan(true);
      await Promise.all([...this.attached.values()].map((attachment) => attachment.disconnect()));
      this.attached.clear();
      for (const stop of this.stops) stop();
    });
  }

  private get declarations(): ConsoleListenerDeclaration[] {
    return this.host.explorer.state.catalog.consoleListeners;
  }

  private hasNews(): boolean {
    const { declarations, known } = this;
    return (
      declarations.some((one) => !known.has(one) && !this.resumed.has(one)) ||
      [...known].some((one) => !declarations.includes(one))
    );
  }

  private queue(step: () => Promise<void>): Promise<void> {
    this.work = this.work.then(step);
    return this.work;
  }

  private wake(): void {
    if (this.isClosed || this.declarations.length + this.attached.size === 0) return;
    clearTimeout(this.quiet);
    this.quiet = setTimeout(() => void this.queue(() => this.scan(true)), QUIET_MS);
    if (this.isQueued) return;
    this.isQueued = true;
    void this.queue(async () => {
      await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
      this.isQueued = false;
      await this.scan(false);
    });
  }

  private async scan(withUnfinished: boolean): Promise<void> {
    this.followCatalog();
    for (let isFirst = true; isFirst || this.document.isBehind; isFirst = false) {
      const { document } = this;
      const live = [...this.attached.values()].filter(({ isOver }) => !isOver);
      if (live.length === 0) return;
      document.advance();
      for (const link of this.openLinks.splice(0)) this.publish(link);
      await Promise.all(live.map((one) => one.scan(document, withUnfinished && !document.isBehind && !this.isQueued)));
    }
  }

  private followCatalog(): void {
    for (const declaration of this.known) {
      if (this.declarations.includes(declaration)) continue;
      this.known.delete(declaration);
      this.remove(declaration.id);
    }
    for (const declaration of this.declarations.filter((one) => !this.known.has(one))) {
      this.known.add(declaration);
      if (!tooSlow.has(declaration)) this.add(declaration.pluginId, declaration, () => this.load(declaration));
    }
  }

  private async load({ pluginId, class: name }: ConsoleListenerDeclaration): Promise<PatternMatchListener> {
    if (name === undefined) return this.subject.byGroups(() => this.document);
    const listener = (await this.host.loadClass(pluginId, name)) as PatternMatchListener | null;
    if (typeof listener?.matchFound === 'function') return listener;
    throw new YonderError('plugin', `${quoted(name)} has no method "matchFound".`);
  }

  /** Its code has ended. New code goes on after the last match, and only with new output, as it may crash again. */
  private forget(pluginId: string): void {
    for (const [id, attachment] of this.attached) {
      if (attachment.pluginId !== pluginId) continue;
      this.remove(id);
      const declaration = this.declarations.find((one) => one === attachment.options.pattern);
      if (!declaration) continue;
      this.known.delete(declaration);
      this.resumed.set(declaration, attachment.progress);
    }
  }

  private add(pluginId: string, pattern: ConsolePattern, load: () => Promise<PatternMatchListener>): void {
    if (this.attached.has(pattern.id)) return;
    const describe = (error: unknown): string =>
      `The console listener ${quoted(pattern.id)} failed: ${messageOf(error)}`;
    const onError = (error: unknown): void => this.host.plugins.report(pluginId, describe(error));
    const onSlow = (error: unknown): void => {
      if (tooSlow.has(pattern)) return;
      tooSlow.add(pattern);
      onError(error);
      void this.host.ui.message(describe(error), 'warning');
    };
    const progress = this.resumed.get(pattern);
    const attachment = new Attachment({ pattern, load, onError, onSlow, progress, console: this.consoleFor(pluginId) });
    this.resumed.delete(pattern);
    this.attached.set(pattern.id, Object.assign(attachment, { pluginId }));
  }

  private remove(id: string): void {
    const attachment = this.attached.get(id);
    if (!attachment) return;
    this.attached.delete(id);
    attachment.isOver = true;
    void this.queue(() => attachment.disconnect());
  }

  private consoleFor(pluginId: string): OutputConsole {
    const { name, connection, folder } = this.subject;
    return {
      name,
      connection,
      folder,
      get: async (offset, length) => this.document.get(offset, length),
      addLink: async (link) => {
        if (typeof link?.path !== 'string' || link.path === '')
          throw new YonderError('invalid', 'A link needs "path".');
        if (this.document.get(link.offset, link.length).includes('\n'))
          throw new YonderError('invalid', 'A link must lie within one line.');
        this.publish(link);
      },
      addListener: async (pattern, listener) => {
        if (this.isClosed) return;
        this.add(pluginId, pattern, async () => listener);
        this.wake();
      },
      removeListener: async (id) => {
        if (this.attached.get(id)?.pluginId === pluginId) this.remove(id);
      },
    };
  }

  private publish(link: ConsoleLink): void {
    const line = this.document.lineAt(link.offset);
    const start = link.offset - line.offset;
    if (link.offset >= this.document.settled) this.openLinks.push(link);
    boardOf(this.host).link(line.text, {
      start,
      end: start + link.length,
      target: { kind: 'file', path: link.path, ...positionOf(link) },
    });
  }
}
