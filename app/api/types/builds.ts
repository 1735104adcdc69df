import type { Awaitable } from './common';
import type { Remote } from './connectors';
import type { Files } from './files';
import type { Progress } from './ui';

/** In their order. Only a build for deployment has those of obfuscation and signing. */
export type BuildState =
  | 'PRE_BUILD'
  | 'PRE_PREPROCESS'
  | 'POST_PREPROCESS'
  | 'PRE_LOCALIZATION'
  | 'POST_LOCALIZATION'
  | 'PRE_COMPILE'
  | 'POST_COMPILE'
  | 'PRE_PREVERIFICATION'
  | 'POST_PREVERIFICATION'
  | 'PRE_PACKAGING'
  | 'PRE_OBFUSCATION'
  | 'POST_OBFUSCATION'
  | 'PRE_SIGNING'
  | 'POST_SIGNING'
  | 'POST_PACKAGING'
  | 'POST_BUILD';

/** The JAD file of a MIDlet suite. Reading gives the file as it is now, with the changes that are not saved yet. */
export interface ApplicationDescriptor {
  path: string;
  properties(): Promise<Record<string, string>>;
  get(name: string): Promise<string | undefined>;
  set(name: string, value: string): Promise<void>;
  remove(name: string): Promise<void>;
  /** Every other line stays as it is. */
  save(): Promise<void>;
}

/** The folder that is being built. `exec` runs in it. */
export interface BuildProject extends Pick<Remote, 'exec' | 'quote'> {
  name: string;
  path: string;
  /** The name of its connection. */
  connection: string;
  deployment: boolean;
  /** Here, a relative path starts at the project. */
  files: Files;
  /** The absolute path of what gets packaged. It need not exist yet. */
  outputFolder: string;
  /** Makes `outputFolder` and its parents, where they are missing. */
  makeOutputFolder(): Promise<void>;
  /** Only a MIDlet suite has one. */
  descriptor?: ApplicationDescriptor;
}

/** What the `class` of a `buildHooks` entry names. The function alone also does. */
export interface BuildHook {
  /** Called at every state, and awaited. To stop the build, throw an error whose message is for the user. */
  buildStateChanged(project: BuildProject, state: BuildState, monitor: Progress): Awaitable<void>;
}
