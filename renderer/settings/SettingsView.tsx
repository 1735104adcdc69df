import type { ReactNode } from 'react';
import type { Settings } from '../../app/contract/desktop';
import { DEFAULT_SETTINGS, ZOOMS } from '../../app/desktop/settings';
import { isDesktop, useExplorer } from '../host/store';
import { actionOffers } from '../menu/offers';
import { BandwidthLimit } from '../transfers/TransfersPane';
import { Page } from '../views/Page';
import { changeSettings, useSettings } from './store';

const THEMES: Record<Settings['theme'], string> = { system: 'As the system', light: 'Light', dark: 'Dark' };
const FONT_SIZES = [10, 11, 12, DEFAULT_SETTINGS.fontSize, 13, 14, 15, 16, 18, 20, 24];

function Row({ label, hint, children }: { label: string; hint?: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the children are the control
    <label className="setting">
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
      {children}
    </label>
  );
}

function Sizes({ name, offered, unit }: { name: 'zoom' | 'fontSize'; offered: number[]; unit: string }): ReactNode {
  const value = useSettings((settings) => settings[name]);
  return (
    <select value={value} onChange={({ target }) => changeSettings({ [name]: Number(target.value) })}>
      {[...new Set([...offered, value])]
        .sort((a, b) => a - b)
        .map((size) => (
          <option key={size} value={size}>
            {size + unit}
          </option>
        ))}
    </select>
  );
}

function Switch({ name }: { name: 'wrapLines' | 'restoreWindow' }): ReactNode {
  const isOn = useSettings((settings) => settings[name]);
  return <input type="checkbox" checked={isOn} onChange={() => changeSettings({ [name]: !isOn })} />;
}

export function SettingsView(): ReactNode {
  const theme = useSettings((settings) => settings.theme);
  const toggles = actionOffers(useExplorer(), []).filter(({ item }) => item.checked !== undefined);
  return (
    <Page title="Settings" lead="A change takes effect at once. A host's own settings are under Edit Connection.">
      <h3>Appearance</h3>
      <Row label="Theme">
        <select value={theme} onChange={({ target }) => changeSettings({ theme: target.value as Settings['theme'] })}>
          {Object.entries(THEMES).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </Row>
      {isDesktop && (
        <Row label="Zoom" hint="The size of everything in the window.">
          <Sizes name="zoom" offered={ZOOMS} unit="%" />
        </Row>
      )}
      <Row label="Font Size" hint="Of editors, comparisons and terminals.">
        <Sizes name="fontSize" offered={FONT_SIZES} unit=" px" />
      </Row>
      <h3>Views</h3>
      {toggles.map(({ item: { key, label, tooltip, checked, enabled }, run }) => (
        <Row key={key} label={label} hint={tooltip}>
          <input type="checkbox" checked={checked} disabled={!enabled} onChange={run} />
        </Row>
      ))}
      <Row label="Wrap Lines" hint="How an editor opens. Each has its own switch too.">
        <Switch name="wrapLines" />
      </Row>
      <Row label="Restore Tabs and Tree" hint="Start where you left off. Unsaved text comes back either way.">
        <Switch name="restoreWindow" />
      </Row>
      <h3>Transfers</h3>
      <Row label="Bandwidth Limit" hint="For all transfers together.">
        <BandwidthLimit />
      </Row>
    </Page>
  );
}
