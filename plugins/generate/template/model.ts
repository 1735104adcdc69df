import type { Awaitable } from '../../../app/api';
import type { Origin } from '../errors';
import type { Embedded, Part } from './parts';

export interface AttributeDefinition {
  required: boolean;
  type: 'string' | 'boolean' | 'xpath';
  deprecated?: boolean;
}

export interface TagShape {
  attributes: ReadonlyMap<string, AttributeDefinition>;
  body: 'none' | 'optional' | 'needed';
  /** Whether a line that holds only this tag stays in the output. */
  keepsLine: boolean;
  deprecated?: boolean;
  /** `tag` is a `Tag`, of which the compiler knows nothing. */
  run(tag: object): Awaitable<unknown>;
}

export interface TagLibrary {
  tags: ReadonlyMap<string, TagShape>;
  standardPrefix?: string;
  deprecated?: boolean;
}

export const STANDARD_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['c', 'org.eclipse.jet.controlTags'],
  ['ws', 'org.eclipse.jet.workspaceTags'],
  ['f', 'org.eclipse.jet.formatTags'],
  ['java', 'org.eclipse.jet.javaTags'],
]);

export interface TagNode {
  kind: 'tag';
  /** With its prefix. */
  name: string;
  definition: TagShape;
  attributes: Map<string, Part[]>;
  /** `<t/>` has none. */
  body?: TemplateNode[];
  origin: Origin;
}

export type TemplateNode = string | TagNode | (Embedded & { kind: 'expression'; origin: Origin });
