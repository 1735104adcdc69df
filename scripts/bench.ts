import { removeScratchFolders } from '../e2e/hosts/scratch';
import { benchApp } from './bench/app';
import { benchCommands } from './bench/commands';
import { benchGenerate } from './bench/generate';
import { benchListing } from './bench/listing';
import { benchLogin } from './bench/login';
import type { Report } from './bench/measure';
import { benchMenus } from './bench/menus';
import { benchPublish } from './bench/publish';
import { benchSearch } from './bench/search';
import { benchStartUp } from './bench/start-up';
import { benchTerminal } from './bench/terminal';
import { benchTransfers } from './bench/transfers';
import { benchViewer } from './bench/viewer';
import { benchWindowTransfers } from './bench/window-transfers';
import { main as build } from './build';
import { installPackages, withTestTools } from './test-tools';

const PEERS = ['rclone', 'lftp', 'rsync'];

const PARTS: Record<string, (report: Report) => Promise<void>> = {
  app: benchApp,
  menus: benchMenus,
  listing: benchListing,
  'start-up': benchStartUp,
  login: benchLogin,
  transfers: benchTransfers,
  window: benchWindowTransfers,
  search: benchSearch,
  publish: benchPublish,
  generate: benchGenerate,
  viewer: benchViewer,
  terminal: benchTerminal,
  commands: benchCommands,
};

/** `npm run bench -- menus login` runs only those parts. A missed target is shown, and is no failure. */
export async function main(names: string[]): Promise<void> {
  if (names.some((name) => !Object.hasOwn(PARTS, name)))
    throw new Error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
  await build();
  installPackages(PEERS);
  console.log('| Job | Measured | Target | |\n|---|---|---|---|');
  const report: Report = ({ job, measured, target = '', met }) =>
    console.log(`| ${job} | ${measured} | ${target} | ${met === undefined ? '' : met ? 'met' : 'MISSED'} |`);
  await withTestTools(async () => {
    for (const [name, part] of Object.entries(PARTS)) {
      if (names.length === 0 || names.includes(name)) await part(report).finally(removeScratchFolders);
    }
  });
}
