import { User } from '../../e2e/support/user';
import { inTurns, ms, type Report, timed } from './measure';

const SIZES = [1, 1000, 10_000];
const TARGET = 1.3;

/** It sorts, and looks up another element for each, which a plain scan would make quadratic. */
const TEMPLATE = `<c:iterate select="sort(/net/host, '@name')" var="host">
\${upper-case(@name)}:\${@port} via \${/net/host[@name = $host/@gateway]/@port}
  <c:if test="@port mod 2 = 0">
  <f:uc>even</f:uc>
  </c:if>
</c:iterate>
`;

function model(size: number): string {
  const host = (_: unknown, at: number): string => `<host name="h${at}" port="${at}" gateway="h${(at * 7) % size}"/>`;
  return `<net>${Array.from({ length: size }, host).join('\n')}</net>`;
}

/** The run of one element stands for the start-up, which would otherwise flatter the larger run. */
export async function benchGenerate(report: Report): Promise<void> {
  const user = new User();
  user.write({ 'hosts.jet': TEMPLATE, ...Object.fromEntries(SIZES.map((size) => [`${size}.xml`, model(size)])) });
  const generating = (size: number) => (): Promise<number> =>
    timed(async () => {
      const { text } = await user.json('generate', 'hosts.jet', `${size}.xml`);
      const count = text.split(' via ').length - 1;
      if (count !== size) throw new Error(`${count} of ${size} elements were rendered.`);
    });
  const [start = 0, small = 0, large = 0] = await inTurns(5, ...SIZES.map(generating));
  const growth = (large - start) / 9999 / ((small - start) / 999);
  report({
    job: 'generate from 10,000 model elements',
    measured: `${ms(large)}; each costs ${growth.toFixed(2)} × one of 1,000 (${ms(small)}), without the start-up (${ms(start)})`,
    target: `${TARGET} ×`,
    met: growth > 0 && growth <= TARGET,
  });
}
