import type { Importer } from '../source/imports';
import { type Access, joinWords } from '../wizards/plan';

export const RETENTIONS = ['CLASS', 'RUNTIME', 'SOURCE'];
export const TARGETS_SINCE_8 = ['TYPE_PARAMETER', 'TYPE_USE'];
/** In the order in which they are written. */
export const TARGETS = [
  ...['TYPE', 'FIELD', 'METHOD', 'PARAMETER', 'CONSTRUCTOR', 'LOCAL_VARIABLE', 'ANNOTATION_TYPE', 'PACKAGE'],
  ...TARGETS_SINCE_8,
];

export interface Annotation {
  name: string;
  access: Access;
  isStatic?: boolean;
  documented?: boolean;
  inherited?: boolean;
  retention?: string;
  targets?: string[];
  comments?: boolean;
}

const PACKAGE = 'java.lang.annotation';

export function annotationSource(annotation: Annotation, importer: Importer): string {
  const { name, access, isStatic, documented, inherited, retention, comments } = annotation;
  const mark = (type: string): string => `@${importer.type(PACKAGE, type)}`;
  const targets = TARGETS.filter((target) => annotation.targets?.includes(target)).map((target) =>
    importer.constant(PACKAGE, 'ElementType', target),
  );
  const lines = [
    comments && '/**\n *\n */',
    documented && mark('Documented'),
    inherited && mark('Inherited'),
    retention && `${mark('Retention')}(${importer.constant(PACKAGE, 'RetentionPolicy', retention)})`,
    targets.length > 0 && `${mark('Target')}(${targets.length > 1 ? `{ ${targets.join(', ')} }` : targets[0]})`,
    `${joinWords(access, isStatic && 'static', '@interface', name)} {\n\n}`,
  ];
  return lines.filter(Boolean).join('\n');
}
