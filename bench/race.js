// Times one job, done by us and by a peer in turns, and prints a row of a table.
import { deepStrictEqual } from 'node:assert';
import { medianTimes } from './timing.js';

/** Both must give the same result. The ratio is the peer's median time over ours, so above 1 we lead. */
export async function race(job, peer, { ours, theirs }) {
  deepStrictEqual(await ours(), await theirs());
  const [ourTime, theirTime] = await medianTimes([ours, theirs], { clock: () => performance.now() });
  console.log(`| ${job} | ${peer} | ${(theirTime / ourTime).toFixed(2)}x (${ourTime.toFixed(0)} ms) |`);
}

/** As a file stream gives them. */
export async function* chunksOf(bytes, size = 65536) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
