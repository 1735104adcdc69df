import { useEffect, useState } from 'react';
import type { SearchScope } from '../../app/contract/search';
import { hasCode, messageOf } from '../../app/errors';
import type { SearchProblem } from '../../app/search/model';
import { call } from '../host/client';
import { Finder } from './finder';

export const MOST_NAMES = 500_000;
const REDRAW_MS = 120;

export interface Names {
  finder: Finder;
  state: 'listing' | 'done' | 'limited';
  problems: SearchProblem[];
  error?: string;
}

/** The last whole list. It answers at once while its scope is listed anew. */
let kept: { scope: string; finder: Finder } | undefined;

export function useNames(scope: SearchScope): Names {
  const [names, setNames] = useState<Names>(() => ({ finder: new Finder(), state: 'listing', problems: [] }));
  useEffect(() => {
    const key = JSON.stringify(scope);
    const controller = new AbortController();
    const finder = new Finder();
    const meanwhile = kept?.scope === key ? kept.finder : finder;
    let problems: SearchProblem[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    const show = (): void => {
      timer = undefined;
      setNames({ finder: meanwhile, state: 'listing', problems });
    };
    const end = (state: Names['state'], error?: string): void => {
      clearTimeout(timer);
      kept = { scope: key, finder };
      setNames({ finder, state, problems, error });
    };
    show();
    call(
      'listFiles',
      { scope },
      {
        signal: controller.signal,
        onPart(part) {
          finder.add(part.connection, part.paths.slice(0, MOST_NAMES + 1 - finder.size));
          problems = problems.concat(part.problems);
          timer ??= setTimeout(show, REDRAW_MS);
          if (finder.size <= MOST_NAMES) return;
          controller.abort();
          end('limited');
        },
      },
    ).then(
      () => end('done'),
      (error: unknown) =>
        controller.signal.aborted || end('done', hasCode(error, 'cancelled') ? undefined : messageOf(error)),
    );
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [scope]);
  return names;
}
