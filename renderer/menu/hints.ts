import { useEffect } from 'react';
import type { MenuItem } from '../../app/menus/model';
import { quoted } from '../../app/text/printable';
import { useStatus } from '../status/store';
import { showHelp } from '../views/tabs';

/** Shows the highlighted action's tooltip in the status bar. */
export function useHint(item: MenuItem | undefined): void {
  const hint = item && !('items' in item) ? item.tooltip : undefined;
  useEffect(() => {
    useStatus.setState({ hint });
    return () => useStatus.setState({ hint: undefined });
  }, [hint]);
}

export function openHelpOf(item: MenuItem | undefined, closeMenu: () => void): void {
  if (!item) return;
  if ('items' in item || !item.helpContextId) useStatus.setState({ hint: `${quoted(item.label)} has no help page.` });
  else {
    closeMenu();
    showHelp(item.pluginId, item.helpContextId);
  }
}
