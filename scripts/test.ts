import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { main as build } from './build';
import { withTestTools } from './test-tools';

const REPORT = '.cache/report.json';

interface Count {
  passed: number;
  failed: number;
}

interface Stage {
  command: string[];
  /** Reads the JSON report. A stage without one counts as one check. */
  count?(report: string): Count;
}

const STAGES: Record<string, Stage> = {
  lint: { command: ['biome', 'ci', '--error-on-warnings', '.'] },
  types: { command: ['tsc'] },
  unit: {
    command: ['vitest', 'run', '--reporter=default', '--reporter=json', `--outputFile.json=${REPORT}`],
    count(report) {
      const { numPassedTests, numFailedTests } = JSON.parse(report);
      return { passed: numPassedTests, failed: numFailedTests };
    },
  },
  window: {
    command: ['playwright', 'test', '--reporter=list,json'],
    count(report) {
      const { expected, unexpected, flaky } = JSON.parse(report).stats;
      return { passed: expected, failed: unexpected + flaky };
    },
  },
};

async function runStage({ command: [tool, ...own], count }: Stage, args: string[]): Promise<Count> {
  rmSync(REPORT, { force: true });
  const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_NAME: REPORT };
  const [status] = await once(spawn(`node_modules/.bin/${tool}`, [...own, ...args], { stdio: 'inherit', env }), 'exit');
  let counted = { passed: status === 0 ? 1 : 0, failed: 0 };
  try {
    if (count) counted = count(readFileSync(REPORT, 'utf8'));
  } catch {
    return { passed: 0, failed: 1 };
  }
  // A stage can fail outside any test.
  return { ...counted, failed: Math.max(counted.failed, status === 0 ? 0 : 1) };
}

/** `npm test -- window menus` runs one stage, and passes the rest to its tool. */
export async function main([only, ...args]: string[]): Promise<void> {
  const stages = Object.entries(STAGES).filter(([name]) => name === (only ?? name));
  if (stages.length === 0) throw new Error(`The stages are: ${Object.keys(STAGES).join(', ')}.`);
  mkdirSync('.cache', { recursive: true });
  await build();
  const total = { passed: 0, failed: 0 };
  await withTestTools(async () => {
    for (const [name, stage] of stages) {
      console.log(`\n== ${name}`);
      const { passed, failed } = await runStage(stage, args);
      total.passed += passed;
      total.failed += failed;
    }
  });
  console.log(`\n${total.passed} passed, ${total.failed} failed`);
  process.exitCode = total.failed > 0 ? 1 : 0;
}
