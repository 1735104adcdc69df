import { Refusal, type RefusalCode } from '../files/refusal';
import type { Packet } from './packets';

// Those above 8 belong to later versions, but some servers send them all the same.
const STATUS_CODES: Record<number, RefusalCode> = {
  2: 'not-found',
  3: 'denied',
  5: 'invalid',
  8: 'unsupported',
  10: 'not-found',
  11: 'exists',
  12: 'denied',
  14: 'no-space',
  15: 'no-space',
  18: 'not-empty',
  19: 'not-found',
  20: 'invalid',
  21: 'not-found',
  24: 'is-a-folder',
};

// In version 3 most causes share one status, and only the server's words tell them apart.
const WORDS: [RegExp, RefusalCode][] = [
  [/no space (left|on)|quota exceeded|disk full/i, 'no-space'],
  [/name too long|invalid filename/i, 'invalid'],
  [/not a directory|link loop/i, 'not-found'],
  [/is a directory/i, 'is-a-folder'],
  [/not empty/i, 'not-empty'],
  [/already exists/i, 'exists'],
];

export function refusalOf(status: number, reply: Packet): Refusal {
  const code = STATUS_CODES[status];
  if (code) return new Refusal(code);
  const said = reply.ended ? '' : reply.bytes().toString('utf8', 0, 200).trim();
  const told = WORDS.find(([words]) => words.test(said));
  if (told) return new Refusal(told[1]);
  return new Refusal('failed', /^(failure)?$/i.test(said) ? 'the server gave no reason' : `the server says "${said}"`);
}
