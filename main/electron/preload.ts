import { contextBridge, ipcRenderer } from 'electron';

// All that the window can do: send text to the host, and hear its answers.
contextBridge.exposeInMainWorld('yonder', {
  send: (text: string): void => ipcRenderer.send('yonder', text),
  onMessage(listener: (text: string) => void): void {
    ipcRenderer.on('yonder', (_event, text: string) => listener(text));
  },
});
