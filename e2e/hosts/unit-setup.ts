import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeScratchFolders, scratchFolder } from './scratch';

fc.configureGlobal({ seed: 20261221 });

// No test can reach the real ~/.ssh, agent or settings by a default.
process.env.HOME = process.env.USERPROFILE = scratchFolder('home');
process.env.YONDER_HOME = scratchFolder('data');
delete process.env.SSH_AUTH_SOCK;

afterAll(removeScratchFolders);
