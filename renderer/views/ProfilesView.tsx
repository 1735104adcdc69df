import type { ReactNode } from 'react';
import type { Arguments } from '../../app/contract/calls';
import { type Conflict, OWN_PROFILE_ID, type Profile } from '../../app/profiles/model';
import { counted, printable, quoted } from '../../app/text/printable';
import type { Explorer } from '../../app/tree/explorer';
import { formatTime } from '../../app/tree/properties';
import { useExplorer } from '../host/store';
import { NoteLine } from '../listings/NoteLine';
import { runActionById } from '../menu/run';
import { Facts } from '../widgets/Facts';
import { CallButton, Page, request } from './Page';

const NOUNS = { 'yonder.connection': 'connection', 'yonder.filterPool': 'pool', 'yonder.filter': 'filter' };

function contentsOf({ objects }: Profile): string {
  const types = Object.values(objects).map(({ type }) => type);
  const counts = Object.entries(NOUNS).map(([type, noun]) =>
    counted(types.filter((other) => other === type).length, noun),
  );
  const others = types.filter((type) => !(type in NOUNS) && type !== 'yonder.poolReference').length;
  return [...counts, ...(others > 0 ? [counted(others, 'other object')] : [])].join(', ');
}

/** One of two versions, by the values in which it differs from the other. */
function difference({ objects }: Profile, id: string, otherId: string): string {
  const [data = {}, other = {}] = [objects[id]?.data, objects[otherId]?.data];
  return Object.entries(data)
    .filter(([key, value]) => key !== 'order' && JSON.stringify(value) !== JSON.stringify(other[key]))
    .map(([key, value]) => `${key}: ${Array.isArray(value) ? value.join('   ') : JSON.stringify(value)}`)
    .join(';  ');
}

function ConflictBox({
  profile,
  conflict: { name, ours, theirs },
}: {
  profile: Profile;
  conflict: Conflict;
}): ReactNode {
  return (
    <fieldset className="notice" aria-label={`Conflict in ${name}`}>
      <p>Two people changed {quoted(name)}. Both versions are kept until one of you chooses.</p>
      <Facts
        facts={[
          { label: 'Yours', value: difference(profile, ours, theirs) },
          { label: 'Theirs', value: difference(profile, theirs, ours) },
        ]}
      />
      <div className="buttons">
        <CallButton label="Keep Yours" name="resolveConflict" args={{ ours, keep: 'ours' }} />
        <CallButton label="Keep Theirs" name="resolveConflict" args={{ ours, keep: 'theirs' }} />
        <CallButton label="Keep Both" name="resolveConflict" args={{ ours, keep: 'both' }} />
      </div>
    </fieldset>
  );
}

function ProfileCard({ explorer, profile }: { explorer: Explorer; profile: Profile }): ReactNode {
  const { id, name, active, shared } = profile;
  const { sharing, workspace, pendingApprovals } = explorer.state;
  const isOwn = id === OWN_PROFILE_ID;
  const { syncedAt, problems = [] } = sharing[id] ?? {};
  const button = (label: string, change: Arguments<'changeProfile'>['change']): ReactNode => (
    <CallButton label={label} name="changeProfile" args={{ profile: id, change }} />
  );
  return (
    <section className="card" aria-label={name}>
      <header>
        <h3>{printable(name)}</h3>
        <span className={`badge ${shared ? 'shared' : ''}`}>{shared ? 'Shared' : 'Private'}</span>
        {!isOwn && (
          <label className="check">
            <input
              type="checkbox"
              checked={active}
              onChange={() =>
                request('Profile', 'changeProfile', { profile: id, change: active ? 'deactivate' : 'activate' })
              }
            />
            Active
          </label>
        )}
      </header>
      <p>{contentsOf(profile)}</p>
      {shared && (
        <small>
          {printable(`${explorer.connection(shared.connection)?.name ?? 'A connection that is gone'}:${shared.folder}`)}{' '}
          · {syncedAt ? `compared ${formatTime(syncedAt)}` : 'not compared yet'}
        </small>
      )}
      {problems.map((text) => (
        <NoteLine key={text} note={{ tone: 'warning', text }} />
      ))}
      {workspace.conflicts
        .filter((conflict) => conflict.profile === id)
        .map((conflict) => (
          <ConflictBox key={conflict.ours} profile={profile} conflict={conflict} />
        ))}
      {pendingApprovals
        .filter((pending) => Object.hasOwn(profile.objects, pending.id))
        .map(({ id: object, type, data }) => (
          <div key={object} className="notice">
            <p>
              {quoted(typeof data.name === 'string' ? data.name : type)} runs a command, and waits for your approval.
            </p>
            <CallButton label="Review…" name="approve" args={{ object }} />
          </div>
        ))}
      <div className="buttons">
        {shared && button('Sync Now', 'sync')}
        {!isOwn && (shared ? button('Stop Sharing', 'unshare') : button('Share…', 'share'))}
        {button('Rename…', 'rename')}
        {button('Export…', 'export')}
        {!isOwn && button('Delete', 'delete')}
      </div>
    </section>
  );
}

export function ProfilesView(): ReactNode {
  const explorer = useExplorer();
  const tools = (
    <>
      <button type="button" onClick={() => runActionById('yonder.import', [])}>
        Import…
      </button>
      <CallButton label="New Profile…" name="newProfile" args={{}} className="primary" />
    </>
  );
  return (
    <Page
      title="Profiles"
      lead="A profile holds connections and filter pools. The tree shows the active ones."
      tools={tools}
    >
      {explorer.state.workspace.profiles.map((profile) => (
        <ProfileCard key={profile.id} explorer={explorer} profile={profile} />
      ))}
    </Page>
  );
}
