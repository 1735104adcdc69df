import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { STANDARD_LIBRARIES } from '../tags/standard';
import { attempt, complaints, render, transform } from '../testing/harness';
import { compile } from './compile';
import { STANDARD_PREFIXES } from './model';

describe('forms', () => {
  it.each([
    ['${/m/@bar}', 'ABCDEF'],
    [`<c:with select="/m">\${'\${@bar}'} is \${@bar}</c:with>`, '${@bar} is ABCDEF'],
    ['<c:get select="/none" default="${/m/@bar}-{/m/i/@n}"/>', 'ABCDEF-b'],
    ['{/m/@bar}', '{/m/@bar}'],
    [`<c:get select="/m/i[@n='{/m/i[2]/@n}']"/><c:get select="/{name(/*)}/@bar"/>`, 'yABCDEF'],
    [`<c:get select="concat('{ ', /m/@bar, ' }', '{a', 1, 'b}', '{}')"/>`, '{ ABCDEF }{a1b}{}'],
    [`<c:get select="/none" default="{'{'}}"/>`, '{}'],
    [`<c:if test='1 < 2 and 1 &lt; 2 and "&lt;" != "<"'>yes</c:if>`, 'yes'],
    ['a<%-- <c:nothing> ${ --%>b', 'ab'],
    ['<%@taglib prefix="k" id="org.eclipse.jet.controlTags"%><k:get select="1"/>', '1'],
    ['<%@taglib prefix="k" id="org.eclipse.jet.formatTags" %><k:uc>a</k:uc>', 'A'],
    ['<%@taglib prefix="k" id="org.eclipse.jet.workspaceTags"%><k:rebuildWorkspace/>a', 'a'],
    [
      '<%@taglib prefix="k" id="org.eclipse.jet.javaTags"%><k:importsLocation package="p"/><k:import>p.A</k:import>',
      'A',
    ],
    ['<%@jet package="p" class="C" imports="a.*" startTag="[%" endTag="%]"%><%= a %>[%-- b --%]', '<%= a %>'],
    ['<xs:element name="${1 + 1}"/></xs:x> a < b <c', '<xs:element name="2"/></xs:x> a < b <c'],
  ])('%s', async (template, text) => expect(await render(template)).toBe(text));

  it.each([
    ['\n <% int a; %>', '2:2 error: Embedded Java (<% … %>) is not supported'],
    ['<%= a %>', '1:1 error: Embedded Java'],
    ['<%! int a; %>', '1:1 error: Embedded Java'],
    ['a\r\n<c:if test="1">', '2:1 error: <c:if> has no </c:if>.'],
    ['</c:if>', '1:1 error: </c:if> has no <c:if>.'],
    ['<c:if test="1"><f:uc></c:if>', '1:16 error: <f:uc> has no </f:uc>.'],
    ['<c:get select="1" var="a"/>', '<c:get> has no attribute "var". It has select, default.'],
    ['<c:get/>', '<c:get> needs the attribute "select".'],
    ['<c:get select="1" select="2"/>', 'has "select" twice'],
    ['<c:get select=1/>', 'is malformed'],
    ['<c:get select="1"></c:get>', 'takes no body'],
    ['<c:if test="1"/>', 'needs a body'],
    ['<c:get select="a["/>', '"a[" is not an XPath expression.'],
    ['<c:visit/>', 'has no tag <c:visit>'],
    ['<c:case value="1">a</c:case>', 'has no tag <c:case>'],
    ['<c:dump select="/" format="yes"/>', '"format" must be true or false'],
    ['${a', 'This "${" has no "}"'],
    ['<%-- a', 'has no "--%>"'],
    ['<%@include file="a"%>', 'Use <c:include'],
    ['<%@taglib prefix="a" id="b"%>', 'No plug-in gives the tag library "b".'],
  ])('refuses %s, and runs nothing', async (template, message) => {
    const { said, text, exit } = await attempt(template);
    expect([said.length, text, exit]).toEqual([1, undefined, 1]);
    expect(said[0]).toContain(message);
  });

  it('logs a failing tag once, with its place, and goes on', async () => {
    const { text, said, exit } = await attempt('<c:iterate select="2">a\n ${/none}b</c:iterate>${$v}c');
    expect([text, exit]).toEqual(['a\n ba\n bc', 1]);
    expect(said).toEqual([
      't/t.jet:2:2 error: "/none" selects nothing.',
      't/t.jet:2:23 error: The variable $v is not defined.',
    ]);
    expect(await complaints('${HOME}')).toContain("write ${'${HOME}'}");
  });

  it('takes ${} and unbound prefixes as text where plugin.xml does not turn them on', async () => {
    const { tree, said } = await transform('<w:file path="p/{/m/@bar}${a}" template="x.jet"/>', {
      't/x.jet': '${/m/@bar}<c:get select="1"/>',
      't/plugin.xml': `<plugin><extension point="org.eclipse.jet.transform"><transform><tagLibraries>
        <importLibrary id="org.eclipse.jet.workspaceTags" usePrefix="w" autoImport="true"/>
        <importLibrary id="org.eclipse.jet.controlTags" usePrefix="c" autoImport="false"/>
      </tagLibraries></transform></extension></plugin>`,
    });
    expect(tree()).toEqual({ 'p/ABCDEF${a}': '${/m/@bar}<c:get select="1"/>' });
    expect(said).toEqual([expect.stringContaining('t/x.jet:1:11 warning: <c:get> is taken as text.')]);
  });

  it('reads a template as editors save it, and .jet2 only as Unicode', async () => {
    for (const bytes of [Buffer.from('\ufeffé'), Buffer.from('\ufeffé', 'utf16le'), Buffer.from('é', 'latin1')]) {
      expect(await render('<c:include template="a.jet"/>', { 't/a.jet': bytes })).toBe('é');
    }
    const tree = { 't/a.jet2': Buffer.from('é', 'latin1') };
    expect(await complaints('<c:include template="a.jet2"/>', tree)).toContain('neither UTF-8 nor UTF-16');
  });
});

describe('whitespace', () => {
  it.each([
    ['a\n  <c:if test="1">\n  b\n  </c:if>\nc', 'a\n  b\nc'],
    ['a <c:if test="1">b</c:if>\n', 'a b\n'],
    [`a\n <c:get select="''"/>\nb`, 'a\n \nb'],
    [`a\n \${''}\nb`, 'a\n \nb'],
    ['a\r\n\t<c:if\r\n test="1"> \r\n\r\nb\r\n </c:if>', 'a\r\n\r\nb\r\n'],
    [' <%-- a\nb --%>\n<%@jet %>\n\nc', '\nc'],
    [' <c:if test="1"></c:if>\nb', ' \nb'],
  ])('%j', async (template, text) => expect(await render(template)).toBe(text));

  it('keeps the line of just these tags', () => {
    const kept = [...STANDARD_LIBRARIES.values()].map(({ tags }) =>
      [...tags].flatMap(([name, { keepsLine }]) => (keepsLine ? name : [])).sort(),
    );
    expect(kept.map((names) => names.join(' '))).toEqual([
      'dump get loadContent replaceStrings',
      'copyFile file rebuildWorkspace',
      'formatNow lc milliseconds replaceAll strip uc unique uuid xpath',
      'class format impliedImport import importsLocation merge resource',
    ]);
  });
});

it('compiles any text without throwing, and leaves text without markup as it is', () => {
  const options = {
    file: { path: '/t' },
    template: 't',
    embeds: true,
    libraries: STANDARD_LIBRARIES,
    prefixes: STANDARD_PREFIXES,
  };
  const pieces = (...some: string[]) =>
    fc.array(fc.constantFrom('a', ' ', '\n', '\r\n', '"', "'", '>', '}', ...some)).map((all) => all.join(''));
  fc.assert(
    fc.property(
      pieces('<c:if', '</c:if>', ' test="', '/>', '${', '{', '<%', '--', '%>', '@'),
      pieces('{', '<x:y', '%'),
      (any, plain) => {
        for (const { origin } of compile(any, options).problems)
          expect(origin.line).toBeLessThanOrEqual(any.split('\n').length);
        expect(compile(plain, options).nodes.join('')).toBe(plain);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
