import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mergeShards } from '../../../src/study/store/merge.js';
import { readRecord, writeRecord } from '../../../src/study/store/record.js';
import { cli, cliJson, scratch } from '../../support/cli.js';
import { expectRefusal, FIXTURES, folderWith, refusal, words } from '../support.js';

test('merge gives the very report of one run', () => {
  const cwd = scratch();
  const command = 'converge --initial a*sin(pi*x) --set a=2 --steps 4,8,16 --modes 4 --paths 71 --expect 3';
  const whole = cli(words(`${command} --out whole.json`), { cwd });
  for (const i of [1, 2]) expect(cli(words(`${command} --shard ${i}/2 --out parts/${i}.json`), { cwd }).status).toBe(0);
  const merged = cli(words('merge parts/2.json parts/1.json --out merged.json'), { cwd });
  expect([merged.status, merged.stdout]).toEqual([1, whole.stdout]);
  expect(readFileSync(join(cwd, 'merged.json'), 'utf8')).toBe(readFileSync(join(cwd, 'whole.json'), 'utf8'));
});

test('stored shards of format 1 give the stored result, and can be judged afresh', () => {
  const { status, report } = cliJson(words('merge shard-1.json shard-2.json --expect 5 --norm lqLq'), {
    cwd: FIXTURES,
  });
  expect([status, report.checks[0].id]).toEqual([1, 'study.order']);
  // Twelve digits: logarithms may round otherwise on another platform.
  const rounded = (text) => JSON.parse(text, (_, value) => (typeof value === 'number' ? value.toPrecision(12) : value));
  expect(rounded(JSON.stringify(report.result))).toEqual(rounded(readFileSync(join(FIXTURES, 'result.json'), 'utf8')));
});

const record = (change) => (path) => {
  const shard = readRecord(path, 'shard', '');
  change(shard);
  writeRecord(path, shard);
};
const text = (change) => (path) => writeFileSync(path, change(readFileSync(path, 'utf8')));

test.each([
  ['another seed', record(({ study }) => (study.seed = 2)), /another study.*seed/],
  ['another drift', record(({ study }) => (study.drift.expression = '-u^3')), /another study.*drift/],
  ['other levels', record(({ study }) => (study.levels[0].steps = 2)), /another study.*steps/],
  ['another scheme', record(({ origin }) => (origin.source.scheme = 'implicit-euler')), /another study.*solver/],
  ['an edited solver', record(({ origin }) => (origin.code = 'abc')), /code differs/],
  ['another division', record(({ shard }) => (shard.count = 3)), /shards, not of/],
  ['another claim', record((shard) => (shard.expectation = { order: 1 })), /another --expect/],
  ['a checkpoint', record((shard) => (shard.kind = 'checkpoint')), /is a checkpoint, not a shard/],
  ['a changed digit', text((all) => all.replace('"squares":[', '"squares":[-')), /damaged: its checksum/],
  ['half a file', text((all) => all.slice(0, all.length / 2)), /damaged.*not complete JSON/],
  ['an empty file', text(() => ''), /damaged/],
  ['other JSON', text(() => 'null'), /is no shard/],
  ['a later format', text((all) => all.replace('"format":1', '"format":2')), /format 2.*Upgrade/],
])('merge refuses %s, by name', (_, spoil, message) => {
  const folder = folderWith(FIXTURES);
  const paths = [1, 2].map((i) => join(folder, `shard-${i}.json`));
  spoil(paths[1]);
  expect(() => mergeShards(paths)).toThrow(refusal(message));
  expect(() => mergeShards(paths)).toThrow(paths[1]);
});

test.each([
  ['shard-2.json', /Shard 1\/2 is missing/],
  ['shard-1.json shard-2.json shard-1.json', /Shard 1\/2 is repeated/],
  ['shard-1.json foreign.json', /belongs to another study/],
  ['shard-1.json damaged.json', /damaged.json is damaged/],
  ['shard-1.json shard-2.json --out shard-1.json', /would overwrite shard-1.json/],
])('merge %s exits 2', (files, message) => {
  const cwd = folderWith(FIXTURES);
  const shard = readRecord(join(cwd, 'shard-2.json'), 'shard', '');
  writeRecord(join(cwd, 'foreign.json'), { ...shard, study: { ...shard.study, sigma: 2 } });
  writeFileSync(join(cwd, 'damaged.json'), '{"format":1,');
  expectRefusal(cli(words(`merge ${files}`), { cwd }), message);
});
