#!/usr/bin/env node
// Node exits with 1 when it fails, and here 1 means refuted. So this file imports only what cannot fail, on any Node,
// and loads the rest once every failure leads to exit 2.
import { complain, guardProcess } from './process.js';

guardProcess();
try {
  const { runWithinAddressSpace } = await import('./address-space.js');
  await runWithinAddressSpace(async () => (await import('./program.js')).runProgram());
} catch (error) {
  complain(error);
}
