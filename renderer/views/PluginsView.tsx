import { type ReactNode, useCallback, useState } from 'react';
import type { PluginInfo } from '../../app/manifest/catalog';
import { counted, printable } from '../../app/text/printable';
import { call } from '../host/client';
import { useExplorer } from '../host/store';
import { useAnswer } from '../host/useAnswer';
import { NoteLine } from '../listings/NoteLine';
import { AvailablePlugins } from './AvailablePlugins';
import { CallButton, Page } from './Page';

const STATES: Record<PluginInfo['state'], string> = {
  disabled: 'Disabled',
  installed: 'Ready',
  activated: 'Running',
  failed: 'Failed',
};
const ORIGINS: Record<PluginInfo['origin'], string> = { builtin: 'Built in', bundled: 'Bundled', user: '' };
const OPEN_UP_TO = 5;

interface CardProps {
  plugin: PluginInfo;
  /** Its folder is the user's own. */
  isAdded: boolean;
  /** Its folder is a copy that Yonder made. */
  isInstalled: boolean;
}

function PluginCard({ plugin, isAdded, isInstalled }: CardProps): ReactNode {
  const { id, name, version, vendor, description, origin, folder = '', state, counts, problems } = plugin;
  const about = [
    id,
    version,
    vendor,
    counts.actions > 0 && counted(counts.actions, 'action'),
    ORIGINS[origin] || folder,
  ];
  return (
    <section className="card" aria-label={name}>
      <header>
        <h3>{printable(name)}</h3>
        <span className={`badge ${state}`}>{STATES[state]}</span>
        {origin !== 'builtin' && (
          <div className="buttons">
            {state !== 'disabled' && (
              <CallButton label="Reload" name="changePlugin" args={{ plugin: id, change: 'reload' }} />
            )}
            <CallButton
              label={state === 'disabled' ? 'Enable' : 'Disable'}
              name="changePlugin"
              args={{ plugin: id, change: state === 'disabled' ? 'enable' : 'disable' }}
            />
            {isAdded && <CallButton label="Remove" name="changePlugin" args={{ plugin: id, change: 'remove' }} />}
            {isInstalled && <CallButton label="Remove…" name="uninstallPlugin" args={{ plugin: id }} />}
          </div>
        )}
      </header>
      {description && <p>{printable(description)}</p>}
      <small>{printable(about.filter(Boolean).join(' · '))}</small>
      {problems.length > 0 && (
        <details open={problems.length <= OPEN_UP_TO}>
          <summary>{counted(problems.length, 'problem')}</summary>
          {problems.map(({ file, line, severity, message }, index) => (
            <NoteLine
              key={index}
              note={{
                tone: severity,
                text: `${file.startsWith(folder) ? file.slice(folder.length + 1) : file}:${line}: ${message}`,
              }}
            />
          ))}
        </details>
      )}
    </section>
  );
}

export function PluginsView(): ReactNode {
  const { catalog, workspace } = useExplorer().state;
  const [side, setSide] = useState<'Installed' | 'Available'>('Installed');
  const installed = catalog.plugins.map(({ id, version }) => `${id}@${version}`).join();
  const ask = useCallback((signal: AbortSignal) => call('installedPluginFolders', {}, { signal }), [installed]);
  const { value: copies = [] } = useAnswer(ask);
  const tools = (
    <>
      <CallButton label="Reload All" name="reloadPlugins" args={{}} />
      <CallButton label="Install from File…" name="installPluginFile" args={{}} />
      <CallButton label="Add Folder…" name="addPlugin" args={{}} className="primary" />
    </>
  );
  return (
    <Page
      title="Plug-ins"
      lead="They add actions, property pages and subsystems. To write your own, run “yonder plugin new” and add its folder."
      tools={tools}
    >
      <div className="sides">
        {(['Installed', 'Available'] as const).map((name) => (
          <button key={name} type="button" aria-pressed={side === name} onClick={() => setSide(name)}>
            {name}
          </button>
        ))}
      </div>
      {side === 'Available' && <AvailablePlugins installed={installed} />}
      {side === 'Installed' &&
        [...catalog.plugins]
          .reverse()
          .map((plugin) => (
            <PluginCard
              key={plugin.folder ?? plugin.id}
              plugin={plugin}
              isAdded={workspace.preferences.pluginFolders.includes(plugin.folder ?? '')}
              isInstalled={copies.includes(plugin.folder ?? '')}
            />
          ))}
    </Page>
  );
}
