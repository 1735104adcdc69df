// The settings that style sheets go by.
import { create } from 'zustand';
import { useSettings } from './store';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** For what draws itself. It changes after the page's colours have. */
export const useLooks = create(() => ({ isDark: systemIsDark.matches, fontSize: useSettings.getState().fontSize }));

function apply(): void {
  const { theme, fontSize } = useSettings.getState();
  const isDark = theme === 'system' ? systemIsDark.matches : theme === 'dark';
  const { dataset, style } = document.documentElement;
  dataset.theme = isDark ? 'dark' : 'light';
  style.setProperty('--code-size', `${fontSize}px`);
  useLooks.setState({ isDark, fontSize });
}

export function keepLooks(): void {
  apply();
  useSettings.subscribe(apply);
  systemIsDark.addEventListener('change', apply);
}
