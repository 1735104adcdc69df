import { describe, expect, it } from 'vitest';
import { attempt, complaints, render } from '../testing/harness';
import { formatDate } from './date-pattern';

const SETS_CONTEXT = 'org.eclipse.jet.taglib.control.iterateSetsContext';
const FILES = {
  't/a.jet': `\${isVariableDefined('p')},\${isVariableDefined('q')}<c:setVariable var="p" select="2"/>`,
  't/d/b.jet': '<c:include template="c.jet"/><c:include template="../a.jet"/>',
  't/d/c.jet': 'c',
  't/data.txt': '{"a":5}',
  't/n.xml': '<n a="4"/>',
};
const PQ = '<c:setVariable var="p" select="1"/><c:setVariable var="q" select="1"/>';
const tokens = (attributes, body = '${$t/@value}') =>
  `<c:stringTokens name="t" delimiter="|" ${attributes}>${body}</c:stringTokens>`;

describe('c:', () => {
  it.each([
    ['<c:get select="/m/i"/><c:get select="/none" default="d"/>', 'xd'],
    ['<c:if test="1"><c:setVariable var="v" select="/m/i"/></c:if>${count($v)}', '3'],
    ['<c:set select="/m/i" name="k">a${1}</c:set>${//@k}${count(//@k)}', 'a11'],
    [`<c:if test="/m/i" var="v">\${count($v)}</c:if><c:if test="''">no</c:if>\${isVariableDefined('v')}`, '3false'],
    [
      '<c:choose>-<c:when test="0">a</c:when><c:when test="1">b</c:when><c:when test="1">c</c:when><c:otherwise>d</c:otherwise></c:choose>',
      'b',
    ],
    [`<c:choose select="/m/@bar"><c:when test="'x'">a</c:when><c:when test="'ABCDEF'">b</c:when></c:choose>`, 'b'],
    ['<c:choose select="2"><c:when test="1">a</c:when><c:otherwise>d</c:otherwise></c:choose>', 'd'],
    [`${PQ}<c:iterate select="/m/i" var="p" delimiter=", ">\${$p/@n}\${@v}</c:iterate> \${$p}`, 'b10, a9, b2 1'],
    ['<c:iterate select="count(/m/i)" var="n">${$n}</c:iterate>', '123'],
    ['<c:iterate select="/m/i">${position()}/${last()} </c:iterate>', '1/3 2/3 3/3 '],
    [`<c:setVariable var="${SETS_CONTEXT}" select="false()"/><c:iterate select="/m/i">\${name(*)}</c:iterate>`, 'mmm'],
    ['<c:with select="/m/i" var="v">${@v}${$v}</c:with><c:with select="/none">no</c:with>${name(*)}', '10xm'],
    [`${PQ}<c:include template="a.jet"/> \${$p}`, 'true,true 2'],
    [`${PQ}<c:include template="a.jet" passVariables="p"/> \${$p}\${$q}`, 'true,false 11'],
    [`${PQ}<c:include template="a.jet" restoreNames="q, p"/> \${$p}`, 'true,true 1'],
    ['<c:include template="d/b.jet"/>', 'cfalse,false'],
    ['<c:load url="n.xml" var="v"/>${$v/n/@a}', '4'],
    ['<c:load url="data.txt" var="v" type="json"/><c:load url="data.txt" var="w" loader="yaml"/>${$v/a}${$w/a}', '55'],
    ['<c:load url="app/m.xml" var="v" urlContext="workspace"/>${$v/m/@bar}', 'ABCDEF'],
    [
      '<c:loadContent var="v"><a b="${1}"/></c:loadContent><c:loadContent var="w" type="yaml">b: 2</c:loadContent>${$v/a/@b}${$w/b}',
      '12',
    ],
    [
      '<c:addElement select="/m/i" name="e" var="e"/><c:set select="$e" name="a">"</c:set><c:dump select="/m/i"/>',
      '<i n="b" v="10">x<e a="&quot;"/></i>',
    ],
    ['<c:addTextElement select="/m" name="e" var="e">a<b</c:addTextElement><c:dump select="$e"/>', '<e>a&lt;b</e>'],
    [
      '<c:addTextElement select="/m" name="e" cdata="true">a<b</c:addTextElement><c:dump select="//e"/>',
      '<e><![CDATA[a<b]]></e>',
    ],
    ['<c:copyElement select="/m" toSelect="/m/i" name="k" var="k"/>${count($k//*)}${$k}${$k/@bar}', '3xyABCDEF'],
    [
      '<c:copyElement select="/m" toSelect="/m" name="k" recursive="false"/><c:dump select="//k"/>',
      '<k bar="ABCDEF"/>',
    ],
    [`<c:removeElement select="/m/i[@n='b']"/><c:dump select="/"/>`, '<m bar="ABCDEF">\n  <i n="a" v="9">y</i>\n</m>'],
    [
      '<c:removeElement select="/m/i[text()]"/><c:dump select="/m" format="false"/>',
      '<m bar="ABCDEF"><i n="b" v="2"/></m>',
    ],
    ['<c:dump select="/m/i[3]" entities="true"/>', '&lt;i n=&quot;b&quot; v=&quot;2&quot;/&gt;'],
    ['<c:replaceStrings replace="a,b,." with="b,a,$&">ab.c</c:replaceStrings>', 'ba$&c'],
    [
      tokens('string=" a b\tc"', "${$t/@index}${$t/@value}${$t/@first = 'true'},${boolean($t/@last)}"),
      '0atrue,false|1bfalse,false|2cfalse,true',
    ],
    [tokens('string="a.b/c" delimitedBy="./" reverse="true"'), 'c|b|a'],
    [tokens('string="abcde" tokenLength="2"'), 'ab|cd|e'],
  ])('%s', async (template, text) => expect(await render(template, FILES)).toBe(text));

  it.each([
    ['<c:get select="/none"/>', 'selects nothing, and there is no "default"'],
    [`<c:iterate select="'3'">a</c:iterate>`, 'must give nodes or a number, not "3"'],
    ['<c:when test="1"/>', '<c:when> must be inside <c:choose>.'],
    ['<c:include template="a.jet" passVariables="" restoreNames="p"/>', 'not both'],
    ['<c:include template="z.jet"/>', 'There is no template "z.jet"'],
    ['<c:include template="a.jet" super="true"/>', 'needs a transformation that overrides another'],
    ['<c:set select="/m/@bar" name="a"/>', 'needs an element, not an attribute'],
    ['<c:addElement select="/m" name="a b"/>', '"a b" is not a name'],
    ['<c:load url="file:/a.xml" var="v"/>', 'is a URL'],
    ['<c:loadContent var="v"><a></c:loadContent>', 't/t.jet:1:1 error: This is not well-formed XML'],
  ])('fails %s', async (template, message) => expect(await complaints(template, FILES)).toContain(message));

  it('logs', async () => {
    const { text, said, exit } = await attempt(
      '<c:log>a${1}</c:log>\n<c:log severity="warning">b</c:log><c:log severity="error">c</c:log>',
    );
    expect([text, exit, ...said]).toEqual([
      '\n',
      1,
      't/t.jet:1:1 info: a1',
      't/t.jet:2:1 warning: b',
      't/t.jet:2:36 error: c',
    ]);
  });
});

describe('c:deepIterate', () => {
  const xml = 'a{c{d{}e{}}}b{f{g{}h{}}i{}}'.replace(/(\w)\{|\}/g, (_, name) =>
    name ? `<node name="${name}">` : '</node>',
  );
  const tree = { 'm.xml': `<root>${xml}</root>` };
  const deep = (attributes, body, select = 'node') =>
    `<c:deepIterate select="${select}" initialContext="/root" ${attributes}>${body}</c:deepIterate>`;
  const lines = (names, depths) => [...names].map((name, at) => `${'    '.repeat(depths[at])}node ${name}\n`).join('');
  it.each([
    [deep('indent="    "', '\nnode ${@name}\n'), lines('acdebfghi', '012201221')],
    [deep('indent="    " traversal="breadthFirst"', '\nnode ${@name}\n'), lines('abcfidegh', '001112222')],
    [deep('', '(${@name}<c:deepContent/>)'), '(a(c(d)(e)))(b(f(g)(h))(i))'],
    [
      deep('indent=" "', '\n${@name} {\n<c:deepContent/>\n} ${@name}\n', 'node[1]'),
      'a {\n c {\n  d {\n  } d\n } c\n} a\n',
    ],
    [deep('filter="not(node)" delimiter=","', '${@name}'), 'd,e,g,h,i'],
    [
      deep('var="n" varStatus="s"', '<c:deepContent/>${$n/@name}${$s/@depth}${count($s/@isLeaf)} ', 'node[1]'),
      'd31 c20 a10 ',
    ],
    [
      deep('allowDuplicates="true"', '${@name}', "self::root/node | self::node[@name='a' or @name='b']/../node"),
      'abba',
    ],
    [deep('allowDuplicates="false"', '${@name}', "self::root/node | self::node[@name='a' or @name='b']/../node"), 'ab'],
    [`<c:with select="//*[@name='f']"><c:deepIterate select="node">\${@name}</c:deepIterate></c:with>`, 'gh'],
  ])('%s', async (template, text) => expect(await render(template, tree)).toBe(text));

  it.each(['filter="1"', 'traversal="breadthFirst"'])('refuses deepContent with %s', async (attribute) =>
    expect(await complaints(deep(attribute, '<c:deepContent/>'), tree)).toContain("can't be used with"),
  );
});

describe('f:', () => {
  it.each([
    [
      '<f:lc>AB</f:lc><f:uc>ab</f:uc><f:uc offset="1" length="1">abc</f:uc><f:lc offset="1">ABC</f:lc><f:uc/>',
      'abABaBcAbc',
    ],
    ['<f:replaceAll value="." replacement="$1">a.b.</f:replaceAll>', 'a$1b$1'],
    [
      '<f:replaceAll value="(?i)(\\p{\'{Digit}\'}+)X\\Q.\\E" replacement="\\$$1" regex="true">12x.3xy</f:replaceAll>',
      '$123xy',
    ],
    ['<f:indent text="-" depth="2">\na\n<f:indent text="+">\nb\n</f:indent>\n</f:indent>\nc', '--a\n--+b\nc'],
    ['<f:strip> a\n\tb </f:strip>', 'ab'],
    [`<f:xpath select="string-length($bodyContent)">abc</f:xpath>\${isVariableDefined('bodyContent')}`, '3false'],
    ['<f:unique/><f:unique/>', '12'],
  ])('%s', async (template, text) => expect(await render(template)).toBe(text));

  it('tells the time, and makes UUIDs', async () => {
    const before = Date.now();
    const [year, time, one, other] = (
      await render('<f:formatNow pattern="yyyy"/> <f:milliseconds/> <f:uuid/> <f:uuid/>')
    ).split(' ');
    expect([new Date(before).getFullYear(), new Date().getFullYear()]).toContain(Number(year));
    expect([Number(time) >= before, Number(time) <= Date.now(), one === other]).toEqual([true, true, false]);
    expect(one).toMatch(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
  });

  it("knows Java's date patterns", () => {
    const date = new Date(2021, 0, 3, 0, 5, 9, 7);
    expect(formatDate("yy-MM-dd'T'HH:mm:ss.SSS EEE EEEE MMM MMMM h k a 'o''clock' '' D u Y-w", date, 'en')).toBe(
      "21-01-03T00:05:09.007 Sun Sunday Jan January 12 24 AM o'clock ' 3 7 2020-53",
    );
    expect(() => formatDate('q', date)).toThrow('no letter of a date pattern');
  });
});

describe('messages', () => {
  const tree = {
    't/d/m.properties':
      "hi=Hi {0}\na=base\nb=base\nc=base\nq=it''s '{0}' {1,number,integer} {0,choice,0#none|1#one|1<{0} files}",
    't/d/m_de.properties': 'a=de\nb : d\\\r  \\u00e9',
    't/d/m_de_CH.properties': 'a=CH',
    't/d/m_de_CH_x.properties': 'a=x',
    't/o.properties': 'a=other',
  };
  const SET = '<f:setLocale value="en"/><f:setBundle basename="d/m"/>';
  const ABC = '<f:message> a </f:message> <f:message key="b"/> <f:message key="c"/>';
  it.each([
    ['<f:message>hi<f:param>Al</f:param></f:message>', 'Hi Al'],
    ['<f:message key="hi" var="v"><f:param value="{1}"/></f:message>[${$v}]', '[Hi 1]'],
    ['<f:bundle basename="o"><f:message key="a"/></f:bundle> <f:message key="a"/>', 'other base'],
    [`<f:setLocale value="de_CH"/>${ABC}`, 'CH dé base'],
    [`<f:setLocale value="de-AT"/>${ABC}`, 'de dé base'],
    [`<f:setLocale value="de_CH" variant="x"/>${ABC}`, 'x dé base'],
    ['<f:message key="q"><f:param value="3"/><f:param value="1234.2"/></f:message>', "it's {0} 1,234 3 files"],
  ])('%s', async (template, text) => expect(await render(SET + template, tree)).toBe(text));

  it('fails without the key or the bundle', async () => {
    expect(await complaints(`${SET}<f:message key="z"/>`, tree)).toContain('has no message "z"');
    expect(await complaints(`${SET}<f:message key="z"/>`)).toContain('There is no "d/m.properties"');
    expect(await complaints('<f:message key="z"/>')).toContain('needs an <f:bundle>');
  });
});
