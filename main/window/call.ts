import type { Arguments, CallName, Part, Result } from '../../app/contract/calls';
import type { HostRequest } from '../host/actions';
import type { WindowClient } from './window-client';

export interface Call<Sent = unknown> extends HostRequest {
  client: WindowClient;
  /** Settles when the window has room for another part. */
  send(part: Sent): Promise<void>;
}

export type Handlers<Names extends CallName> = {
  [Name in Names]: (args: Arguments<Name>, call: Call<Part<Name>>) => Promise<Result<Name>> | Result<Name>;
};
