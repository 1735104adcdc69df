import { posix } from 'node:path';
import { quote, refusal } from '../../shared/refusal';
import { decode, decodeLegacy } from '../encodings';
import { endsTheRun, type Origin, TagError } from '../errors';
import { Folder, type Located, pathInside } from '../folder';
import { LIMITS } from '../limits';
import { compile } from '../template/compile';
import type { TagLibrary, TemplateNode } from '../template/model';
import { type Descriptor, plainDescriptor, readDescriptor, START_TEMPLATE } from './descriptor';
import type { Log } from './log';

const NOUN = "the transformation's folder";

export interface Surroundings {
  libraries: ReadonlyMap<string, TagLibrary>;
  log: Log;
  signal: AbortSignal;
}

/** A folder of templates, each compiled on first use. */
export class Transformation {
  private readonly prefixes = new Map<string, string>();
  private readonly compiled = new Map<string, Promise<TemplateNode[]>>();
  private readonly others = new Map<string, Promise<Transformation>>();
  private base?: Transformation;

  private constructor(
    readonly folder: Folder,
    readonly descriptor: Descriptor,
    /** It is one template, whose own text is the result. */
    readonly isLone: boolean,
    private readonly surroundings: Surroundings,
  ) {
    const { libraries } = surroundings;
    const imports = descriptor.imports ?? [...libraries.keys()].reverse().map((id) => ({ id, isAutomatic: true }));
    for (const { id, prefix, isAutomatic, line } of imports as NonNullable<Descriptor['imports']>) {
      const bound = prefix ?? libraries.get(id)?.standardPrefix;
      if (libraries.has(id) && isAutomatic && bound) this.prefixes.set(bound, id);
      if (libraries.has(id)) continue;
      throw new TagError(`No plug-in gives the tag library ${quote(id)}.`, { ...folder.placeOf('plugin.xml'), line });
    }
  }

  /** `located` is a template, a transformation's folder, or its plugin.xml. */
  static async open(located: Located, surroundings: Surroundings): Promise<Transformation> {
    const { type, name } = await located.files.stat(located.path, { signal: surroundings.signal });
    const path = type === 'folder' ? located.path : posix.dirname(located.path);
    const folder = new Folder({ ...located, path }, NOUN, surroundings.signal);
    if (type === 'file' && name !== 'plugin.xml') {
      folder.trust(name);
      return new Transformation(folder, plainDescriptor(folder, name), true, surroundings);
    }
    const descriptor = await readDescriptor(folder);
    if (descriptor) return new Transformation(folder, descriptor, false, surroundings).withBases([]);
    const lacks = `it has neither ${START_TEMPLATE} nor a plugin.xml with a <transform>`;
    throw refusal('invalid', `${quote(path)} is not a transformation: ${lacks}.`);
  }

  /** Another transformation, in a folder beside this one. */
  other(id: string): Promise<Transformation> {
    const other = this.others.get(id) ?? this.findBeside(id).then((found) => found.withBases([]));
    this.others.set(id, other);
    return other;
  }

  /** The folder that has this file: its own, or that of a transformation that it overrides. */
  async folderWith(path: string): Promise<Folder> {
    return ((await this.ownerOf(path)) ?? this).folder;
  }

  /** `path` is from the transformation's folder, or else from the template that asks. */
  template(path: string, asker?: Origin, fromBase = false): Promise<TemplateNode[]> {
    const key = `${path}\0${asker?.path}\0${fromBase}`;
    const nodes = this.compiled.get(key) ?? this.findTemplate(path, asker, fromBase);
    this.compiled.set(key, nodes);
    return nodes;
  }

  private async findTemplate(path: string, asker: Origin | undefined, fromBase: boolean): Promise<TemplateNode[]> {
    const first = fromBase ? this.holding(asker)?.base : this;
    if (!first) throw new TagError('super="true" needs a transformation that overrides another.');
    const nearby = posix.join(posix.dirname(asker?.template ?? ''), path);
    for (const candidate of path.startsWith('../') ? [nearby] : [path, nearby]) {
      const owner = await first.ownerOf(candidate);
      if (owner) return owner.compile(owner.folder.normalize(candidate));
    }
    throw refusal('not-found', `There is no template ${quote(path)} in ${quote(first.folder.path)}.`);
  }

  private holding(origin?: Origin): Transformation | undefined {
    return pathInside(this.folder.path, origin?.path ?? '') === undefined ? this.base?.holding(origin) : this;
  }

  private async ownerOf(path: string): Promise<Transformation | undefined> {
    return (await this.folder.has(path)) ? this : this.base?.ownerOf(path);
  }

  private async compile(template: string): Promise<TemplateNode[]> {
    const { libraries, log } = this.surroundings;
    const file = this.folder.placeOf(template);
    const bytes = await this.folder.read(template, LIMITS.templateBytes);
    const text = await (/\.jet2$/i.test(template) ? decode(bytes, file.path) : decodeLegacy(bytes));
    const { embeds } = this.descriptor;
    const { nodes, problems } = compile(text, { file, template, embeds, libraries, prefixes: this.prefixes });
    for (const { severity, message, origin } of problems) log.add(severity, message, origin);
    const error = problems.find(({ severity }) => severity === 'error');
    if (error) throw new TagError(error.message, error.origin);
    return nodes;
  }

  private async withBases(overriding: string[]): Promise<Transformation> {
    const { id, overrides } = this.descriptor;
    if (overriding.includes(id)) throw refusal('invalid', `The transformation ${quote(id)} overrides itself.`);
    if (overrides) this.base = await (await this.findBeside(overrides)).withBases([...overriding, id]);
    return this;
  }

  private async findBeside(id: string): Promise<Transformation> {
    const { located, signal } = this.folder;
    const parent = posix.dirname(located.path);
    const folders = (await located.files.list(parent, { signal })).filter(({ type }) => type === 'folder');
    for (const { path } of folders.sort((a, b) => Number(b.name === id) - Number(a.name === id))) {
      const folder = new Folder({ ...located, path }, NOUN, signal);
      const descriptor = await readDescriptor(folder).catch((error: unknown) => {
        if (endsTheRun(error) || posix.basename(path) === id) throw error;
      });
      if (descriptor && descriptor.id === id) return new Transformation(folder, descriptor, false, this.surroundings);
    }
    throw refusal('not-found', `No folder in ${quote(parent)} holds the transformation ${quote(id)}.`);
  }
}
