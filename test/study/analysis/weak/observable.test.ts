import { expect, test } from 'vitest';
import { settingOf, unitDomains } from '../../../../src/setting/setting.js';
import { observersOn } from '../../../../src/study/observable/evaluate.js';
import { readObservable } from '../../../../src/study/observable/read.js';
import { refusal } from '../../support.js';
import { weak } from './support.js';

function valueOf(text, state, { domain } = settingOf(), n = state.length) {
  const [observer] = observersOn(readObservable(text, { a: '1/4' }, domain), domain, [domain.withPoints(n)]);
  return observer(Float64Array.from(state)).value;
}

// u = sin(πx). J₀(1) is the integral of cos(sin(πx)).
test.each([
  ['norm', Math.SQRT1_2],
  ['norm(u)**2', 1 / 2],
  ['‖u‖²', 1 / 2],
  ['exp(-norm^2)', Math.exp(-1 / 2)],
  ['integral', 2 / Math.PI],
  ['integral(u)^2', 4 / Math.PI ** 2],
  ['integral(u^4)', 3 / 8],
  ['integral(cos(u))', 0.7651976865579666],
  ['integral(u(x)*sin(pi*x))', 1 / 2],
  ['integral(u^2*(x < 0.5))', 1 / 4],
  ['integral((u - integral)^2)', 1 / 2 - 4 / Math.PI ** 2],
  ['norm^2 - integral^2', 1 / 2 - 4 / Math.PI ** 2],
  ['norm(u - 2 sin(pi x))', Math.SQRT1_2],
  ['u(1/6)^2', 1 / 4],
  ['2u(a)*u(0.75)', 1],
  ['norm > 0.3', 1],
  ['where(norm < a, integral, u(0.5))', 1],
])('%s has its value at sin(πx)', (text, value) => {
  expect(valueOf(text, [Math.SQRT1_2, 0, 0])).toBeCloseTo(value, 13);
});

const SETTINGS = unitDomains().flatMap(({ boundary, points }) =>
  [3, [3, 2]].map((length) => ({ domain: { length, boundary }, points })),
);

test.each(SETTINGS)('on %j, a rough state has the values, norm and integral of its grid', (spec) => {
  const setting = settingOf(spec);
  for (const n of [6, 7]) {
    const { size, toValues, axes, indicesOf, volumes } = setting.domain.withPoints(n);
    const state = Array.from({ length: size }, (_, k) => Math.cos(k * k));
    const [values, of] = [toValues(state), (text) => valueOf(text, state, setting, n)];
    for (const at of [0, 2, values.length - 2]) {
      const point = indicesOf(at).map((j, axis) => axes[axis].points[j]);
      expect(of(`u(${point.join(', ')})`)).toBeCloseTo(values[at], 11);
    }
    const square = values.reduce((sum, u, j) => sum + volumes[j] * u * u, 0);
    // The rule integrates the highest term of u² on a rectangle to 1e-10.
    for (const text of ['norm^2', 'integral(u^2)']) expect(of(text)).toBeCloseTo(square, 8);
    expect(of('integral')).toBeCloseTo(of('integral(1*u)'), 11);
  }
});

test('an integrand on a rectangle has x and y', () => {
  const setting = settingOf({ domain: { length: [3, 2], boundary: 'neumann' } });
  expect(valueOf('integral(u*x*y^2)', [Math.sqrt(6), 0, 0, 0], setting, 2)).toBeCloseTo(12, 11);
});

test('the integral of u⁴ is exact for the highest mode of a coarse grid, where a sum over its points is not', () => {
  expect(valueOf('integral(u^4)', [...Array(19).fill(0), 1])).toBeCloseTo(3 / 2, 9);
});

test.each([
  ['', /is empty/],
  ['u^2', /u alone is a function.*integral\(u\^4\)/],
  ['nrm', /nrm has no value.*--set nrm=/],
  ['E[norm]', /mean over paths is taken for you/],
  ['integral(u_x^2)', /Derivatives of u are not available/],
  ['mean(u)', /divide integral by its size/],
  ['||u||_2', /takes no index/],
  ['x*norm', /only inside an integral/],
  ['integral(u*y)', /interval has no y/],
  ['u(1.5)', /outside \[0, 1\]/],
  ['u(0.3, 0.6)', /one coordinate/],
  ['u(norm)', /depends on the state/],
  ['integral(u(1 - u))', /not at a fixed point/],
  ['norm(u, 4)', /takes one formula/],
  ['3 + integral(x)', /does not depend on the state/],
  ['norm + log(-1)', /constant in it has no value/],
  ['norm^', /lacks a value/],
])('"%s" is refused before the solver is asked anything', async (observable, message) => {
  const solver = { name: 'idle', space: 'modes', noise: ['increments'], solve: () => expect.unreachable() };
  await expect(weak({ solver, observable })).rejects.toEqual(refusal(message));
});

test('an observable that has no value on some path is refused, with that path', async () => {
  await expect(weak({ observable: 'log(integral)' })).rejects.toEqual(refusal(/is NaN on path \d+, with \d+ steps/));
  await expect(weak({ observable: 'exp(1e5*norm)' })).rejects.toEqual(refusal(/is Infinity on path 0/));
});

test('one that has no value without noise alone is measured', async () => {
  expect((await weak({ observable: 'log(norm)' })).result.weak.order).toBeGreaterThan(0);
});
