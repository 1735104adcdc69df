import type { Channel } from '../../app/contract/messages';

declare global {
  interface Window {
    /** Electron's preload script sets it. */
    yonder?: Pick<Channel, 'send' | 'onMessage'> & { pathOf(file: File): string };
  }
}

function socketChannel(): Channel {
  const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
  const early: string[] = [];
  socket.addEventListener('open', () => {
    for (const text of early.splice(0)) socket.send(text);
  });
  return {
    send: (text) => (socket.readyState === WebSocket.CONNECTING ? void early.push(text) : socket.send(text)),
    onMessage: (listener) => socket.addEventListener('message', (event) => listener(String(event.data))),
    onClose: (listener) => socket.addEventListener('close', listener),
  };
}

export function openChannel(): Channel {
  return window.yonder ? { ...window.yonder, onClose() {} } : socketChannel();
}
