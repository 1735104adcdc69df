// What the page may load and do. docs/trust.md goes through it.
import { protocol, type Session, type WebContents, type WebFrameMain } from 'electron';
import { PAGE_HEADERS, readPageFile } from '../window/page-files';

const SCHEME = 'yonder';
/** A page from file:// could read every file of the user. */
export const PAGE_URL = `${SCHEME}://window/`;
/** The terminal reads the clipboard for a paste by mouse. */
const PERMISSIONS = new Set(['clipboard-sanitized-write', 'clipboard-read']);

/** Must run before the app is ready. */
export function registerPageScheme(): void {
  const privileges = { standard: true, secure: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

async function answer({ url }: Request): Promise<Response> {
  const file = url.startsWith(PAGE_URL) ? await readPageFile(new URL(url).pathname) : undefined;
  if (!file) return new Response(null, { status: 404 });
  return new Response(file.content, { headers: { ...PAGE_HEADERS, 'content-type': file.type } });
}

export function confineSession(session: Session): void {
  if (session.protocol.isProtocolHandled(SCHEME)) return;
  session.protocol.handle(SCHEME, answer);
  session.setPermissionRequestHandler((_contents, permission, grant) => grant(PERMISSIONS.has(permission)));
  session.setPermissionCheckHandler((_contents, permission) => PERMISSIONS.has(permission));
  // Nothing in the window needs the network. The spell checker would fetch dictionaries.
  session.setSpellCheckerLanguages([]);
  const urls = ['*://*/*', 'ws://*/*', 'wss://*/*', 'file:///*'];
  session.webRequest.onBeforeRequest({ urls }, (_request, decide) => decide({ cancel: true }));
}

export const isOurPage = (frame: WebFrameMain | null): boolean =>
  frame?.parent === null && frame.url.startsWith(PAGE_URL);

export function confinePage(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
}
