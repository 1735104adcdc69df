import type { Command } from 'commander';
import { withHost } from '../context';

export function addBuildCommand(program: Command): void {
  program
    .command('build')
    .description("run a folder's build on its host, with the build hooks of plug-ins")
    .argument('<location>', 'a folder with a yonder-build.json, Makefile, package.json or pom.xml')
    .option('--deploy', 'build for deployment: with obfuscation and signing')
    .action((location: string, { deploy = false }: { deploy?: boolean }, command: Command) =>
      withHost(command, async (request) => (await import('./build-run')).build(request, location, deploy)),
    );
}
