import { contextBridge, ipcRenderer, webUtils } from 'electron';

// All that the window can do: send text to the host, hear its answers, and learn where a dropped file is.
contextBridge.exposeInMainWorld('yonder', {
  send: (text: string): void => ipcRenderer.send('yonder', text),
  // Old releases lack webUtils, and new ones File.path.
  pathOf: (file: File & { path?: string }): string => webUtils?.getPathForFile(file) ?? file.path ?? '',
  onMessage(listener: (text: string) => void): void {
    ipcRenderer.on('yonder', (_event, text: string) => listener(text));
  },
});
