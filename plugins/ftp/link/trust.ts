import type { ConnectContext, ServiceContext } from '../../../app/api';
import { Failure } from '../errors';
import type { Certificate, Server } from './session';

/** What the user accepted of one host and port. */
type Accepted = { version: 1; fingerprint?: string; plain?: boolean };

export const PLAIN_WARNING = 'Plain FTP is not encrypted: others on the network can read the password and the files.';

const PROBLEMS: Record<string, string> = {
  DEPTH_ZERO_SELF_SIGNED_CERT: 'It is self-signed.',
  CERT_HAS_EXPIRED: 'It has expired.',
  CERT_NOT_YET_VALID: 'It is not valid yet.',
  ERR_TLS_CERT_ALTNAME_INVALID: 'It is for another host.',
};

/** Resolves if the login may go ahead over a link with this certificate, or with none. */
export async function approve(
  { host, port, security }: Server,
  certificate: Certificate | undefined,
  state: ServiceContext['state'],
  { ui, signal }: ConnectContext,
): Promise<void> {
  if (security === 'plain') return;
  const address = `${host}:${port}`;
  const key = `yonder.ftp.accepted.${address.toLowerCase()}`;
  const stored = (await state.get(key)) as Accepted | undefined;
  const old = stored?.version === 1 ? stored : undefined;
  const ask = async (question: Parameters<typeof ui.confirm>[0]): Promise<void> => {
    if (!(await ui.confirm(question, { signal }))) throw new Failure('cancelled', 'Cancelled.');
  };

  if (!certificate) {
    if (old?.plain) return;
    await ask({
      title: 'Connect without encryption?',
      message: `${address} offers no TLS${old ? ', though it did before' : ''}. ${PLAIN_WARNING}`,
      submitLabel: 'Connect Without Encryption',
      danger: true,
    });
    return state.set(key, { version: 1, plain: true });
  }

  const { fingerprint, problem } = certificate;
  if (old?.fingerprint === fingerprint) return;
  // One that an authority vouches for is not pinned, so that it is refused once it expires.
  if (!problem) return old && !old.plain && !old.fingerprint ? undefined : state.set(key, { version: 1 });
  const changed = old !== undefined && !old.plain;
  await ask({
    title: changed ? 'The certificate has changed' : 'Unknown certificate',
    message: [
      `The certificate of ${address} cannot be verified.`,
      PROBLEMS[problem] ?? `No known authority vouches for it (${problem}).`,
      changed ? 'The server had another one before, so someone may be posing as it.' : '',
      'Trust it only if its owner confirms the fingerprint.',
    ]
      .filter(Boolean)
      .join(' '),
    facts: [
      { label: 'Issued to', value: certificate.subject },
      { label: 'Issued by', value: certificate.issuer },
      { label: 'Valid until', value: certificate.validTo },
      { label: 'SHA-256', value: fingerprint },
    ],
    submitLabel: 'Trust and Connect',
    danger: changed,
  });
  await state.set(key, { version: 1, fingerprint });
}
