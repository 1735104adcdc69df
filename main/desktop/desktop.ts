import type { MenuEntry } from '../../app/contract/desktop';

/** What a later launch with the same data folder was asked for. */
export interface Launch {
  location?: string;
  /** Where it was started. */
  folder: string;
  /** It named an ssh config or plug-ins other than those in use. */
  hasOtherOptions: boolean;
}

/** What lies around the page in Electron. A browser has none. */
export interface Desktop {
  showMenuBar(entries: MenuEntry[]): void;
  toggleFullScreen(): void;
  /** Launches that came while nothing listened are told at once. Returns what stops it. */
  listen(listener: { onChosen(key: string): void; onLaunch(launch: Launch): void }): () => void;
}
