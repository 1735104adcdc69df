import * as z from 'zod';
import type { Location } from '../tree/nodes';

export const URL_CALLS = {
  /** Lasts as long as the window. */
  followUrls: z.object({}),
};

export interface UrlParts {
  /** An `sftp://` or `ssh://` link that the user has agreed to open. */
  followUrls: { location: Location; opens: 'files' | 'terminal' };
}
