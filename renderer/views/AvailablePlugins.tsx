import { type ReactNode, useCallback, useState } from 'react';
import type { PluginOffer } from '../../app/contract/plugin-repositories';
import { compareNames } from '../../app/text/natural-order';
import { counted, printable } from '../../app/text/printable';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';
import { NoteLine } from '../listings/NoteLine';
import { attempt } from '../status/store';
import { request } from './Page';

const NO_CATEGORY = 'Other';
const MOST_SHOWN = 200;

const categoriesOf = ({ categories }: PluginOffer): string[] => (categories.length > 0 ? categories : [NO_CATEGORY]);

function OfferCard({ offer }: { offer: PluginOffer }): ReactNode {
  const { id, name, version, vendor, description, repository, installed, state, apiVersion } = offer;
  const verb = state === 'update' ? 'Update' : 'Install';
  const canInstall = state === 'available' || state === 'update';
  const install = (): void => request(verb, 'installPlugin', { repository, plugin: id, version });
  return (
    <section className="card" aria-label={printable(name)}>
      <header>
        <h4>{printable(name)}</h4>
        {installed !== undefined && <span className="badge activated">{printable(installed)} installed</span>}
        {state === 'incompatible' && <span className="badge failed">Needs API {printable(apiVersion)}</span>}
        <div className="buttons">
          <button type="button" disabled={!canInstall} onClick={install}>
            {verb}…
          </button>
        </div>
      </header>
      {description && <p>{printable(description)}</p>}
      <small>{printable([id, version, vendor, ...categoriesOf(offer)].filter(Boolean).join(' · '))}</small>
    </section>
  );
}

interface RepositoryProps {
  repository: string;
  /** Changes whenever the offers may have. */
  stamp: string;
  onRemove(): void;
}

function RepositoryOffers({ repository, stamp, onRemove }: RepositoryProps): ReactNode {
  const ask = useCallback(
    (signal: AbortSignal) => call('pluginOffers', { repository }, { signal }),
    [repository, stamp],
  );
  const { value: offers = [], error, waiting } = useAnswer(ask);
  const [chosen, setChosen] = useState('');
  const [query, setQuery] = useState('');
  const categories = [...new Set(offers.flatMap(categoriesOf))].sort(compareNames);
  const category = categories.includes(chosen) ? chosen : '';
  const fitting = offers.filter(
    (offer) =>
      (category === '' || categoriesOf(offer).includes(category)) &&
      [offer.id, offer.name, offer.description].join('\n').toLowerCase().includes(query.trim().toLowerCase()),
  );
  return (
    <section className="repository" aria-label={printable(repository)} aria-busy={waiting}>
      <header>
        <h3>{printable(repository)}</h3>
        <input
          type="search"
          aria-label="Find"
          placeholder="Find"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        <select aria-label="Category" value={category} onChange={({ target }) => setChosen(target.value)}>
          <option value="">All categories</option>
          {categories.map((name) => (
            <option key={name} value={name}>
              {printable(name)}
            </option>
          ))}
        </select>
        <button type="button" onClick={onRemove}>
          Remove Repository
        </button>
      </header>
      {error && <NoteLine note={{ tone: 'error', text: error }} />}
      {!error && fitting.length === 0 && <small>{waiting ? 'Reading…' : 'No plug-ins.'}</small>}
      {fitting.slice(0, MOST_SHOWN).map((offer) => (
        <OfferCard key={offer.id} offer={offer} />
      ))}
      {fitting.length > MOST_SHOWN && (
        <small>And {counted(fitting.length - MOST_SHOWN, 'more plug-in')}. Choose a category, or type a name.</small>
      )}
    </section>
  );
}

/** `installed` changes when what is installed does. */
export function AvailablePlugins({ installed }: { installed: string }): ReactNode {
  const [round, setRound] = useState(0);
  const refresh = (): void => setRound((former) => former + 1);
  const ask = useCallback((signal: AbortSignal) => call('pluginRepositories', {}, { signal }), [round]);
  const { value: repositories, error } = useAnswer(ask);
  const add = (): void =>
    attempt('Add Repository', (signal) => call('addPluginRepository', {}, { signal }).then(refresh));
  const remove = (repository: string): void =>
    attempt('Remove Repository', (signal) => call('removePluginRepository', { repository }, { signal }).then(refresh));
  return (
    <>
      <div className="buttons">
        <button type="button" className="primary" onClick={add}>
          Add Repository…
        </button>
        <button type="button" onClick={refresh}>
          Check for Updates
        </button>
        {repositories?.length === 0 && (
          <small>A repository is a folder, here or on a host, or an https:// address.</small>
        )}
      </div>
      {error && <NoteLine note={{ tone: 'error', text: error }} />}
      {repositories?.map((repository) => (
        <RepositoryOffers
          key={repository}
          repository={repository}
          stamp={`${round} ${installed}`}
          onRemove={() => remove(repository)}
        />
      ))}
    </>
  );
}
