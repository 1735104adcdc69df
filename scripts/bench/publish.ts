import { randomBytes } from 'node:crypto';
import { User } from '../../e2e/support/user';
import { packZip } from '../../plugins/publisher/formats/zip';
import { inTurns, ms, type Report, timed } from './measure';

const SIZES = [1, 100, 1000];
const TARGET = 1.3;

function bundle(index: number): Promise<Uint8Array> {
  const packages = (owner: number): string[] => Array.from({ length: 10 }, (_, part) => `bundle${owner}.part${part}`);
  const manifest = [
    `Bundle-SymbolicName: bundle${index}`,
    'Bundle-Version: 1.0.0',
    `Export-Package: ${packages(index)}`,
    `Import-Package: ${packages(index + 1)}`,
  ];
  return packZip([
    { name: 'META-INF/MANIFEST.MF', content: Buffer.from(manifest.join('\n')) },
    { name: 'classes', content: randomBytes(20_000) },
  ]);
}

/** The run of one bundle stands for the start-up, which would otherwise flatter the larger run. */
export async function benchPublish(report: Report): Promise<void> {
  const user = new User();
  for (const size of SIZES) {
    for (let index = 0; index < size; index++) user.write({ [`${size}/plugins/${index}.jar`]: await bundle(index) });
  }
  let runs = 0;
  const publishing = (size: number) => (): Promise<number> =>
    timed(async () => {
      const flags = `-source ${size} -mr out${++runs} -ar out${runs} -publishArtifacts -compress`.split(' ');
      const { copiedFiles } = await user.json('p2', 'FeaturesAndBundlesPublisher', ...flags);
      if (copiedFiles !== size) throw new Error(`${copiedFiles} of ${size} bundles were published.`);
    });
  const [start = 0, hundred = 0, thousand = 0] = await inTurns(5, ...SIZES.map(publishing));
  const growth = (thousand - start) / 999 / ((hundred - start) / 99);
  report({
    job: 'publish 1,000 bundles',
    measured: `${ms(thousand)}; each costs ${growth.toFixed(2)} × one of 100 (${ms(hundred)}), without the start-up (${ms(start)})`,
    target: `${TARGET} ×`,
    met: growth <= TARGET,
  });
}
