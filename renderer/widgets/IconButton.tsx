import type { LucideIcon } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';

interface Props {
  label: string;
  icon: LucideIcon;
  disabled?: boolean;
  pressed?: boolean;
  onClick(event: MouseEvent<HTMLButtonElement>): void;
}

export function IconButton({ label, icon: Shape, disabled, pressed, onClick }: Props): ReactNode {
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Shape aria-hidden />
    </button>
  );
}
