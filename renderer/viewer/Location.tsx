import type { ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { useExplorer } from '../host/store';

export function useLocation({ connection, path }: Place): string {
  return printable(`${useExplorer().connection(connection)?.name ?? ''}:${path}`);
}

/** Tells apart the tabs of logs that have one name on several hosts. */
export function Location({ place }: { place: Place }): ReactNode {
  const text = useLocation(place);
  return (
    <span className="detail" title={text}>
      {text}
    </span>
  );
}
