// How many processors this process is meant to use. Node 20 knows the cores that it may run on, and no quota.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** Where the answer is looked up. */
export interface Surroundings {
  cores: number;
  env: Record<string, string | undefined>;
  /** The text of a file; empty if there is none. */
  read: (path: string) => string;
}

function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The folders of this process's control group and of those above it, under cgroup v1 and v2. */
function groupFolders(read: Surroundings['read']): string[] {
  const groups = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const mounts = read('/proc/self/mountinfo').matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm);
  const hasCpu = (controllers: string): boolean => controllers.split(',').includes('cpu');
  return [...mounts].flatMap(([, root, mountPoint, type, options]) => {
    const isOwn = (controllers: string): boolean =>
      type === 'cgroup2' ? controllers === '' : hasCpu(controllers) && hasCpu(options);
    const group = groups.find(([, controllers]) => isOwn(controllers))?.[2];
    if (group === undefined) return [];
    // A container sees only its own part of the tree, mounted from `root` down.
    const below = posix.relative(root, group).split('/');
    return [
      mountPoint,
      ...(below[0] === '..' ? [] : below.map((_, i) => posix.join(mountPoint, ...below.slice(0, i + 1)))),
    ];
  });
}

/** In processors; not above 0 where a group has no quota. */
function quotaOf(folder: string, read: Surroundings['read']): number {
  const text =
    read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
  const [quota, period] = text.trim().split(/\s+/).map(Number);
  return quota / period;
}

/** Slurm sets SLURM_CPUS_PER_TASK only if it was asked for. Otherwise each of several tasks of an srun has one. */
function slurmShare(env: Surroundings['env']): number {
  const amongOthers = Number(env.SLURM_STEP_NUM_TASKS) > Number(env.SLURM_STEP_NUM_NODES ?? 1);
  return Number(env.SLURM_CPUS_PER_TASK || (amongOthers ? 1 : env.SLURM_CPUS_ON_NODE));
}

/** The least of the cores, the CPU quotas of the control groups and Slurm's allocation, in whole processors. */
export function usableProcessors(
  { cores, env, read }: Surroundings = { cores: availableParallelism(), env: process.env, read: readIfThere },
): number {
  const limits = [slurmShare(env), ...groupFolders(read).map((folder) => quotaOf(folder, read))];
  return Math.max(Math.floor(Math.min(cores, ...limits.filter((limit) => limit > 0))), 1);
}
