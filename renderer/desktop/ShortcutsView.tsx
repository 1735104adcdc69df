import { type ReactNode, useState } from 'react';
import { displayAccelerator } from '../../app/menus/accelerators';
import { foldCase } from '../../app/patterns/generic-name';
import { printable } from '../../app/text/printable';
import { CORE_PLUGIN_ID } from '../../app/tree/filter-actions';
import { isMac, useExplorer } from '../host/store';
import type { Binding } from '../menu/bindings';
import { showHelp } from '../views/tabs';
import { shortcutSections } from './shortcuts';

const keysOf = ({ keys }: Binding): string[] => keys.map((accelerator) => displayAccelerator(accelerator, isMac));

export default function ShortcutsView(): ReactNode {
  const [query, setQuery] = useState('');
  const fits = (binding: Binding): boolean =>
    [binding.label, ...keysOf(binding)].some((text) => foldCase(text).includes(foldCase(query.trim())));
  const sections = shortcutSections(useExplorer())
    .map(({ title, bindings }) => ({ title, bindings: bindings.filter(fits) }))
    .filter(({ bindings }) => bindings.length > 0);
  return (
    <article className="page" tabIndex={0}>
      <header>
        <div>
          <h2>Keyboard Shortcuts</h2>
        </div>
        <div className="buttons">
          <input
            aria-label="Find a shortcut"
            placeholder="A name or a key"
            value={query}
            onChange={({ target }) => setQuery(target.value)}
          />
          <button type="button" onClick={() => showHelp(CORE_PLUGIN_ID, 'keys')}>
            Lists and Menus
          </button>
        </div>
      </header>
      {sections.length === 0 && <p className="empty">No shortcut has that name or key.</p>}
      <div className="shortcuts">
        {sections.map(({ title, bindings }) => (
          <table key={title}>
            <caption>{title}</caption>
            <tbody>
              {bindings.map((binding) => (
                <tr key={binding.label + binding.keys}>
                  <th scope="row">{printable(binding.label)}</th>
                  <td>
                    {keysOf(binding).map((keys) => (
                      <kbd key={keys}>{keys}</kbd>
                    ))}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        ))}
      </div>
    </article>
  );
}
