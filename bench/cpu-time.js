// The CPU time of jobs, with that of the collector's and zlib's threads.
const WARM_UPS = 3;
const RUNS = 9;

/** The median of each job in milliseconds. They take turns, so that a busy moment hits all. */
export async function cpuMedians(jobs) {
  const times = jobs.map(() => []);
  for (let round = -WARM_UPS; round < RUNS; round++) {
    for (const [i, job] of jobs.entries()) {
      const before = process.cpuUsage();
      await job();
      const { user, system } = process.cpuUsage(before);
      if (round >= 0) times[i].push((user + system) / 1000);
    }
  }
  return times.map((each) => each.sort((a, b) => a - b)[RUNS >> 1]);
}
