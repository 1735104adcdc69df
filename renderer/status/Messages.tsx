import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { printableLines } from '../../app/text/printable';
import { Icon } from '../widgets/Icon';
import { IconButton } from '../widgets/IconButton';
import { dismiss, undo, useStatus } from './store';

export function Messages(): ReactNode {
  const messages = useStatus((state) => state.messages);
  return (
    <section className="messages" aria-label="Messages" aria-live="polite">
      {messages.map(({ id, text, severity, undo: offer }, index) => (
        <div key={id} className={`message ${severity}`} role={severity === 'error' ? 'alert' : undefined}>
          <Icon name={severity === 'info' ? 'info' : 'warning'} />
          <p>{printableLines(text)}</p>
          {offer !== undefined && (
            <button type="button" onClick={() => undo(messages[index])}>
              Undo
            </button>
          )}
          <IconButton label="Dismiss" icon={X} onClick={() => dismiss(id)} />
        </div>
      ))}
    </section>
  );
}
