import { quote } from '../../shared/refusal';
import { type Origin, TagError } from '../errors';
import { lineEndingOf } from '../run/writers';
import { literalPattern } from '../tags/replace';

export interface UserRegion {
  begin: string;
  end: string;
  unmodifiedMarker?: string;
  origin: Origin;
}

/** Indentation and line endings do not count, as an editor or a formatter may have changed them. */
function patternOf(marker: string): RegExp {
  const words = literalPattern(marker.trim()).replace(/\s+/g, '\\s+');
  const after = marker.slice(marker.trimEnd().length);
  return new RegExp(words + (after.includes('\n') ? '(?=[ \\t]*(?:[\\r\\n]|$))' : after && '(?=\\s|$)'), 'g');
}

function search(text: string, pattern: RegExp, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

/** What lies between the markers. `end` is missing if only the first is there. */
function between(
  text: string,
  [begin, end]: [RegExp, RegExp],
  from: number,
): { start: number; end?: number } | undefined {
  if (!search(text, begin, from)) return undefined;
  return { start: begin.lastIndex, end: search(text, end, begin.lastIndex)?.index };
}

/** `fresh` with what the user has written between the markers of `old`. Regions with equal markers pair up in order. */
export function keepUserRegions(
  fresh: string,
  old: string,
  regions: UserRegion[],
  warn: (message: string, origin: Origin) => void,
): string {
  const lineEnding = lineEndingOf(fresh);
  let [merged, done, inFresh, inOld] = ['', 0, 0, 0];
  for (const { begin, end, unmodifiedMarker, origin } of regions) {
    const patterns: [RegExp, RegExp] = [patternOf(begin), patternOf(end)];
    const place = between(fresh, patterns, inFresh);
    if (place?.end === undefined) {
      throw new TagError(`A tag around this user region has changed its marker ${quote(begin.trim())}.`, origin);
    }
    inFresh = place.end;
    const kept = between(old, patterns, inOld) ?? between(old, patterns, 0);
    if (kept && kept.end === undefined)
      warn(`The old file lacks ${quote(end.trim())}, so this region starts anew.`, origin);
    if (kept?.end === undefined) continue;
    inOld = kept.end;
    const mine = old.slice(kept.start, kept.end);
    if (unmodifiedMarker && mine.includes(unmodifiedMarker)) continue;
    const lastIndent = /(?<=\n)[ \t]*$/;
    const indent = lastIndent.exec(fresh.slice(place.start, place.end))?.[0];
    const lines = fresh.includes('\n') ? mine.replace(/\r?\n/g, lineEnding) : mine;
    merged += fresh.slice(done, place.start) + (indent === undefined ? lines : lines.replace(lastIndent, indent));
    done = place.end;
  }
  return merged + fresh.slice(done);
}
