import { expect, test } from 'vitest';
import { usableProcessors } from '../../src/machine/processors.js';
import { scratch, shell } from '../support/cli.js';

const V2 = '30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
const v1 = (root) => `
35 25 0:30 ${root} /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset
36 25 0:31 ${root} /sys/fs/cgroup/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct`;

const under = (mounts, groups, files) => ({
  '/proc/self/mountinfo': mounts,
  '/proc/self/cgroup': groups,
  ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`/sys/fs/cgroup/${path}`, `${String(text)}\n`])),
});
const quota = (folder, microseconds) => ({
  [`${folder}/cpu.cfs_quota_us`]: microseconds,
  [`${folder}/cpu.cfs_period_us`]: 100000,
});

test.each([
  ['no control groups', {}, {}, 64],
  ['v2 without a quota', under(V2, '0::/\n', { 'cpu.max': 'max 100000' }), {}, 64],
  ['v2 in a container', under(V2, '0::/\n', { 'cpu.max': '250000 100000' }), {}, 2],
  ['v2 with less than one', under(V2, '0::/\n', { 'cpu.max': '50000 100000' }), {}, 1],
  ['v2 with more than there are', under(V2, '0::/\n', { 'cpu.max': '9900000 100000' }), {}, 64],
  [
    'v2 with a tighter group above',
    under(V2, '0::/a/b\n', { 'a/cpu.max': '400000 100000', 'a/b/cpu.max': '800000 100000' }),
    {},
    4,
  ],
  ['v1 without a quota', under(v1('/'), '4:cpu,cpuacct:/\n', quota('cpu,cpuacct', -1)), {}, 64],
  ['v1 on a host', under(v1('/'), '5:cpuset:/\n4:cpu,cpuacct:/job\n', quota('cpu,cpuacct/job', 600000)), {}, 6],
  ['v1 in a container', under(v1('/docker/f0'), '4:cpu,cpuacct:/docker/f0\n', quota('cpu,cpuacct', 300000)), {}, 3],
  ['sbatch --cpus-per-task', {}, { SLURM_CPUS_PER_TASK: '4', SLURM_CPUS_ON_NODE: '16' }, 4],
  ['sbatch --ntasks', {}, { SLURM_CPUS_ON_NODE: '16' }, 16],
  [
    'one of many tasks of srun',
    {},
    { SLURM_CPUS_ON_NODE: '16', SLURM_STEP_NUM_TASKS: '16', SLURM_STEP_NUM_NODES: '1' },
    1,
  ],
  ['one task on each node', {}, { SLURM_CPUS_ON_NODE: '16', SLURM_STEP_NUM_TASKS: '2', SLURM_STEP_NUM_NODES: '2' }, 16],
  ['a value that is no number', {}, { SLURM_CPUS_PER_TASK: 'many' }, 64],
  ['Slurm within a quota', under(V2, '0::/\n', { 'cpu.max': '200000 100000' }), { SLURM_CPUS_PER_TASK: '4' }, 2],
])('of 64 cores, with %s', (_, files, env, expected) => {
  expect(usableProcessors({ cores: 64, env, read: (path) => files[path] ?? '' })).toBe(expected);
});

test('it is the default of --workers', () => {
  expect(shell('SLURM_CPUS_PER_TASK=1 spde-check verify --help', scratch()).stdout).toMatch(
    /--workers[^(]*\(default:\s+1,/,
  );
});
