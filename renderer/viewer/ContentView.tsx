import {
  ArrowDown,
  ArrowDownToLine,
  ArrowUp,
  Binary,
  CaseSensitive,
  FileText,
  RefreshCw,
  Search,
  Type,
  WrapText,
} from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { ENCODINGS } from '../../app/editor/encodings';
import { matchesAccelerator } from '../../app/menus/accelerators';
import { grouped } from '../../app/text/printable';
import { formatBytes } from '../../app/tree/properties';
import { isMac } from '../host/store';
import { pressedIn } from '../menu/bindings';
import { IconButton } from '../widgets/IconButton';
import { parseDestination } from './destination';
import { VIEWER_KEYS } from './keys';
import { Location } from './Location';
import type { Query, ViewerModel } from './model';
import { decoderOf } from './RowView';
import type { Reopen } from './request';
import { Scroller } from './Scroller';

const DESTINATIONS = 'Type a line such as 120, a share such as 50%, an offset such as @4096 or 0x1000, or end.';

function Status({ model }: { model: ViewerModel }): ReactNode {
  const { shown, size, scan, note, outage, follows, encoding, asRoot } = model.use();
  const said = outage ? { text: `${outage} Waiting for it.`, severity: 'warning' } : note;
  const encodings = new Set([...Object.keys(ENCODINGS).filter(decoderOf), encoding]);
  return (
    <footer>
      {asRoot && <span className="badge failed">root</span>}
      <Location place={model.place} />
      <output className={`note ${said?.severity ?? 'quiet'}`}>
        {scan
          ? `${scan.title}…`
          : (said?.text ?? (follows && (model.screen.isAtEnd ? 'Following' : 'Following. Press End to catch up.')))}
      </output>
      {scan && <progress aria-label={scan.title} value={scan.fraction} />}
      {scan && (
        <button type="button" className="link" onClick={() => model.stopScan()}>
          Cancel
        </button>
      )}
      <span title={`${grouped(size)} bytes`}>
        Byte {grouped(shown.start)} · {Math.floor((100 * shown.end) / size || 0)}% of {formatBytes(size)}
      </span>
      {model.mode === 'text' && (
        <select
          aria-label="Encoding"
          value={encoding}
          onChange={({ target }) => model.setFormat({ encoding: target.value })}
        >
          {[...encodings].map((name) => (
            <option key={name} value={name}>
              {ENCODINGS[name] ?? name}
            </option>
          ))}
        </select>
      )}
    </footer>
  );
}

/** The file as text or hex. */
export function ContentView({ model, reopen }: { model: ViewerModel; reopen: Reopen }): ReactNode {
  const { rows, follows, wraps, note } = model.use();
  const isHex = model.mode === 'hex';
  const [query, setQuery] = useState<Query>({ text: '', matchCase: false, asBytes: isHex });
  const root = useRef<HTMLDivElement>(null);
  const [findField, goField] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  const focusRows = (): void => root.current?.querySelector<HTMLElement>('[data-pane]')?.focus();
  const find = (backwards: boolean): void =>
    void (query.text ? model.find(query, backwards) : findField.current?.focus());
  const change = (changes: Partial<Query>): void => setQuery({ ...query, ...changes });
  const hasRows = rows !== undefined;
  const tookFocus = useRef(false);
  useEffect(() => {
    if (hasRows && (!tookFocus.current || document.activeElement === document.body)) focusRows();
    tookFocus.current ||= hasRows;
  }, [hasRows]);

  function go(): void {
    const destination = parseDestination(goField.current?.value ?? '', model.state.size, !isHex);
    if (destination) {
      void model.goTo(destination);
      focusRows();
    } else model.say(DESTINATIONS, 'warning');
  }

  function onKey(event: KeyboardEvent): void {
    const { target } = event;
    const isInRows = target instanceof Element && target.matches('[data-pane]');
    const commands: Record<keyof typeof VIEWER_KEYS, (() => void) | undefined> = {
      find: () => findField.current?.select(),
      goTo: () => goField.current?.select(),
      findNext: () => find(false),
      findPrevious: () => find(true),
      reload: () => model.open(),
      wrap: () => model.setFormat({ wraps: !wraps }),
      follow: isInRows ? () => model.follow(!follows) : undefined,
    };
    const keys: Record<string, () => void> = {
      Escape: () => (model.state.scan ? model.stopScan() : focusRows()),
    };
    if (target === findField.current)
      Object.assign(keys, { Enter: commands.findNext, 'Shift+Enter': commands.findPrevious });
    if (target === goField.current) keys.Enter = go;
    if (isInRows) {
      keys.Home = keys['Mod+Home'] = () => model.show({ offset: 0, align: 'top' });
      keys.End = keys['Mod+End'] = () => model.showEnd();
      keys['Mod+A'] = () => getSelection()?.selectAllChildren(target);
    }
    const pressed = pressedIn(VIEWER_KEYS, event.nativeEvent);
    const [, run = pressed && commands[pressed]] =
      Object.entries(keys).find(([key]) => matchesAccelerator(key, event.nativeEvent, isMac)) ?? [];
    if (run) event.preventDefault();
    run?.();
  }

  function switchMode(): void {
    const { shown, asRoot } = model.state;
    reopen({ mode: isHex ? 'text' : 'hex', offset: shown.start, asRoot });
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys of all the controls in it
    <div className="viewer" ref={root} onKeyDown={onKey}>
      <header>
        <label className="box find">
          <Search aria-hidden />
          <input
            ref={findField}
            aria-label="Find"
            placeholder={query.asBytes ? 'Find bytes, such as 7F 45' : 'Find'}
            spellCheck={false}
            maxLength={1000}
            value={query.text}
            onChange={({ target }) => change({ text: target.value })}
          />
        </label>
        {isHex && (
          <IconButton
            label="Find as Text"
            icon={Type}
            pressed={!query.asBytes}
            onClick={() => change({ asBytes: !query.asBytes })}
          />
        )}
        <IconButton
          label="Match Case"
          icon={CaseSensitive}
          pressed={query.matchCase}
          disabled={query.asBytes}
          onClick={() => change({ matchCase: !query.matchCase })}
        />
        <IconButton label="Find Previous" icon={ArrowUp} onClick={() => find(true)} />
        <IconButton label="Find Next" icon={ArrowDown} onClick={() => find(false)} />
        <input
          ref={goField}
          className="go"
          aria-label="Go to"
          title={DESTINATIONS}
          placeholder={isHex ? 'Go to offset or %' : 'Go to line or %'}
          spellCheck={false}
        />
        <IconButton label="Follow" icon={ArrowDownToLine} pressed={follows} onClick={() => model.follow(!follows)} />
        {!isHex && (
          <IconButton
            label="Wrap Lines"
            icon={WrapText}
            pressed={wraps}
            onClick={() => model.setFormat({ wraps: !wraps })}
          />
        )}
        <IconButton
          label={isHex ? 'Open as Text' : 'Open as Hex'}
          icon={isHex ? FileText : Binary}
          onClick={switchMode}
        />
        <IconButton label="Reload" icon={RefreshCw} onClick={() => model.open()} />
      </header>
      {rows ? (
        <Scroller model={model} rows={rows} />
      ) : (
        <p className="empty viewer-body" tabIndex={-1} data-pane>
          {note?.severity === 'error' ? 'Reload to try again.' : 'Reading…'}
        </p>
      )}
      <Status model={model} />
    </div>
  );
}
