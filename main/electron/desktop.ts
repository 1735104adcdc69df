import { BrowserWindow, Menu } from 'electron';
import type { MenuEntry } from '../../app/contract/desktop';
import type { Desktop, Launch } from '../desktop/desktop';
import { menuTemplate } from './menu-template';

type Listener = Parameters<Desktop['listen']>[0];

export class ElectronDesktop implements Desktop {
  private listener?: Listener;
  private unheard?: Launch;

  showMenuBar(entries: MenuEntry[]): void {
    const template = menuTemplate(entries, (key) => this.listener?.onChosen(key), process.platform === 'darwin');
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  }

  toggleFullScreen(): void {
    const [window] = BrowserWindow.getAllWindows();
    window?.setFullScreen(!window.isFullScreen());
  }

  listen(listener: Listener): () => void {
    this.listener = listener;
    if (this.unheard) listener.onLaunch(this.unheard);
    this.unheard = undefined;
    return () => {
      if (this.listener === listener) this.listener = undefined;
    };
  }

  takeOver(launch: Launch): void {
    if (this.listener) this.listener.onLaunch(launch);
    else this.unheard = launch;
  }
}
