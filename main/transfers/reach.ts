import type { Ui } from '../../app/api/types/ui';
import type { FileAccess } from '../host/remote';

/** Connects if need be. */
export type Reach = (connectionId: string, options: { ui: Ui; signal?: AbortSignal }) => Promise<FileAccess>;
