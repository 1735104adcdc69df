import type { Feature } from '../feature';
import { TRANSFERS_PANEL, toggleTransfers } from './store';
import { TransfersBadge, TransfersPane } from './TransfersPane';

export const transfersFeature: Feature = {
  actions: { 'yonder.openTransfers': toggleTransfers },
  panel: {
    id: TRANSFERS_PANEL,
    title: 'Transfers',
    view: <TransfersPane />,
    badge: <TransfersBadge />,
  },
};
