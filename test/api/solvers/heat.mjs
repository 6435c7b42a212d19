// Implicit Euler for the heat equation in the sine modes. A `speed` other than 1 is a fault.
export const heat = (name, speed = 1) => ({
  name,
  space: 'modes',
  noise: ['increments'],
  orders: { time: 0.25, space: 0.5 },
  fixed: { drift: '0' },
  solve({ steps, time, diffusion, initial, increments, save }) {
    const damping = initial.map((_, i) => 1 + speed * (time / steps) * diffusion * (Math.PI * (i + 1)) ** 2);
    return increments.map((path) => {
      const states = [initial];
      for (const dW of path) states.push(states.at(-1).map((u, i) => (u + dW[i]) / damping[i]));
      return save.map((step) => states[step]);
    });
  },
});

export default heat('right');
