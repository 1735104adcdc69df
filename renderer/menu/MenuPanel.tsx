import { ChevronRight } from 'lucide-react';
import { Fragment, type ReactNode, useLayoutEffect, useRef } from 'react';
import { displayAccelerator } from '../../app/menus/accelerators';
import type { MenuItem } from '../../app/menus/model';
import { isMac } from '../host/store';
import { Icon } from '../widgets/Icon';
import { useSettlingStyle } from './store';

const MARGIN = 4;
/** It stays in sight, as it shows the tooltips. */
const STATUS_BAR_HEIGHT = 26;

interface Props {
  level: number;
  label: string;
  items: MenuItem[];
  active: number;
  hasFocus: boolean;
  /** Whether the active item's submenu shows. */
  isOpen: boolean;
  /** A point for the first panel. A submenu goes beside its item. */
  point?: { x: number; y: number };
  onHover(index: number): void;
  onChoose(index: number): void;
}

function Label({ item: { label, mnemonic } }: { item: MenuItem }): ReactNode {
  if (mnemonic === undefined) return <span className="label">{label}</span>;
  return (
    <span className="label">
      {label.slice(0, mnemonic)}
      <u>{label[mnemonic]}</u>
      {label.slice(mnemonic + 1)}
    </span>
  );
}

function place(panel: HTMLElement, point: Props['point']): void {
  const parent = panel.previousElementSibling?.querySelector('[data-active]')?.getBoundingClientRect();
  const anchor = point ? new DOMRect(point.x, point.y) : parent && new DOMRect(parent.x, parent.y - 5, parent.width);
  if (!anchor) return;
  const fitsRight = anchor.right + panel.offsetWidth <= innerWidth - MARGIN;
  panel.style.left = `${Math.max(MARGIN, fitsRight ? anchor.right : anchor.left - panel.offsetWidth)}px`;
  panel.style.top = `${Math.max(MARGIN, Math.min(anchor.top, innerHeight - STATUS_BAR_HEIGHT - MARGIN - panel.offsetHeight))}px`;
}

// The popup takes the keys for all its panels.
export function MenuPanel({
  level,
  label,
  items,
  active,
  hasFocus,
  isOpen,
  point,
  onHover,
  onChoose,
}: Props): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const style = useSettlingStyle();
  const itemId = (index: number): string => `menu-${level}-${index}`;
  useLayoutEffect(() => {
    if (!ref.current) return;
    place(ref.current, point);
    ref.current.querySelector('[data-active]')?.scrollIntoView({ block: 'nearest' });
    if (hasFocus) ref.current.focus();
  });
  return (
    <div
      ref={ref}
      className="menu"
      style={style}
      role="menu"
      aria-label={label}
      tabIndex={0}
      aria-activedescendant={active < 0 ? undefined : itemId(active)}
    >
      {items.map((item, index) => {
        const action = 'items' in item ? undefined : item;
        const itemProps = {
          id: itemId(index),
          role: action?.checked === undefined ? 'menuitem' : 'menuitemcheckbox',
          'aria-label': item.label,
          'aria-checked': action?.checked,
          'aria-disabled': !item.enabled || undefined,
          'aria-haspopup': !action || undefined,
          'aria-expanded': action ? undefined : isOpen && index === active,
          onMouseMove: () => onHover(index),
          onClick: () => onChoose(index),
        };
        return (
          <Fragment key={action?.key ?? item.id}>
            {item.separatorBefore && <hr />}
            <div {...itemProps} className="menu-item" data-active={index === active || undefined}>
              <Icon name={action?.checked ? 'check' : item.icon} />
              <Label item={item} />
              {action ? (
                action.accelerator && <kbd>{displayAccelerator(action.accelerator, isMac)}</kbd>
              ) : (
                <ChevronRight aria-hidden />
              )}
            </div>
          </Fragment>
        );
      })}
    </div>
  );
}
