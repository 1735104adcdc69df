// How the command line hands its options to Electron, whose own switches stand among them.
import { isRemoteUrl } from '../urls/parse';
import type { HostOptions } from './host';

export type LaunchOptions = Pick<HostOptions, 'sshConfig' | 'plugins' | 'location'> & {
  /** Links to ask the user about. */
  urls?: string[];
};

export function toArguments({ sshConfig, plugins = [], location, urls = [] }: LaunchOptions): string[] {
  const flag = (name: string, value: string | undefined): string[] =>
    value === undefined ? [] : [`--${name}=${value}`];
  return [
    ...flag('ssh-config', sshConfig),
    ...plugins.flatMap((folder) => flag('plugin', folder)),
    ...flag('location', location),
    '--',
    ...urls,
  ];
}

/** The system puts a link after `--`, where nothing is an option, however the link splits into words. */
export function readLaunchOptions(argv: readonly string[]): LaunchOptions & { urls: string[] } {
  const end = argv.findIndex((word) => word === '--' || isRemoteUrl(word));
  const options = end < 0 ? argv : argv.slice(0, end);
  const valuesOf = (name: string): string[] =>
    options.filter((word) => word.startsWith(`--${name}=`)).map((word) => word.slice(name.length + 3));
  return {
    sshConfig: valuesOf('ssh-config').at(-1),
    plugins: valuesOf('plugin'),
    location: valuesOf('location').at(-1),
    urls: argv.filter(isRemoteUrl),
  };
}
