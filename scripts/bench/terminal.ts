import { delay } from '../../app/abort';
import { Link } from '../../e2e/hosts/link';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import { median, ms, type Report } from './measure';
import { megabytesOf } from './usage';

const ROUNDS = 5;
const FLOOD_MS = 2000;
const TARGET_MS = 200;
const TARGET_MB = 50;

/** Runs in the page: from the key until the frame after the one that shows the prompt again. */
const INTERRUPT = `(async () => {
  const start = performance.now();
  const key = { key: 'c', keyCode: 67, ctrlKey: true, bubbles: true };
  document.querySelector('.xterm textarea').dispatchEvent(new KeyboardEvent('keydown', key));
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector('.xterm-rows').textContent.includes('ready>'));
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
})()`;

export async function openTerminal(window: Window, host: string): Promise<void> {
  const { page } = window;
  await window.choose(window.node(host), 'Open Terminal');
  await page.getByRole('tab', { name: host, selected: true }).last().waitFor();
  await page.locator('[aria-label=Screen][aria-busy=false] .xterm.focus').waitFor();
  await page.keyboard.type("PS1=ready'> '\n");
  await page.locator('.xterm-rows', { hasText: 'ready>' }).waitFor();
}

async function benchOn(window: Window, host: string, where: string, report: Report): Promise<void> {
  const { page } = window;
  await openTerminal(window, host);
  const [times, sizes]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    await page.keyboard.type('yes\n');
    await delay(FLOOD_MS);
    sizes.push(megabytesOf(window.electron?.process().pid ?? Number.NaN));
    times.push(await page.evaluate<number>(INTERRUPT));
  }
  const [time, growth] = [median(times), Math.max(...sizes) - (sizes[0] ?? 0)];
  report({
    job: `Ctrl+C on yes until the prompt shows, ${where}`,
    measured: ms(time),
    target: ms(TARGET_MS),
    met: time <= TARGET_MS,
  });
  report({
    job: `growth of memory after the first flood, all processes, ${where}`,
    measured: `${growth.toFixed(0)} MB`,
    target: `${TARGET_MB} MB`,
    met: growth <= TARGET_MB,
  });
  await page.keyboard.press('Control+Shift+W');
  await page.locator('.xterm').waitFor({ state: 'detached' });
}

export async function benchTerminal(report: Report): Promise<void> {
  const server = await Sshd.start();
  const link = await Link.open(server.port, 50);
  const window = await Window.launch(
    new User().sshConfig(server.hostBlock('near'), server.hostBlock('far', link.port)),
  );
  try {
    await benchOn(window, 'Local', 'this machine', report);
    await benchOn(window, 'near', 'SSH on loopback', report);
    await benchOn(window, 'far', '50 ms link', report);
  } finally {
    await window.quit();
    link.close();
    await server.stop();
  }
}
