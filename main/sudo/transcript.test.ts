import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Transcript } from './transcript';

const TURNS = [
  'MARK:server:/usr/lib/sftp-server\nMARK:password:ann:',
  'Sorry, try again.\nMARK:password:ann:',
  'session opened for local user root from',
];

it('reads the same steps after any noise, in pieces of any size', () => {
  const noise = fc.oneof(fc.string(), fc.constantFrom(TURNS[2] ?? '', 'Password:', 'x'.repeat(20_000)));
  fc.assert(
    fc.property(noise, fc.integer({ min: 1, max: 60 }), (before, size) => {
      const transcript = new Transcript('MARK', 'box');
      const pieces = TURNS.flatMap((turn) => turn.match(new RegExp(`.{1,${size}}`, 'gs')) ?? []);
      expect([before, ...pieces].flatMap((piece) => transcript.add(piece) ?? [])).toEqual([
        { user: 'ann', said: '' },
        { user: 'ann', said: 'Sorry, try again.' },
        'running',
      ]);
    }),
    { seed: 1 },
  );
});

it('spells out the control characters of what a host says', () => {
  const transcript = new Transcript('MARK', 'box');
  transcript.add('MARK:server:/bin/x\nsudo: \x1b[2Jodd');
  expect(transcript.failure('').message).toMatch(/^sudo failed on box\. It said \P{Cc}+odd\P{Cc}+$/u);
});
