import type { PluginContext } from './actions';
import type { Awaitable } from './common';

export interface CliContext extends PluginContext {
  /** The arguments in order. For a `raw` command, all words but Yonder's own options. */
  args: string[];
  /** By long name in camel case. One without a value is `true`, and one that may `repeat` is a list. */
  options: Record<string, string | string[] | boolean | undefined>;
  /** Whether `--json` was given. */
  json: boolean;
}

export interface CliResult {
  /** Printed with `--json`. */
  json?: unknown;
  /** Printed otherwise, as it is. Control characters are spelled out on a terminal. */
  text?: string;
  /** The exit status. The default is 0. */
  status?: number;
}

/** What the `class` of a `cliCommands` entry names. An error with the code `usage` ends with 2, and any other with 1. */
export type CliCommand = (context: CliContext) => Awaitable<CliResult | undefined>;
