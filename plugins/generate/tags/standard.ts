import { STANDARD_PREFIXES, type TagLibrary } from '../template/model';
import { CONTROL_TAGS } from './control';
import { DEEP_TAGS } from './deep-iterate';
import type { TagDefinition } from './definition';
import { FORMAT_TAGS } from './format';
import { JAVA_TAGS } from './java';
import { MESSAGE_TAGS } from './messages';
import { MODEL_TAGS } from './model';
import { WORKSPACE_TAGS } from './workspace';

const TAGS: Record<string, Record<string, TagDefinition>> = {
  c: { ...CONTROL_TAGS, ...MODEL_TAGS, ...DEEP_TAGS },
  ws: WORKSPACE_TAGS,
  f: { ...FORMAT_TAGS, ...MESSAGE_TAGS },
  java: JAVA_TAGS,
};

export const STANDARD_LIBRARIES: ReadonlyMap<string, TagLibrary> = new Map(
  [...STANDARD_PREFIXES].map(([prefix, id]) => [
    id,
    { standardPrefix: prefix, tags: new Map(Object.entries(TAGS[prefix] ?? {})) },
  ]),
);
