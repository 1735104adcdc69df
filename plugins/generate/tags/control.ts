// The c: tags that steer a template.
import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import { ModelNode } from '../model/node';
import { Role, type Tag } from '../run/tag';
import { TextWriter, type Writer } from '../run/writers';
import { library } from '../xpath/library';
import { asBoolean, isNodes, operate, type Value } from '../xpath/values';
import { inlineTag, standardTag } from './definition';
import { replaceEach } from './replace';

export const ITERATE_SETS_CONTEXT = 'org.eclipse.jet.taglib.control.iterateSetsContext';

const CHOICE = new Role<{ out: Writer; value?: Value; isMade?: boolean }>();
const REGION = new Role<{ out: TextWriter; code?: { start: number; end: number; unmodifiedMarker?: string } }>();

async function get(tag: Tag): Promise<void> {
  const text = (await tag.xpath.resolveAsString(tag.text('select'))) ?? tag.optional('default');
  if (text === undefined)
    throw new TagError(`${quote(tag.text('select'))} selects nothing, and there is no "default".`);
  tag.out.write(text);
}

async function runIf(tag: Tag): Promise<void> {
  const value = await tag.value('test');
  if (!asBoolean(value)) return;
  await tag.restoring([tag.optional('var')], () => {
    tag.assign(value);
    return tag.body();
  });
}

async function choose(tag: Tag): Promise<void> {
  CHOICE.give(tag, { out: tag.out, value: tag.attributes.has('select') ? await tag.value() : undefined });
  await tag.bodyText();
}

async function branch(tag: Tag): Promise<void> {
  const choice = CHOICE.need(tag, 'c:choose');
  if (choice.isMade) return;
  if (tag.attributes.has('test')) {
    const test = await tag.value('test');
    if (!asBoolean(choice.value === undefined ? test : operate(library.EqualsOperation, choice.value, test))) return;
  }
  choice.isMade = true;
  await tag.body(choice.out);
}

/** Runs the body `count` times, with the variable that `attribute` names. */
function loop(
  tag: Tag,
  count: number,
  itemAt: (index: number) => Value,
  attribute: string,
  movesContext: boolean,
): Promise<void> {
  return tag.restoring([tag.optional(attribute)], async () => {
    for (let at = 0; at < count; at++) {
      const item = itemAt(at);
      if (at > 0) tag.out.write(tag.text('delimiter'));
      tag.assign(item, attribute);
      await (movesContext && isNodes(item) ? tag.bodyAt(item[0] as ModelNode, at + 1, count) : tag.body());
    }
  });
}

async function iterate(tag: Tag): Promise<void> {
  const value = await tag.value();
  const movesContext = tag.context.variables.get(ITERATE_SETS_CONTEXT) === true;
  if (isNodes(value)) return loop(tag, value.length, (at) => value.slice(at, at + 1), 'var', movesContext);
  if (typeof value === 'number' && !Number.isNaN(value))
    return loop(tag, Math.floor(value), (at) => at + 1, 'var', false);
  throw new TagError(`"select" must give nodes or a number, not ${typeof value === 'string' ? quote(value) : value}.`);
}

async function runWith(tag: Tag): Promise<void> {
  const [node] = await tag.nodes();
  if (!node) return;
  await tag.restoring([tag.optional('var')], () => {
    tag.assign([node]);
    return tag.bodyAt(node);
  });
}

function tokensOf(tag: Tag): string[] {
  const length = tag.count('tokenLength', 0, 1);
  const separators = new Set(tag.optional('delimitedBy') ?? (length > 0 ? '' : ' \t\n\r\f'));
  const tokens = [''];
  for (const character of tag.text('string')) {
    const isFull = length > 0 && (tokens.at(-1) ?? '').length >= length;
    if (isFull || separators.has(character)) tokens.push('');
    if (!separators.has(character)) tokens[tokens.length - 1] += character;
  }
  return tokens.filter((token) => token !== '');
}

function stringTokens(tag: Tag): Promise<void> {
  const tokens = tag.flag('reverse', false) ? tokensOf(tag).reverse() : tokensOf(tag);
  const itemAt = (at: number): Value => {
    const token = new ModelNode('element', 'token', tokens[at]);
    token.addAttribute('value', token.text);
    token.addAttribute('index', String(at));
    if (at === 0) token.addAttribute('first', 'true');
    if (at === tokens.length - 1) token.addAttribute('last', 'true');
    return [token];
  };
  return loop(tag, tokens.length, itemAt, 'name', false);
}

/** With `passVariables`, `work` sees only those and JET's own, and no change of a variable outlives it. */
async function withVariables(tag: Tag, work: () => Promise<void>): Promise<void> {
  const { variables } = tag.context;
  const [passed, restored] = [tag.names('passVariables'), tag.names('restoreNames')];
  if (passed && restored) throw new TagError('Give "passVariables" or "restoreNames", not both.');
  if (!passed) return tag.restoring(restored ?? [], work);
  const missing = passed.find((name) => !variables.has(name));
  if (missing) throw new TagError(`The variable $${missing} is not defined.`);
  const saved = [...variables];
  for (const [name] of saved)
    if (!passed.includes(name) && !name.startsWith('org.eclipse.jet.')) variables.delete(name);
  try {
    await work();
  } finally {
    variables.clear();
    for (const [name, value] of saved) variables.set(name, value);
  }
}

async function invokeTransform(tag: Tag): Promise<void> {
  const transformation = await tag.setting.transformation.other(tag.text('transformId').trim());
  const { descriptor } = transformation;
  const { variables, source, budget } = tag.context;
  await tag.restoring([ITERATE_SETS_CONTEXT], async () => {
    if (descriptor.imports) variables.delete(ITERATE_SETS_CONTEXT);
    else variables.set(ITERATE_SETS_CONTEXT, true);
    tag.xpath.pushXPathContextObject(source);
    const run = (): Promise<void> =>
      tag.include(descriptor.startTemplate, { transformation, parent: undefined, out: new TextWriter(budget) });
    await withVariables(tag, run).finally(() => tag.xpath.popXPathContextObject());
  });
}

async function userRegion(tag: Tag): Promise<void> {
  const region = REGION.give(tag, { out: new TextWriter(tag.context.budget) });
  await tag.body(region.out);
  const { text } = region.out;
  if (!region.code) throw new TagError('A user region needs a <c:initialCode>.');
  const [begin, end] = [text.slice(0, region.code.start), text.slice(region.code.end)];
  if (!begin.trim() || !end.trim())
    throw new TagError('A user region needs text before and after <c:initialCode>, as its markers.');
  tag.setting.sheet.regions.push({ begin, end, unmodifiedMarker: region.code.unmodifiedMarker, origin: tag.origin });
  tag.out.write(text);
}

async function initialCode(tag: Tag): Promise<void> {
  const region = REGION.need(tag, 'c:userRegion');
  if (region.code || tag.out !== region.out)
    throw new TagError('A user region takes one <c:initialCode>, outside any f: tag.');
  const { regions } = tag.setting.sheet;
  const [start, before] = [region.out.text.length, regions.length];
  await tag.body();
  // All of it is the user's, so a region inside it has nothing of its own to keep.
  regions.length = before;
  region.code = { start, end: region.out.text.length, unmodifiedMarker: tag.optional('unmodifiedMarker') };
}

async function log(tag: Tag): Promise<void> {
  const severity = tag.oneOf('severity', ['info', 'warning', 'error']);
  const message = (await tag.bodyText()).trim();
  if (severity === 'error') throw new TagError(message);
  tag.context.log.add(severity, message, tag.origin);
}

async function marker(tag: Tag): Promise<void> {
  const text = await tag.bodyText();
  const [firstLine = ''] = text.trim().split(/\r?\n/);
  tag.setting.sheet.markers.push({ text: firstLine, description: tag.optional('description') ?? firstLine });
  tag.out.write(text);
}

async function replaceStrings(tag: Tag): Promise<void> {
  const [olds, news] = [tag.text('replace').split(','), tag.text('with').split(',')];
  if (olds.length !== news.length) throw new TagError('"replace" and "with" must have the same number of items.');
  tag.out.write(replaceEach(await tag.bodyText(), olds, news));
}

export const CONTROL_TAGS = {
  get: inlineTag('select default?', 'none', get),
  setVariable: standardTag('var select', 'none', async (tag) => tag.assign(await tag.value())),
  if: standardTag('test var?', 'needed', runIf),
  choose: standardTag('select?', 'needed', choose),
  when: standardTag('test', 'optional', branch),
  otherwise: standardTag('', 'optional', branch),
  iterate: standardTag('select var? delimiter?', 'needed', iterate),
  with: standardTag('select var?', 'needed', runWith),
  include: standardTag('template passVariables? restoreNames? super?', 'none', (tag) =>
    withVariables(tag, () => tag.include(tag.text('template').trim(), {}, tag.flag('super', false))),
  ),
  invokeTransform: standardTag('transformId passVariables? restoreNames?', 'none', invokeTransform),
  log: standardTag('severity?', 'needed', log),
  marker: standardTag('description?', 'needed', marker),
  replaceStrings: inlineTag('replace with', 'optional', replaceStrings),
  stringTokens: standardTag('string name delimitedBy? delimiter? reverse? tokenLength?', 'needed', stringTokens),
  userRegion: standardTag('', 'needed', userRegion),
  initialCode: standardTag('unmodifiedMarker?', 'optional', initialCode),
};
