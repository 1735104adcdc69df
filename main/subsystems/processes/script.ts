import type { ConnectionInfo, ConnectorService } from '../../../app/api';
import { YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';

/** Runs a script of sh on the host, and gives the lines that it printed. */
export type RunScript = (script: string, signal: AbortSignal) => Promise<string[]>;

const [BEGIN, END] = ['yonder-begin', 'yonder-end'];
const LONGEST_REASON = 200;

/** The script goes in as input, so the login shell may be any. Marks set its output apart from a profile's. */
export function scriptRunner(service: ConnectorService, connection: ConnectionInfo): RunScript {
  return async (script, signal) => {
    const input = `LC_ALL=C TZ=UTC0; export LC_ALL TZ\necho; echo ${BEGIN}\n{\n${script}\n} </dev/null\necho ${END}\n`;
    const { stdout = '', stderr = '' } = (await service.exec?.('exec sh -s', { input, signal })) ?? {};
    const lines = stdout.split('\n');
    const [begin, end] = [lines.indexOf(BEGIN), lines.lastIndexOf(END)];
    if (begin >= 0 && end > begin) return lines.slice(begin + 1, end);
    const name = printable(connection.name);
    if (begin >= 0) throw new YonderError('failed', `The shell on ${name} ended before it had answered.`);
    const said = printable((stderr.trim() || stdout.trim()).slice(0, LONGEST_REASON));
    const message = `Processes need a shell, and ${name} does not run sh for this account.`;
    throw new YonderError('unsupported', said ? `${message} It said: ${said}` : message);
  };
}
