// Times the built-in XSLT engine against xsltproc, from reading the stylesheet to the bytes of the result.
//
//   node bench/xslt.js [STYLESHEET DOCUMENT]...
//
// With no arguments it runs a report that groups 20,000 records by key, and a DocBook book to XHTML, for which it needs
// Debian's docbook-xsl. Each of our runs is the first in a new process, whose start is not counted, and "again" is a
// second document with the same Transformer. xsltproc is timed as a whole process.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from './timing.js';

const RUNS = 5;
const DOCBOOK = '/usr/share/xml/docbook/stylesheet/docbook-xsl/xhtml/docbook.xsl';

const REPORT = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html"/>
  <xsl:key name="by-customer" match="order" use="customer"/>
  <xsl:template match="/orders">
    <html><body>
      <xsl:for-each select="order[generate-id() = generate-id(key('by-customer', customer)[1])]">
        <xsl:sort select="customer"/>
        <xsl:variable name="orders" select="key('by-customer', customer)"/>
        <h2><xsl:value-of select="customer"/> (<xsl:value-of select="count($orders)"/>)</h2>
        <table>
          <xsl:apply-templates select="$orders">
            <xsl:sort select="total" data-type="number" order="descending"/>
          </xsl:apply-templates>
        </table>
        <p>Total: <xsl:value-of select="format-number(sum($orders/total), '#,##0.00')"/></p>
      </xsl:for-each>
    </body></html>
  </xsl:template>
  <xsl:template match="order">
    <tr id="o{@id}">
      <td><xsl:value-of select="position()"/></td>
      <td><xsl:value-of select="item"/></td>
      <td><xsl:value-of select="format-number(total, '#,##0.00')"/></td>
    </tr>
  </xsl:template>
</xsl:stylesheet>`;

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n');

function orders() {
  const order = (i) => `<order id="${i}">
    <customer>Customer ${(i * 7919) % 500}</customer><item>Item ${i % 97}</item>
    <total>${((i * 31) % 250_000) / 100}</total>
  </order>`;
  return `<orders>${times(20_000, order)}</orders>`;
}

function book() {
  const section = (chapter, i) => `<section id="s${chapter}-${i}"><title>Section ${i}</title>
    <para>Some <emphasis>words</emphasis> on <function>f${i}</function>, as in <xref linkend="c${(chapter + i) % 20}"/>.
      <indexterm><primary>term ${i}</primary></indexterm><footnote><para>A note.</para></footnote></para>
    <itemizedlist>${times(3, (n) => `<listitem><para>Item <literal>${n}</literal></para></listitem>`)}</itemizedlist>
    <programlisting>if (a &lt; ${i}) run();</programlisting>
    <table><title>Table ${i}</title><tgroup cols="2"><tbody>
      ${times(3, (n) => `<row><entry>${n}</entry><entry>${n * i}</entry></row>`)}
    </tbody></tgroup></table>
  </section>`;
  const chapter = (n) => `<chapter id="c${n}"><title>Chapter ${n}</title>${times(8, (i) => section(n, i))}</chapter>`;
  return `<book><title>A Book</title>${times(20, chapter)}<index/></book>`;
}

async function timeOurs(stylesheet, document) {
  const { SAXReader, folderResolver } = await import('dom4ts');
  const { Transformer } = await import('dom4ts/xslt');
  const resolver = folderResolver('/');
  const read = (path) => new SAXReader({ entityResolver: resolver }).readFileSync(path);
  const start = performance.now();
  const transformer = new Transformer(read(stylesheet), { resolver });
  const compiled = performance.now();
  const { length } = transformer.transformToBytes(read(document));
  const first = performance.now();
  transformer.transformToBytes(read(document));
  return { compile: compiled - start, total: first - start, again: performance.now() - first, length };
}

function run(command, args) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { maxBuffer: Infinity });
  if (status !== 0) throw error ?? new Error(`${command} failed: ${stderr}`);
  return { stdout, total: performance.now() - start };
}

function compare(name, stylesheet, document) {
  const runs = Array.from({ length: RUNS }, () => ({
    ours: JSON.parse(run(process.execPath, [fileURLToPath(import.meta.url), '--one', stylesheet, document]).stdout),
    theirs: run('xsltproc', ['--nonet', stylesheet, document]),
  }));
  const medianOf = (pick) => median(runs.map(pick));
  const [total, native] = [medianOf(({ ours }) => ours.total), medianOf(({ theirs }) => theirs.total)];
  return {
    job: name,
    'xsltproc ms': Math.round(native),
    'dom4ts ms': Math.round(total),
    'of it compiling': Math.round(medianOf(({ ours }) => ours.compile)),
    'again ms': Math.round(medianOf(({ ours }) => ours.again)),
    'times xsltproc': Number((total / native).toFixed(2)),
    'bytes, theirs/ours': `${runs[0].theirs.stdout.length}/${runs[0].ours.length}`,
  };
}

const args = process.argv.slice(2);
if (args[0] === '--one') {
  console.log(JSON.stringify(await timeOurs(args[1], args[2])));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'dom4ts-bench-'));
  const file = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const jobs = args.flatMap((path, i) => (i % 2 === 0 ? [[basename(args[i + 1]), path, args[i + 1]]] : []));
  if (args.length === 0) {
    jobs.push(['report', file('report.xsl', REPORT), file('orders.xml', orders())]);
    if (existsSync(DOCBOOK)) jobs.push(['DocBook', DOCBOOK, file('book.xml', book())]);
    else console.log(`The DocBook job needs ${DOCBOOK}`);
  }
  try {
    console.table(jobs.map((job) => compare(...job)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
