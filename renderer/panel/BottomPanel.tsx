import { ChevronDown, Maximize2, Minimize2 } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, Suspense } from 'react';
import { FEATURES } from '../features';
import { Guard } from '../widgets/Guard';
import { IconButton } from '../widgets/IconButton';
import { hidePanel, showPanel, usePanel } from './store';

const VIEWS = FEATURES.flatMap(({ panel }) => panel ?? []);

function onTabKey(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
  event.preventDefault();
  const current = VIEWS.findIndex(({ id }) => id === usePanel.getState().shown);
  const next = (current + (event.key === 'ArrowLeft' ? VIEWS.length - 1 : 1)) % VIEWS.length;
  const tab = event.currentTarget.querySelectorAll('button')[next];
  tab?.focus();
  tab?.click();
}

export function BottomPanel(): ReactNode {
  const { shown, isMaximized } = usePanel();
  const current = VIEWS.find(({ id }) => id === shown);
  return (
    <section className="pane panel" aria-label={current?.title}>
      <header className="pane-header">
        <div className="panel-tabs" role="tablist" aria-label="Panel" onKeyDown={onTabKey}>
          {VIEWS.map(({ id, title, badge }) => (
            <button
              key={id}
              type="button"
              role="tab"
              aria-selected={id === shown}
              tabIndex={id === shown ? 0 : -1}
              onClick={() => showPanel(id)}
            >
              {title}
              {badge}
            </button>
          ))}
        </div>
        <IconButton
          label={isMaximized ? 'Restore Panel' : 'Maximize Panel'}
          icon={isMaximized ? Minimize2 : Maximize2}
          onClick={() => usePanel.setState({ isMaximized: !isMaximized })}
        />
        <IconButton label="Hide Panel" icon={ChevronDown} onClick={hidePanel} />
      </header>
      <Guard key={shown}>
        <Suspense>{current?.view}</Suspense>
      </Guard>
    </section>
  );
}
