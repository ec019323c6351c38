// Reads a file, queries it, edits it and prints the result. Usage: npm run demo [-- FILE]
import { resolve } from 'node:path';
import { DocumentHelper, OutputFormat, SAXReader, XMLException } from 'dom4ts';

const SHOWN_LINES = 30;

async function demo(file) {
  const document = await new SAXReader().readFile(file);
  const root = document.getRootElement();
  console.log(`Read ${root}.`);

  const [elements, attributes] = ['//*', '//@*'].map((path) => document.numberValueOf(`count(${path})`));
  console.log(`It has ${elements} elements and ${attributes} attributes.`);
  const longest = document.selectNodes('//*[not(*)]', '-string-length()')[0];
  console.log(`Its longest text is at ${longest.getUniquePath()}.`);

  root.addAttribute('elements', elements);
  root.before(DocumentHelper.createComment(' Counted by the dom4ts demo. '));

  const lines = document.asXML(OutputFormat.createPrettyPrint()).trimEnd().split('\n');
  console.log(`\nAfter two edits, pretty-printed (the file itself is unchanged):\n`);
  console.log(lines.slice(0, SHOWN_LINES).join('\n'));
  if (lines.length > SHOWN_LINES) console.log(`… and ${lines.length - SHOWN_LINES} more lines`);
}

// npm runs a script in the package's folder, and says in INIT_CWD where it was called.
const given = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
try {
  await demo(given ?? new URL('shelf.xml', import.meta.url));
} catch (error) {
  if (!(error instanceof XMLException)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
