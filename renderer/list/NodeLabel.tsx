import type { ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import type { Appearance } from '../../app/tree/appearance';
import { Icon } from '../widgets/Icon';

export function NodeLabel({ label, detail, icon }: Pick<Appearance, 'label' | 'detail' | 'icon'>): ReactNode {
  return (
    <>
      <Icon name={icon} />
      <span className="label">{printable(label)}</span>
      {detail && <span className="detail">{printable(detail)}</span>}
    </>
  );
}
