import { MANIFEST } from '../definition';
import { EXPRESSION_SCHEMA } from '../expression';

/** The text of `resources/plugin.schema.json`. */
export function generateSchema(): string {
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Yonder plug-in manifest',
    ...MANIFEST.schema,
    definitions: { expression: EXPRESSION_SCHEMA },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
