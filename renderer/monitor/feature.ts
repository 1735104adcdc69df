import { isListed } from '../../app/tree/nodes';
import type { Feature } from '../feature';
import { activeTable, showInTable } from '../table/tables';
import { focusById } from '../widgets/focus';
import { exportTable } from './export';
import { startMonitoring } from './store';

export const monitorFeature: Feature = {
  actions: {
    'yonder.monitor': ([node]) => {
      if (!node || !isListed(node)) return;
      startMonitoring(node);
      showInTable(node);
      focusById(activeTable().id);
    },
    'yonder.exportTable': () => exportTable(activeTable()),
  },
};
