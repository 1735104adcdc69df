import { describe, expect, it } from 'vitest';
import { complaints, render, transform } from '../testing/harness';

const imports = (...names) => names.map((name) => `<java:import>${name}</java:import>`).join(' ');

it('puts classes and resources into packages', async () => {
  const { tree, said } = await transform(`<ws:project name="p">
    <java:package name="a.b" srcFolder="src">
      <java:class name="A" template="x.jet"/> <java:resource name="r.txt" template="x.jet" derived="true"/>
      <java:class name="B" package="c" template="x.jet"/>
    </java:package>
    <ws:folder path="gen"><java:package name="d"><java:class name="D" template="x.jet"/></java:package></ws:folder>
  </ws:project>
  <java:class name="E" package="" srcFolder="q/src" template="x.jet" replace="false" encoding="UTF-8"/>
  <java:package name="a..b"/>`);
  expect(Object.keys(tree()).sort()).toEqual([
    'p/gen/d/D.java',
    'p/src/a/b/A.java',
    'p/src/a/b/r.txt',
    'p/src/c/B.java',
    'q/src/E.java',
  ]);
  expect(said).toEqual([expect.stringContaining('"a..b" is not a package name.')]);
});

describe('imports', () => {
  it('are sorted, and left out where they clash or are implied', async () => {
    const names = imports(
      'z.List',
      'a.Map<java.lang.String, p.Own>[]',
      'y.List',
      'z.List',
      'x.Own',
      'x.Self',
      'q.Base',
      'int',
    );
    expect(
      await render(
        `<java:importsLocation package="p"/>\n<java:impliedImport name="p.Self"/><java:impliedImport name="q.Base"/>${names}`,
      ),
    ).toBe('import a.Map;\nimport z.List;\n\nList Map<String, Own>[] y.List List x.Own x.Self Base int');
  });

  it('need one location before them', async () => {
    expect(await complaints(imports('a.B'))).toContain('needs a <java:importsLocation> before it');
    expect(await complaints('<java:importsLocation package=""/>'.repeat(2))).toContain('only one');
  });
});

describe('java:format', () => {
  it.each([
    [
      '',
      `package p;<java:importsLocation package="p"/>class A{${imports('a.B')} b;}`,
      'package p;\n\nimport a.B;\n\nclass A {\n\n\tB b;\n}\n',
    ],
    ['kind="K_CLASS_BODY_DECLARATIONS"', 'int a;void m(){a=1;}', 'int a;\n\nvoid m() {\n\ta = 1;\n}'],
    ['kind="K_STATEMENTS"', 'if(a){b();}\r\n', 'if (a) {\r\n\tb();\r\n}\r\n'],
    ['kind="K_EXPRESSION"', 'a+b*f( 1,2 )', 'a + b * f(1, 2)'],
    ['kind="K_COMPILATION_UNIT"', 'class { oops(', 'class { oops('],
  ])('%s', async (attributes, body, text) =>
    expect(await render(`<java:format ${attributes}>${body}</java:format>`)).toBe(text),
  );

  it("follows the project's rules, or else the workspace's, and keeps user regions", async () => {
    const rules = (size) =>
      `org.eclipse.jdt.core.formatter.tabulation.char=space\norg.eclipse.jdt.core.formatter.tabulation.size=${size}`;
    const region = '<c:userRegion>\n// begin\n<c:initialCode>\nint a;\n</c:initialCode>\n// end\n</c:userRegion>';
    const { tree, write, again, read } = await transform(
      '<ws:file path="p/A.java" template="x.jet"/><ws:file path="p/b" template="y.jet"/>',
      {
        't/x.jet': `<java:format>class A{\n${region}\n}</java:format>`,
        't/y.jet': '<java:format kind="K_STATEMENTS" project="other">{a();}</java:format>',
        'app/.settings/org.eclipse.jdt.core.prefs': rules(2),
        'out/.metadata/.plugins/org.eclipse.core.runtime/.settings/org.eclipse.jdt.core.prefs': rules(3),
      },
    );
    expect(tree('out/p')).toEqual({ 'A.java': 'class A {\n\n  // begin\n  int a;\n  // end\n}\n', b: '{\n   a();\n}' });
    write({ 'out/p/A.java': read('out/p/A.java').replace('int a', 'long   mine') });
    expect((await again()).files.map(({ status }) => status)).toEqual(['unchanged', 'unchanged']);
  });
});

describe('java:merge', () => {
  const GENERATED = '/** @generated */';
  const unit = (head, ...members) => `package p;\n\n${head} {\n  ${members.join('\n\n  ')}\n}\n`;

  it("replaces what is marked as generated, and keeps the user's", async () => {
    const fresh = unit(
      `import a.B;\n${GENERATED} class A extends B`,
      `${GENERATED} long a;`,
      `${GENERATED} void added() {}`,
      `${GENERATED} void m(int i) { fresh(); }`,
      `${GENERATED} enum E { X, Y }`,
    );
    const [mine, overload] = ['/** @generated NOT */ void m(int j) { mine(); }', 'void m(long i) {}'];
    const { tree, again } = await transform('<ws:file path="A.java" template="x.jet"/>', {
      't/x.jet': `<java:merge/>${fresh}`,
      'out/A.java': unit(
        `import u.V;\n${GENERATED} class A`,
        `${GENERATED} int a; // why`,
        `${GENERATED} int gone;`,
        mine,
        overload,
        `${GENERATED} enum E { X; int own; }`,
      ),
    });
    expect(tree()['A.java']).toBe(
      unit(
        `import u.V;\nimport a.B;\n${GENERATED} class A extends B`,
        `${GENERATED} long a; // why`,
        `${GENERATED} void added() {}`,
        mine,
        overload,
        `${GENERATED} enum E { X, Y; int own; }`,
      ),
    );
    expect((await again()).files[0].status).toBe('unchanged');
  });

  it('leaves a file that it cannot read, and refuses rules', async () => {
    const tree = { 't/x.jet': '<java:merge/>class A {}', 'out/A.java': 'class A { ) }' };
    const { said, read } = await transform('<ws:file path="A.java" template="x.jet"/>', tree);
    expect([read('out/A.java'), said]).toEqual([
      tree['out/A.java'],
      [expect.stringContaining("out/A.java:1:11 error: <java:merge> can't read")],
    ]);
    expect(await complaints('<java:merge rules="r.xml"/>')).toContain('JMerge rules are not supported.');
  });
});
