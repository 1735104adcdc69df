// The public plug-in API. It is types only: all that a plug-in needs is passed to it.
export type * from './types/actions';
export type * from './types/builds';
export type * from './types/cli';
export type * from './types/common';
export type * from './types/connectors';
export type * from './types/console';
export type * from './types/file-driver';
export type * from './types/files';
export type * from './types/generate';
export type * from './types/names';
export type * from './types/resources';
export type * from './types/saving';
export type * from './types/search';
export type * from './types/shared-objects';
export type * from './types/subsystems';
export type * from './types/ui';
