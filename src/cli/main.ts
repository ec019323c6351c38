#!/usr/bin/env node
import { run } from './run.js';
import { watchOutput } from './output/terminal.js';

watchOutput();
await run(process.argv.slice(2));
