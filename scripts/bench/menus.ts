import { buildMenu } from '../../app/menus/build-menu';
import { generateLoad } from '../../app/menus/testing/load';
import { inTurns, ms, type Report, timed } from './measure';

const WARM_UP = 100;

export async function benchMenus(report: Report): Promise<void> {
  const { contributions, selection, environment } = generateLoad(2000, 10_000);
  const build = (count: number) => (): Promise<number> => {
    const selected = selection.slice(0, count);
    return timed(() => buildMenu(contributions, selected, environment));
  };
  report({ job: '2,000 contributions: the very first menu, which compiles them', measured: ms(await build(1)()) });
  await inTurns(WARM_UP, build(1));
  const [one = 0] = await inTurns(31, build(1));
  const [many = 0] = await inTurns(31, build(10_000));
  report({ job: '2,000 contributions: menu for 1 object', measured: ms(one), target: '5 ms', met: one < 5 });
  report({
    job: '2,000 contributions: menu for 10,000',
    measured: `${ms(many)}, ${(many / one).toFixed(0)} × that for 1`,
    target: '50 ms',
    met: many < 50,
  });
}
