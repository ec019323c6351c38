// For Node, Bun and Deno: runs the job that is named on the command line.
import process from 'node:process';

const { default: job } = await import(`../${process.argv[2]}.mjs`);
console.log(JSON.stringify(await job()));
