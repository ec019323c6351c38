// Times one job, done by us and by a peer in turns, and prints a row of a table.
import { deepStrictEqual } from 'node:assert';

const WARM_UPS = 3;
const ROUNDS = 9;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Both must give the same result. The ratio is the peer's median time over ours, so above 1 we lead. */
export async function race(job, peer, { ours, theirs }) {
  deepStrictEqual(await ours(), await theirs());
  const times = [[], []];
  for (let round = -WARM_UPS; round < ROUNDS; round++) {
    for (const [side, run] of [ours, theirs].entries()) {
      const start = performance.now();
      await run();
      if (round >= 0) times[side].push(performance.now() - start);
    }
  }
  const [ourTime, theirTime] = times.map(median);
  console.log(`| ${job} | ${peer} | ${(theirTime / ourTime).toFixed(2)}x (${ourTime.toFixed(0)} ms) |`);
}

/** As a file stream gives them. */
export async function* chunksOf(bytes, size = 65536) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
