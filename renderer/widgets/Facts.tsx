import { Fragment, type ReactNode } from 'react';
import type { Fact } from '../../app/api/types/ui';
import { printable } from '../../app/text/printable';

export function Facts({ facts }: { facts: readonly Fact[] | undefined }): ReactNode {
  if (!facts?.length) return null;
  return (
    <dl className="facts">
      {facts.map(({ label, value }, index) => (
        <Fragment key={index}>
          <dt>{printable(label)}</dt>
          <dd>{printable(value)}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
