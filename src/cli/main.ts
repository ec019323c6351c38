import { run } from './run.js';
import { watchOutput } from './output/terminal.js';

watchOutput();
void run(process.argv.slice(2));
