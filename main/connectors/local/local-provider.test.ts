import { userInfo } from 'node:os';
import { describe } from 'vitest';
import { describeConformance } from '../testing/conformance';
import { LocalProvider } from './local-provider';

describe('the local provider', () => {
  const { username: user, uid, gid } = userInfo();
  const provider = new LocalProvider();
  describeConformance(() => ({ provider, home: process.env.HOME, user, uid, gid, processes: () => [process.pid] }));
});
