import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hostProblem, parseAddress, portProblem } from './address';

test.each([
  [' web1 ', { host: 'web1' }],
  ['me@corp@web1:2222', { host: 'web1', user: 'me@corp', port: '2222' }],
  ['::1', { host: '::1' }],
  ['me@[::1]:22', { host: '::1', user: 'me', port: '22' }],
  ['SSH://me@web1/', { host: 'web1', user: 'me' }],
])('%s', (typed, address) => expect(parseAddress(typed)).toEqual(address));

test('user, host and port read back', () => {
  const host = fc.oneof(fc.domain(), fc.ipV4(), fc.ipV6());
  fc.assert(
    fc.property(
      fc.stringMatching(/^\w+$/),
      host,
      fc.integer({ min: 1, max: 65535 }).map(String),
      (user, name, port) => {
        expect(parseAddress(`${user}@${name.includes(':') ? `[${name}]` : name}:${port}`)).toEqual({
          user,
          host: name,
          port,
        });
        expect([hostProblem(name), portProblem(port)]).toEqual([undefined, undefined]);
      },
    ),
  );
});

test('what is no host or port is named', () => {
  for (const host of ['', '-oProxyCommand=x', 'a b', 'a/b']) expect(hostProblem(host)).toMatch(/host/);
  for (const port of ['0', '65536', '22x', '-1', '1e3']) expect(portProblem(port)).toMatch(/1 to 65535/);
});
