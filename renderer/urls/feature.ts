import type { Part } from '../../app/contract/calls';
import type { Feature } from '../feature';
import { call } from '../host/client';
import { showLocation } from '../table/show-location';
import { terminalFeature } from '../terminal/feature';

function open({ location, opens }: Part<'followUrls'>): void {
  if (opens === 'files') void showLocation(location);
  else terminalFeature.actions?.['yonder.openTerminal']?.([{ kind: 'connection', connection: location.connection }]);
}

export const urlsFeature: Feature = {
  // The call fails only when the host has gone, which the page already says.
  start: () => void call('followUrls', {}, { onPart: open }).catch(() => {}),
};
