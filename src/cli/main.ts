import { watchOutput } from './output/terminal.js';
import { run } from './run.js';

watchOutput();
void run(process.argv.slice(2));
