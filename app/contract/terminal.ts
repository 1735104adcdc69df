import * as z from 'zod';

export const LONGEST_PASTE = 4 * 1024 * 1024;

const terminal = z.string();
const cells = z.number().int().min(1).max(4000);
const size = z.object({ columns: cells, rows: cells });

export type TerminalSize = z.infer<typeof size>;

export const TERMINAL_CALLS = {
  /** Runs a login shell until it exits or the call is cancelled. `folder` is as typed; the default is home. */
  openTerminal: z.object({ connection: z.string(), folder: z.string().optional(), size }),
  /** With `isBinary`, each character is a byte, as in a report of the mouse. */
  typeInTerminal: z.object({ terminal, text: z.string().max(2 * LONGEST_PASTE), isBinary: z.boolean().optional() }),
  resizeTerminal: z.object({ terminal, size }),
  terminalFolder: z.object({ terminal }),
  /** Asks the user if something still runs in it. */
  mayCloseTerminal: z.object({ terminal }),
  mayPasteLines: z.object({ terminal, text: z.string().max(LONGEST_PASTE) }),
};

export interface TerminalResults {
  /** The exit status. */
  openTerminal: number;
  /** Missing if the host does not tell. */
  terminalFolder: string | undefined;
  mayCloseTerminal: boolean;
  mayPasteLines: boolean;
}

export interface TerminalParts {
  /** The terminal's id, and then its output. */
  openTerminal: { terminal: string } | string;
}
