import { quoted } from '../text/printable';
import { parseXml, type XmlElement } from './parse-xml';
import { ownPoint, POINT_ELEMENTS } from './points';
import { type ManifestReading, readManifest } from './read-manifest';
import type { Reading, Surroundings } from './reading';
import { didYouMean } from './suggest';
import { type Member, Refusal, type Tree } from './tree';

function scalar(key: string, line: number, value: string): Member {
  return { key, line, node: { kind: 'scalar', line, value } };
}

function attributesOf({ attributes }: XmlElement): Member[] {
  return attributes.map(({ name, line, value }) => scalar(name, line, value));
}

/** Attributes and child elements alike become keys. An element that holds only text is that text. */
function toMember(element: XmlElement): Member {
  const { name, line, children, text } = element;
  const members = [...attributesOf(element), ...children.map(toMember)];
  if (members.length === 0 && text.trim() !== '') return scalar(name, line, text.trim());
  return { key: name, line, node: { kind: 'object', line, members } };
}

/** An entry for another plug-in's point, whose shape only that plug-in knows. */
function toData(element: XmlElement, reading: Reading): Tree {
  const { name, line, children, text } = element;
  const translated = (value: string): string =>
    reading.surroundings.strings?.get(/^%(.+)/.exec(value)?.[1] ?? '') ?? value;
  const members: Member[] = [
    ...(text.trim() === '' ? [] : [scalar('text', line, text.trim())]),
    ...element.attributes.map((attribute) => scalar(attribute.name, attribute.line, translated(attribute.value))),
    scalar('element', line, name),
    { key: 'children', line, node: { kind: 'array', line, items: children.map((child) => toData(child, reading)) } },
  ];
  return { kind: 'object', line, members };
}

function readExtension({ attributes, children, line }: XmlElement, reading: Reading): Member[] {
  const point = attributes.find(({ name }) => name.toLowerCase() === 'point')?.value.trim();
  if (!point) {
    reading.report('error', line, 'This extension needs "point". It is left out.');
    return [];
  }
  const own = ownPoint(point);
  if (!own) {
    const node: Tree = { kind: 'array', line, items: children.map((child) => toData(child, reading)) };
    return [{ key: 'extensions', line, node: { kind: 'object', line, members: [{ key: point, line, node }] } }];
  }
  const known = POINT_ELEMENTS[own];
  return children.flatMap((child) => {
    if (known.some((name) => name.toLowerCase() === child.name.toLowerCase())) return { ...toMember(child), key: own };
    const hint = didYouMean(child.name, known) || ` Use ${quoted(known[0] ?? '')}.`;
    reading.warn(child.line, `${quoted(child.name)} is not known under ${quoted(point)}, and is ignored.${hint}`);
    return [];
  });
}

function parsePluginXml(text: string, reading: Reading): Tree {
  const root = parseXml(text);
  if (!/^(plugin|fragment)$/i.test(root.name)) {
    throw new Refusal(root.line, `The outermost element must be "plugin", not ${quoted(root.name)}.`);
  }
  const children = root.children.flatMap((child) =>
    child.name.toLowerCase() === 'extension' ? readExtension(child, reading) : toMember(child),
  );
  return { kind: 'object', line: root.line, members: [...attributesOf(root), ...children] };
}

/** Reads `plugin.xml`. Load this module with `await import`, as only such plug-ins need an XML parser. */
export function readXmlManifest(text: string, fileName: string, surroundings: Surroundings = {}): ManifestReading {
  return readManifest(text, fileName, surroundings, parsePluginXml);
}
