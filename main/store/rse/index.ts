export { importRse } from './import-rse';
export { readRse } from './read-rse';
export type { RseSource } from './source';
