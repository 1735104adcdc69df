import { randomBytes } from 'node:crypto';
import { quoteForShell } from '../../app/commands/quote';

/** sshd shows these only before a shell that it starts itself. */
const GREETING = '[ -e .hushlogin ] || cat /run/motd.dynamic /etc/motd 2>/dev/null';
const UTF8_LOCALE = "locale -a 2>/dev/null | grep -i -E -m1 '^(C|en_US)[.]utf-?8$'";
/** A shell mangles names with no locale, or with one that is not installed, as fish may name. */
const MEND_LOCALE = `case "\${LC_ALL:-\${LC_CTYPE:-$LANG}}" in ''|*[Uu][Tt][Ff]*) [ "$(locale charmap 2>/dev/null)" = UTF-8 ] || { found=$(${UTF8_LOCALE}) && unset LC_ALL LC_CTYPE && export LANG="$found"; };; esac`;
/** Without `iutf8`, Backspace takes a part of a character. */
const USE_UTF8 = `stty iutf8 2>/dev/null; ${MEND_LOCALE}`;
const LONGEST_MARK = 64;

/** Starts the user's shell in a folder, and learns its pid from an escape code that terminals ignore. */
export class LoginScript {
  pid?: number;
  private readonly token = `7770;${randomBytes(6).toString('hex')};`;
  private tail = '';

  /** `folder` is spelled as the host's bytes. No shell starts if it can't be entered. */
  text({ folder, isUtf8, greets }: { folder?: string; isUtf8: boolean; greets: boolean }): string {
    return [
      `printf '\\033]${this.token}%s\\007' $$`,
      folder ? `cd ${quoteForShell(folder, 'posix')} || exit 1` : greets && GREETING,
      isUtf8 && USE_UTF8,
      'export COLORTERM=truecolor',
      'exec "${SHELL:-/bin/sh}" -l',
    ]
      .filter(Boolean)
      .join('; ');
  }

  read(output: string): void {
    if (this.pid) return;
    const text = this.tail + output;
    const [, pid] = new RegExp(`${this.token}(\\d{1,10})\x07`).exec(text) ?? [];
    this.pid = pid ? Number(pid) : undefined;
    this.tail = text.slice(-LONGEST_MARK);
  }
}
