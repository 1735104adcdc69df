// java:merge, by JMerge's usual rule: what has `@generated` in its Javadoc is the template's, and the rest the user's.
import { type Place, TagError } from '../errors';
import { parseJava } from '../model/java';
import type { ModelNode } from '../model/node';
import { lineEndingOf } from '../run/writers';

type Edit = [from: number, to: number, text: string];

const startOf = (node: ModelNode): number => Number(node.attribute('offset'));
const endOf = (node: ModelNode): number => startOf(node) + node.text.length;

function bodyOf(node: ModelNode): number | undefined {
  const offset = node.attribute('bodyOffset');
  return offset === undefined ? undefined : Number(offset);
}

function isGenerated(member: ModelNode): boolean {
  const tags = member.step('javadoc').flatMap((javadoc) => javadoc.step('tags'));
  return tags.some((tag) => tag.attribute('tagName') === '@generated' && !/^not\b/i.test(tag.text));
}

/** By what tells a member from its siblings. */
function keyed(members: readonly ModelNode[]): Map<string, ModelNode> {
  const byKey = new Map<string, ModelNode>();
  for (const member of members) {
    const names = [member, ...member.step('fragments')].flatMap((one) => one.step('name'));
    const types = member.step('parameters').flatMap((parameter) => parameter.step('type'));
    const kind = bodyOf(member) === undefined ? member.attribute('nodeType') : 'type';
    let key = `${kind} ${names.map(({ text }) => text)} ${types.map(({ text }) => text.replace(/\s|<.*>|[\w$]+\./gs, ''))}`;
    while (byKey.has(key)) key += '+';
    byKey.set(key, member);
  }
  return byKey;
}

class Merger {
  readonly edits: Edit[] = [];

  constructor(
    private readonly fresh: string,
    private readonly old: string,
  ) {}

  /** `start` is where a new first member goes. */
  members(freshMembers: readonly ModelNode[], oldMembers: readonly ModelNode[], start: number): void {
    const [freshByKey, oldByKey] = [keyed(freshMembers), keyed(oldMembers)];
    for (const [key, member] of oldByKey) {
      if (!freshByKey.has(key) && isGenerated(member) && !this.holdsUsersWork(member)) {
        this.edits.push([blanksBefore(this.old, startOf(member)), endOf(member), '']);
      }
    }
    let at = start;
    for (const [key, member] of freshByKey) {
      const former = oldByKey.get(key);
      if (former) this.member(member, former);
      else this.edits.push([at, at, this.fresh.slice(blanksBefore(this.fresh, startOf(member)), endOf(member))]);
      if (former) at = endOfLine(this.old, endOf(former));
    }
  }

  imports(freshUnit: ModelNode, oldUnit: ModelNode): void {
    const bare = ({ text }: ModelNode): string => text.replace(/\s/g, '');
    const known = new Set(oldUnit.step('imports').map(bare));
    const lines = freshUnit.step('imports').flatMap((one) => (known.has(bare(one)) ? [] : one.text));
    const last = oldUnit.step('imports').at(-1) ?? oldUnit.step('package')[0];
    const at = last ? endOfLine(this.old, endOf(last)) : 0;
    const gap = last?.name === 'package' ? '\n\n' : '\n';
    if (lines.length > 0) this.edits.push([at, at, last ? gap + lines.join('\n') : `${lines.join('\n')}\n\n`]);
  }

  private holdsUsersWork(type: ModelNode): boolean {
    return type.step('bodyDeclarations').some((member) => !isGenerated(member) || this.holdsUsersWork(member));
  }

  private member(member: ModelNode, former: ModelNode): void {
    const [body, formerBody] = [bodyOf(member), bodyOf(former)];
    if (body === undefined || formerBody === undefined) {
      if (isGenerated(former)) this.edits.push([startOf(former), endOf(former), member.text]);
      return;
    }
    const [members, formerMembers] = [member.step('bodyDeclarations'), former.step('bodyDeclarations')];
    let head = isGenerated(former)
      ? this.fresh.slice(startOf(member), body)
      : this.old.slice(startOf(former), formerBody);
    // An enum's members follow a semicolon.
    if (member.attribute('nodeType') === 'EnumDeclaration' && members.length + formerMembers.length > 0) {
      head = head.trimEnd().replace(/;?$/, ';');
    }
    this.edits.push([startOf(former), formerBody, head]);
    this.members(members, formerMembers, formerBody);
  }
}

function blanksBefore(text: string, offset: number): number {
  let start = offset;
  while (/\s/.test(text.charAt(start - 1))) start--;
  return start;
}

/** Past a comment that ends the line. */
function endOfLine(text: string, offset: number): number {
  const comment = /[ \t]*\/\/[^\r\n]*/y;
  comment.lastIndex = offset;
  return comment.test(text) ? comment.lastIndex : offset;
}

function unitOf(text: string, file?: Place): ModelNode {
  try {
    return parseJava(text, file).children[0] as ModelNode;
  } catch (error) {
    if (!(error instanceof TagError)) throw error;
    throw new TagError(
      `<java:merge> can't read ${file ? 'this file' : "the template's output"}. ${error.message}`,
      error.place,
    );
  }
}

export function mergeJava(fresh: string, old: string, file: Place): string {
  const [freshUnit, oldUnit] = [unitOf(fresh), unitOf(old, file)];
  if (oldUnit.step('types').length === 0) return fresh;
  const merger = new Merger(fresh, old);
  merger.imports(freshUnit, oldUnit);
  merger.members(freshUnit.step('types'), oldUnit.step('types'), blanksBefore(old, old.length));
  let [merged, done] = ['', 0];
  for (const [from, to, text] of merger.edits.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    merged += old.slice(done, from) + text.replace(/\r?\n/g, lineEndingOf(old));
    done = Math.max(done, to);
  }
  return merged + old.slice(done);
}
