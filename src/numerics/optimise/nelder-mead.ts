// The simplex method of Nelder and Mead (1965), for a few variables. It only compares values, so it bears kinks, steps
// and places without a value, and its simplex stretches along a narrow ridge. The optimisers on npm cannot await a
// function's value, which a claim may need, so this one and BFGS are our own.

/** A function to maximise. It gives -Infinity where it has no value, and may keep what it was asked. */
export type Objective = (x: number[]) => Promise<number>;

export interface Effort {
  /** The most evaluations. */
  calls: number;
  /** Gains below this are not worth more of them. */
  tolerance: number;
}

interface Vertex {
  x: number[];
  value: number;
}

/** Climbs from the origin, with a first simplex that reaches `steps[i]` along axis i. */
export async function nelderMead(f: Objective, steps: number[], { calls, tolerance }: Effort): Promise<void> {
  let left = calls;
  const vertex = async (x: number[]): Promise<Vertex> => (left--, { x, value: await f(x) });
  const n = steps.length;
  const simplex: Vertex[] = [];
  for (let i = -1; i < n; i++) simplex.push(await vertex(steps.map((step, j) => (i === j ? step : 0))));

  while (left > 0) {
    simplex.sort((a, b) => b.value - a.value || 0);
    const [best, worst] = [simplex[0], simplex[n]];
    const isPoint = simplex.every(({ x }) => x.every((xj, j) => Math.abs(xj - best.x[j]) < 1e-12));
    if (best.value - worst.value < tolerance || isPoint) return;
    const centre = steps.map((_, j) => simplex.slice(0, n).reduce((sum, { x }) => sum + x[j], 0) / n);
    const beyond = (t: number): Promise<Vertex> => vertex(centre.map((c, j) => c + t * (c - worst.x[j])));

    const reflected = await beyond(1);
    if (reflected.value > best.value) {
      const expanded = await beyond(2);
      simplex[n] = expanded.value > reflected.value ? expanded : reflected;
    } else if (reflected.value > simplex[n - 1].value) simplex[n] = reflected;
    else {
      const contracted = await beyond(reflected.value > worst.value ? 0.5 : -0.5);
      if (contracted.value > Math.max(worst.value, reflected.value)) simplex[n] = contracted;
      else for (let i = 1; i <= n; i++) simplex[i] = await vertex(simplex[i].x.map((xj, j) => (xj + best.x[j]) / 2));
    }
  }
}
