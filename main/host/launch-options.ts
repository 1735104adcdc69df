// How the command line hands its options to Electron, whose own switches stand among them.
import type { HostOptions } from './host';

export type LaunchOptions = Pick<HostOptions, 'sshConfig' | 'plugins' | 'location'>;

export function toArguments({ sshConfig, plugins = [], location }: LaunchOptions): string[] {
  const flag = (name: string, value: string | undefined): string[] =>
    value === undefined ? [] : [`--${name}=${value}`];
  return [
    ...flag('ssh-config', sshConfig),
    ...plugins.flatMap((folder) => flag('plugin', folder)),
    ...flag('location', location),
  ];
}

export function readLaunchOptions(argv: readonly string[]): LaunchOptions {
  const valuesOf = (name: string): string[] =>
    argv.filter((word) => word.startsWith(`--${name}=`)).map((word) => word.slice(name.length + 3));
  return {
    sshConfig: valuesOf('ssh-config').at(-1),
    plugins: valuesOf('plugin'),
    location: valuesOf('location').at(-1),
  };
}
