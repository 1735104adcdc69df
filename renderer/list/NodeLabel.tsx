import type { MouseEvent, ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import type { Appearance } from '../../app/tree/appearance';
import { Icon } from '../widgets/Icon';

function titleIfCut({ currentTarget: text }: MouseEvent<HTMLElement>): void {
  text.title = text.scrollWidth > text.clientWidth ? text.textContent : '';
}

const TITLED = { onMouseEnter: titleIfCut };

export function NodeLabel({ label, detail, icon }: Pick<Appearance, 'label' | 'detail' | 'icon'>): ReactNode {
  return (
    <>
      <Icon name={icon} />
      <span className="label" {...TITLED}>
        {printable(label)}
      </span>
      {detail && (
        <span className="detail" {...TITLED}>
          {printable(detail)}
        </span>
      )}
    </>
  );
}
