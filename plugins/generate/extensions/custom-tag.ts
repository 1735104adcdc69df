// Runs the five kinds of tag that other plug-ins give.
import type {
  ConditionalTag,
  CustomTag,
  EmptyTag,
  ExtensionEntry,
  FunctionTag,
  IteratingTag,
  TagInfo,
  TagStep,
} from '../../../app/api';
import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import { LIMITS, pastLimit } from '../limits';
import { Role, type Tag } from '../run/tag';
import type { TagDefinition } from '../tags/definition';
import type { TagDeclaration } from './declarations';
import type { Exchange } from './exchange';
import { contextFor } from './template-context';

type AnyTag = Partial<EmptyTag & FunctionTag & ConditionalTag & IteratingTag>;

const CUSTOM = new Role<CustomTag>();

const MAIN_METHODS = {
  emptyTag: 'doAction',
  functionTag: 'doFunction',
  containerTag: undefined,
  conditionalTag: 'doEvalCondition',
  iteratingTag: 'doEvalLoopCondition',
} as const;

function infoOf(tag: Tag, { attributes }: TagDeclaration): TagInfo {
  const { template, line = 1, column = 1 } = tag.origin;
  const given = [...tag.attributes].map(([name, text]) => [
    name,
    attributes.get(name)?.type === 'boolean' ? tag.flag(name, false) : text,
  ]);
  return { name: tag.node.name, attributes: Object.fromEntries(given), template, line, column };
}

async function run(tag: Tag, custom: AnyTag, declaration: TagDeclaration, exchange: Exchange): Promise<void> {
  const { kind, takesBody } = declaration;
  const out = { write: async (text: string) => tag.out.write(String(text)) };
  const args: Parameters<TagStep> = [infoOf(tag, declaration), contextFor(tag, exchange), out];
  const [info, context] = args;
  await custom.setParent?.(CUSTOM.around(tag));
  await custom.setContext?.(context);
  await custom.setTagInfo?.(info);
  await custom.setOut?.(out);
  CUSTOM.give(tag, custom);
  const pass = async (): Promise<void> => {
    await custom.doBeforeBody?.(...args);
    if (takesBody) {
      const body = await tag.bodyText();
      await custom.setBodyContent?.(body);
    } else await tag.body();
    await custom.doAfterBody?.(...args);
  };
  if (kind === 'emptyTag') await custom.doAction?.(...args);
  else if (kind === 'functionTag') {
    if (tag.node.body) tag.out.write(String((await custom.doFunction?.(info, context, await tag.bodyText())) ?? ''));
  } else if (kind === 'iteratingTag') {
    await custom.doInitializeLoop?.(...args);
    for (let passes = 1; await custom.doEvalLoopCondition?.(...args); passes++) {
      if (passes > LIMITS.customPasses)
        throw pastLimit(`<${info.name}> repeats more than`, LIMITS.customPasses, 'times');
      await pass();
    }
  } else if (kind === 'containerTag' || (await custom.doEvalCondition?.(...args))) await pass();
}

export function customTag(declaration: TagDeclaration, entry: ExtensionEntry, exchange: Exchange): TagDefinition {
  const { kind, className } = declaration;
  return {
    ...declaration,
    async run(tag) {
      const custom: AnyTag = Object(await entry.create(className));
      const method = MAIN_METHODS[kind];
      if (method && typeof custom[method] !== 'function') {
        throw new TagError(`${quote(className)} of the plug-in ${quote(entry.pluginId)} has no method ${method}.`);
      }
      await run(tag, custom, declaration, exchange);
    },
  };
}
