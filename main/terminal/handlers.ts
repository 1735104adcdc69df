import { scoped } from '../../app/abort';
import type { TERMINAL_CALLS } from '../../app/contract/terminal';
import { counted, printable } from '../../app/text/printable';
import type { Handlers } from '../window/call';
import { mayEnd, terminalsOf } from './open-terminals';

const SHOWN_LINES = 8;

// A terminal may end while a call about it is on its way.
export const TERMINAL_HANDLERS: Handlers<keyof typeof TERMINAL_CALLS> = {
  openTerminal: (args, call) =>
    scoped(call.signal, async (signal) => (await import('./shell')).runShell(args, { ...call, signal })),
  typeInTerminal: ({ terminal, text, isBinary }, { host }) => terminalsOf(host).get(terminal)?.type(text, isBinary),
  resizeTerminal: ({ terminal, size }, { host }) => terminalsOf(host).get(terminal)?.resize(size),
  terminalFolder: async ({ terminal }, { host }) => (await terminalsOf(host).get(terminal)?.inspect())?.folder,
  mayCloseTerminal({ terminal }, { host, client }) {
    const open = terminalsOf(host).get(terminal);
    return !open || mayEnd([open], client.ui, 'Close the terminal?', 'Close Terminal');
  },
  mayPasteLines({ terminal, text }, { host, client }) {
    const open = terminalsOf(host).get(terminal);
    if (!open) return false;
    const lines = text.replace(/\n$/, '').split('\n');
    const facts = lines.slice(0, SHOWN_LINES).map((line, index) => ({
      label: String(index + 1),
      value: line.replaceAll('\t', '  ').replace(/(?<=^.{200}).+/s, '…'),
    }));
    if (lines.length > SHOWN_LINES) facts.push({ label: '…', value: counted(lines.length - SHOWN_LINES, 'more line') });
    return client.ui.confirm({
      title: `Paste ${counted(lines.length, 'line')}?`,
      message: `A line break may run a command on ${printable(open.name)} at once.`,
      facts,
      submitLabel: 'Paste',
    });
  },
};
