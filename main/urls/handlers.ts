import type { Question } from '../../app/api/types/ui';
import type { URL_CALLS } from '../../app/contract/urls';
import { messageOf, YonderError } from '../../app/errors';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { parseLocation } from '../host/locations';
import type { Call, Handlers } from '../window/call';
import { urlInboxOf } from './inbox';
import type { RemoteUrl } from './parse';

function questionAbout({ opens, address, path, hadPassword }: RemoteUrl, isKnown: boolean): Question {
  const wish = opens === 'terminal' ? 'open a terminal on' : 'show the files of';
  const caution = isKnown ? '' : ' It is not one of your connections, so connect only if you expected this.';
  // Shown apart, as a user name can be made to look like a host.
  const at = address.lastIndexOf('@');
  return {
    title: 'Open this link?',
    message: `A link asks Yonder to ${wish} this host.${caution}`,
    facts: [
      { label: 'Host', value: address.slice(at + 1) },
      ...(at > 0 ? [{ label: 'User', value: address.slice(0, at) }] : []),
      ...(path ? [{ label: 'Path', value: path }] : []),
      ...(hadPassword ? [{ label: 'Password', value: 'The one in the link is not used.' }] : []),
    ],
    submitLabel: 'Connect',
    // The question may take the focus in the middle of typing, so Enter must not reach a stranger.
    danger: !isKnown,
  };
}

/** Until the user agrees, the host is neither looked up nor added to the tree. */
async function open(url: RemoteUrl, { host, client, signal, send }: Call): Promise<void> {
  const known = host.explorer.connectionNamed(url.address);
  if (known?.id === LOCAL_CONNECTION_ID) throw new YonderError('invalid', "A link can't open this machine.");
  if (!(await client.ui.confirm(questionAbout(url, known !== undefined), { signal }))) return;
  const location = await parseLocation(host, `sftp://${url.address}${encodeURI(url.path)}`);
  await send({ location, opens: url.opens });
}

export const URL_HANDLERS: Handlers<keyof typeof URL_CALLS> = {
  async followUrls(_args, call) {
    const report = (text: string): Promise<void> => call.client.ui.message(text, 'error');
    const inbox = urlInboxOf(call.host);
    for (let url = await inbox.next(call.signal); url; url = await inbox.next(call.signal)) {
      if (typeof url === 'string') await report(url);
      else await open(url, call).catch((error: unknown) => report(messageOf(error)));
    }
  },
};
