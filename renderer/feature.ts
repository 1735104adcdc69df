import type { Command } from './menu/bindings';
import type { WindowActions } from './menu/run';
import type { PanelView } from './panel/store';
import type { Tab } from './tabs/store';

/** What a part of the window adds to the whole. Its heavy code loads with `import()`, on first use. */
export interface Feature {
  /** For its actions whose class is `inWindow`. */
  actions?: WindowActions;
  commands?: Command[];
  panel?: PanelView;
  /** Called once, when the host's state and the saved layout are in. */
  start?(): void;
  /** The tab of an id that was saved as `lasting`, if it is this feature's. It must not connect until asked. */
  restoreTab?(id: string): Tab | undefined;
}
