// How the benchmarks take times.
const WARM_UPS = 3;
const ROUNDS = 9;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The milliseconds of processor time so far, with those of the collector's and zlib's threads. */
export function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The median of each job in milliseconds. They take turns, so that a busy moment hits all. */
export async function medianTimes(jobs, { clock = cpuTime, warmUps = WARM_UPS, rounds = ROUNDS, prepare } = {}) {
  const times = jobs.map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    for (const [i, job] of jobs.entries()) {
      prepare?.();
      const start = clock();
      await job();
      if (round >= 0) times[i].push(clock() - start);
    }
  }
  return times.map(median);
}
