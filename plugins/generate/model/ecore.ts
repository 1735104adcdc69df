// Metamodels. A class is read from the nodes of an .ecore file, which is itself a model of the classes below.
import { ModelNode, type NodeType } from './node';

export interface Feature {
  name: string;
  kind: 'attribute' | 'reference' | 'containment';
  isMany: boolean;
  isId: boolean;
  /** An EClass, EDataType or EEnum. */
  type?: ModelNode;
  defaultValue?: string;
  /** The feature of the other end. */
  opposite?: ModelNode;
}

export interface EClass extends NodeType {
  features: ReadonlyMap<string, Feature>;
}

export const ECORE_URI = 'http://www.eclipse.org/emf/2002/Ecore';

/** By `class<superclass`. A feature is `name:type`, with `>` for a reference, `=` for containment and `*` for many. */
const ECORE_CLASSES = {
  EObject: '',
  EModelElement: 'eAnnotations=EAnnotation*',
  'EAnnotation<EModelElement': 'source:EString details=EStringToStringMapEntry* contents=EObject* references>EObject*',
  EStringToStringMapEntry: 'key:EString value:EString',
  'ENamedElement<EModelElement': 'name:EString',
  'EPackage<ENamedElement': 'nsURI:EString nsPrefix:EString eClassifiers=EClassifier* eSubpackages=EPackage*',
  'EClassifier<ENamedElement': 'instanceClassName:EString instanceTypeName:EString eTypeParameters=ETypeParameter*',
  'EClass<EClassifier': `abstract:EBoolean interface:EBoolean eSuperTypes>EClass* eOperations=EOperation*
    eStructuralFeatures=EStructuralFeature* eGenericSuperTypes=EGenericType*`,
  'EDataType<EClassifier': 'serializable:EBoolean:true',
  'EEnum<EDataType': 'eLiterals=EEnumLiteral*',
  'EEnumLiteral<ENamedElement': 'value:EInt literal:EString',
  'ETypedElement<ENamedElement': `ordered:EBoolean:true unique:EBoolean:true lowerBound:EInt upperBound:EInt:1
    eType>EClassifier eGenericType=EGenericType`,
  'EStructuralFeature<ETypedElement': `changeable:EBoolean:true volatile:EBoolean transient:EBoolean
    defaultValueLiteral:EString unsettable:EBoolean derived:EBoolean`,
  'EAttribute<EStructuralFeature': 'iD:EBoolean',
  'EReference<EStructuralFeature':
    'containment:EBoolean resolveProxies:EBoolean:true eOpposite>EReference eKeys>EAttribute*',
  'EOperation<ETypedElement':
    'eTypeParameters=ETypeParameter* eParameters=EParameter* eExceptions>EClassifier* eGenericExceptions=EGenericType*',
  'EParameter<ETypedElement': '',
  'ETypeParameter<ENamedElement': 'eBounds=EGenericType*',
  EGenericType: `eClassifier>EClassifier eTypeParameter>ETypeParameter eTypeArguments=EGenericType*
    eUpperBound=EGenericType eLowerBound=EGenericType`,
};

function defaultOf(feature: ModelNode, type?: ModelNode): string | undefined {
  const [literal] = type?.step('eLiterals') ?? [];
  const name = type?.attribute('name') ?? '';
  const zero = /^E(Int|Long|Short|Byte)$/.test(name) ? '0' : /^E(Float|Double)$/.test(name) ? '0.0' : undefined;
  const given = feature.attribute('defaultValueLiteral') ?? literal?.attribute('literal') ?? literal?.attribute('name');
  return given ?? (name === 'EBoolean' ? 'false' : zero);
}

function typesIn(node: ModelNode, plain: string, generic: string): ModelNode[] {
  return [...node.step(plain), ...node.step(generic).flatMap((type) => type.step('eClassifier'))];
}

function readFeature(node: ModelNode): Feature {
  const [type] = typesIn(node, 'eType', 'eGenericType');
  const isReference = node.attribute('xsi:type')?.endsWith('EReference');
  const isMany = !['0', '1'].includes(node.attribute('upperBound') ?? '1');
  return {
    name: node.attribute('name') ?? '',
    kind: isReference ? (node.attribute('containment') === 'true' ? 'containment' : 'reference') : 'attribute',
    isMany,
    isId: node.attribute('iD') === 'true',
    type,
    defaultValue: isReference || isMany ? undefined : defaultOf(node, type),
    opposite: node.step('eOpposite')[0],
  };
}

const classes = new WeakMap<ModelNode, EClass>();

export function classOf(eClass: ModelNode): EClass {
  const known = classes.get(eClass);
  if (known) return known;
  const lineage = new Set([eClass]);
  for (const one of lineage) for (const above of typesIn(one, 'eSuperTypes', 'eGenericSuperTypes')) lineage.add(above);
  const features = [...lineage].reverse().flatMap((one) => one.step('eStructuralFeatures'));
  const namesOf = (nodes: ModelNode[]): string[] => nodes.map((node) => node.attribute('name') ?? '');
  const made: EClass = {
    eClass,
    names: namesOf([...lineage]),
    required: new Set(namesOf(features.filter((feature) => Number(feature.attribute('lowerBound')) > 0))),
    features: new Map(features.map(readFeature).map((feature) => [feature.name, feature])),
  };
  classes.set(eClass, made);
  return made;
}

export function classifierIn(ePackage: ModelNode, name: string): ModelNode | undefined {
  return ePackage.step('eClassifiers').find((classifier) => classifier.attribute('name') === name);
}

/** Ecore's own package, anew for each run, as a template may change it. A name that it lacks is a data type. */
export function makeEcore(): (name: string) => ModelNode {
  const ePackage = new ModelNode('root').addElement('EPackage');
  ePackage.setAttribute('name', 'ecore');
  ePackage.setAttribute('nsURI', ECORE_URI);
  const classifier = (name: string): ModelNode =>
    classifierIn(ePackage, name) ??
    (ePackage.addElement('eClassifiers').addAttribute('name', name).parent as ModelNode);
  for (const [heading, features] of Object.entries(ECORE_CLASSES)) {
    const [eClass, ...above] = heading.split('<').map(classifier) as [ModelNode];
    eClass.refer('eSuperTypes', above);
    for (const [, name = '', sign, type = '', star, literal] of features.matchAll(
      /(\w+)([:>=])(\w+)(\*)?(?::(\w+))?/g,
    )) {
      const feature = eClass.addElement('eStructuralFeatures');
      feature.addAttribute('name', name);
      feature.addAttribute('xsi:type', sign === ':' ? 'ecore:EAttribute' : 'ecore:EReference');
      feature.addAttribute('upperBound', star ? '-1' : '1');
      if (sign === '=') feature.addAttribute('containment', 'true');
      if (literal) feature.addAttribute('defaultValueLiteral', literal);
      feature.refer('eType', [classifier(type)]);
    }
  }
  return classifier;
}
