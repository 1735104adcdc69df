import { setMaxListeners } from 'node:events';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { refusal } from '../../shared/refusal';
import { generateCommand } from '..';
import { write } from '../dialog/action';
import { generate } from '../run/generate';
import { site } from '../testing/harness';

const MAIN = `<c:iterate select="40" var="n"><ws:file path="{$n}" template="x.jet"/></c:iterate>
<ws:file path="sub/deep/last" template="x.jet"/>`;

/** A run of 41 files, in which `call` on `name` fails with `code`. */
function failing(call: 'writeFile' | 'makeFolder', name: string, code: 'denied' | 'disconnected' | 'cancelled') {
  const place = site({ 't/templates/main.jet': MAIN, 't/x.jet': 'x', 'out/': '' });
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const shown: string[] = [];
  const locate = async (typed: string) => {
    const located = await place.locate(typed);
    const broken = async (path: string, ...rest) => {
      if (path !== place.at(`out/${name}`)) return located.files[call](path, ...rest);
      if (code === 'cancelled') stop.abort();
      throw refusal(code, `It is ${code}.`);
    };
    return { ...located, files: Object.assign(Object.create(located.files), { [call]: broken }) };
  };
  const ui = {
    message: async (text) => void shown.push(text),
    showText: async (_, text) => void shown.push(text),
    progress: (_, task) => task({ signal: stop.signal, report() {} }),
  };
  const context = { ui, locate, problems: { report: async () => {} }, extensions: async () => [] };
  const named = (label: RegExp) =>
    shown
      .flatMap((text) => text.split('\n'))
      .flatMap((line) => (label.test(line) ? line.split('/out/').slice(1) : []))
      .sort();
  function expectTrueAccount(): void {
    const [written, perhaps, not] = [/Writing file:|^Written:/, /^Perhaps written:/, /^Not written:/].map(named);
    const onDisk = readdirSync(place.at('out'), { recursive: true }).filter(
      (file) => /^\d+$|last$/.test(file) && !perhaps.includes(file),
    );
    expect(written).toEqual(onDisk.sort());
    expect(new Set([...written, ...perhaps, ...not]).size).toBe(41);
    expect(code === 'denied' ? not : perhaps).toContainEqual(call === 'makeFolder' ? 'sub/deep/last' : name);
    if (code === 'denied') expect(written).toHaveLength(40);
    else expect(not).toContain('40');
  }
  return { context, shown, signal: stop.signal, expectTrueAccount };
}

describe.each([
  ['writeFile', '2', 'denied'],
  ['makeFolder', 'sub', 'denied'],
  ['writeFile', '2', 'disconnected'],
  ['writeFile', '2', 'cancelled'],
] as const)('when %s of %s is %s', (call, name, code) => {
  it('the command says which files were written', async () => {
    const { context, shown, expectTrueAccount } = failing(call, name, code);
    const run = generateCommand({ ...context, args: ['t', 'app/m.xml'], options: { out: 'out' } });
    if (code === 'cancelled') await expect(run).rejects.toMatchObject({ code });
    else {
      const { text, status, json } = await run;
      expect([status, json.problems]).toMatchObject([1, [{ message: `It is ${code}.` }]]);
      shown.push(text);
    }
    expectTrueAccount();
  });

  it('and so does the window', async () => {
    const { context, shown, signal, expectTrueAccount } = failing(call, name, code);
    const [template, model, out] = await Promise.all(['t', 'app/m.xml', 'out'].map(context.locate));
    const { plan, log } = await generate({ template, model, out }, context, signal);
    await write(context, plan, log);
    expect(shown.at(-1)).toMatch(RegExp(`^Wrote \\d+ of 41 files.*${code}`, 'i'));
    expectTrueAccount();
  });
});
