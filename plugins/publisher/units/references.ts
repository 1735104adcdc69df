import { type Element, element } from '../formats/xml';

/** Escapes what Java's URI would refuse. The % of a `%key` is no escape. */
export function toUri(text: string): string {
  return encodeURI(text.replace(/\p{Cs}/gu, '')).replace(/(?<!^)%25(?=[\da-f]{2})/gi, '%');
}

/** The entries that point Eclipse to another site: one for its units, and one for its artifacts. */
export function references(location: string, isEnabled: boolean): Element[] {
  const uri = toUri(location.trim());
  if (!/^[a-z][a-z\d+.-]*:\/+[^/]/i.test(uri)) return [];
  return ['0', '1'].map((type) => element('repository', { uri, url: uri, type, options: isEnabled ? '1' : '0' }));
}
